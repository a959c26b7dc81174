// Runs the language server.

import * as vscode from "vscode";
import { DidChangeConfigurationNotification, LanguageClient } from "vscode-languageclient/node";

import { messageOf } from "./errors";
import { findExecutable } from "./executable";
import { Indenter } from "./indenter";
import { LANGUAGES } from "./languages";

export class Server {
  private client: LanguageClient | undefined;
  /** Starts and stops wait for each other, so two servers never run at once. */
  private queue = Promise.resolve();
  private hasStarted = false;
  private readonly log = vscode.window.createOutputChannel("blockscope", { log: true });
  private readonly indenter = new Indenter();

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(this.log, this.indenter);
  }

  startOnce(): Promise<void> {
    return this.hasStarted ? this.queue : this.restart();
  }

  restart(): Promise<void> {
    this.hasStarted = true;
    this.queue = this.stop()
      .then(() => this.start())
      .catch((error: unknown) => void offerRemedies(messageOf(error)));
    return this.queue;
  }

  stop(): Promise<void> {
    this.queue = this.queue.then(async () => {
      // A server that has crashed or hangs cannot be shut down politely.
      await this.client?.dispose().catch((error: unknown) => {
        this.log.warn(messageOf(error));
      });
      this.client = undefined;
    });
    return this.queue;
  }

  async sendSettings(): Promise<void> {
    if (!this.client?.isRunning()) return;
    await this.client.sendNotification(DidChangeConfigurationNotification.type, {
      settings: { blockscope: settings() },
    });
  }

  /** The client starts the server again after a crash, unless it crashes five times in a row. */
  private async start(): Promise<void> {
    const command = await findExecutable(this.context);
    this.client = new LanguageClient(
      "blockscope",
      { command, args: ["lsp"] },
      {
        documentSelector: LANGUAGES.flatMap((language) => [
          { language, scheme: "file" },
          { language, scheme: "untitled" },
        ]),
        initializationOptions: () => ({
          ...settings(),
          commands: ["blockscope.run", "blockscope.debug"],
        }),
        middleware: { provideOnTypeFormattingEdits: this.indenter.middleware },
        outputChannel: this.log,
      },
    );
    await this.client.start();
  }
}

/** The settings that the server reads. */
function settings(): { inlayHints: unknown } {
  return { inlayHints: vscode.workspace.getConfiguration("blockscope").get("inlayHints") };
}

async function offerRemedies(message: string): Promise<void> {
  const [settings, retry] = ["Open Settings", "Try Again"];
  const choice = await vscode.window.showErrorMessage(message, settings, retry);
  if (choice === settings) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "blockscope.path");
  } else if (choice === retry) {
    await vscode.commands.executeCommand("blockscope.restartServer");
  }
}
