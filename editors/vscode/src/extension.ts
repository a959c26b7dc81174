// The extension's entry point. Everything about the languages is worked out by the executable.

import * as vscode from "vscode";

import { registerDebugging } from "./debugging";
import { DiagramFeed } from "./diagramFeed";
import { DiagramPanel } from "./diagramPanel";
import { focusOnInput } from "./inputFocus";
import { LANGUAGES } from "./languages";
import { showProgramErrors } from "./programErrors";
import { Server } from "./server";
import { claimPascalFiles } from "./sharedEndings";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const feed = new DiagramFeed();
  const panel = new DiagramPanel(context.extensionUri, feed);
  server = new Server(context);
  context.subscriptions.push(
    feed,
    panel,
    ...registerDebugging(context),
    claimPascalFiles(),
    vscode.workspace.onDidOpenTextDocument(serve),
    focusOnInput(),
    showProgramErrors(),
    vscode.commands.registerCommand("blockscope.showDiagram", () => {
      panel.show();
    }),
    vscode.commands.registerCommand("blockscope.exportDiagram", () => panel.export()),
    vscode.commands.registerCommand("blockscope.restartServer", () => server?.restart()),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration("blockscope.path")) void server?.restart();
      else if (event.affectsConfiguration("blockscope")) void server?.sendSettings();
    }),
  );
  await Promise.all(vscode.workspace.textDocuments.map(serve));
}

/** Any plain text file activates the extension, so the server waits for a file that it serves. */
async function serve(document: vscode.TextDocument): Promise<void> {
  if (LANGUAGES.includes(document.languageId)) await server?.startOnce();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
