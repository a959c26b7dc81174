// Starts the debug adapter, with or without a launch.json.

import path from "node:path";

import * as vscode from "vscode";

import { findExecutable } from "./executable";
import { LANGUAGES } from "./languages";

export const DEBUG_TYPE = "blockscope";

export function registerDebugging(context: vscode.ExtensionContext): vscode.Disposable[] {
  return [
    vscode.debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, {
      createDebugAdapterDescriptor: async () =>
        new vscode.DebugAdapterExecutable(await findExecutable(context), ["dap"]),
    }),
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, {
      // F5 without a launch.json gives a configuration with no request.
      resolveDebugConfiguration: async (_folder, configuration) => {
        if (configuration.request) return configuration;
        const launch = await launchFor(activeDocument());
        return launch && { ...configuration, ...launch };
      },
      resolveDebugConfigurationWithSubstitutedVariables: (folder, configuration) =>
        withAbsolutePaths({ ...defaults(), ...configuration }, folder),
    }),
    vscode.commands.registerCommand("blockscope.run", (file?: File) => start(file, true)),
    vscode.commands.registerCommand("blockscope.debug", (file?: File) => start(file, false)),
    vscode.commands.registerCommand("blockscope.stepBackIn", stepBackIn),
  ];
}

/** A code lens names a file by a string, and a menu by a URI. */
type File = vscode.Uri | string;

async function start(file: File | undefined, noDebug: boolean): Promise<void> {
  const uri = typeof file === "string" ? vscode.Uri.parse(file) : file;
  const document = uri ? await vscode.workspace.openTextDocument(uri) : activeDocument();
  const launch = await launchFor(document);
  if (!document || !launch) return;
  const folder = vscode.workspace.getWorkspaceFolder(document.uri);
  // A plain run has nothing to show but its output.
  if (noDebug) launch.internalConsoleOptions = "openOnSessionStart";
  await vscode.debug.startDebugging(folder, launch, { noDebug });
}

/** The reverse of Step Into, for which the debug protocol has no request. */
async function stepBackIn(): Promise<void> {
  const item = vscode.debug.activeStackItem;
  if (item?.session.type !== DEBUG_TYPE) return;
  await item.session.customRequest("blockscope/stepBackIn", { threadId: item.threadId });
}

/** The diagram may have the focus, in which case the program beside it is meant. */
function activeDocument(): vscode.TextDocument | undefined {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  return editors.find((editor) => editor && LANGUAGES.includes(editor.document.languageId))
    ?.document;
}

async function launchFor(
  document: vscode.TextDocument | undefined,
): Promise<vscode.DebugConfiguration | undefined> {
  if (!document) {
    void vscode.window.showErrorMessage("Open an ALGOL 60, Pascal or Blocks file to run it.");
    return undefined;
  }
  const language = document.languageId;
  const needsSaving = document.isUntitled || document.isDirty;
  const uri = needsSaving ? await vscode.workspace.save(document.uri) : document.uri;
  if (!uri) return undefined;
  const name = vscode.workspace.asRelativePath(uri);
  return { type: DEBUG_TYPE, request: "launch", name, program: uri.fsPath, language };
}

/** What a launch gets unless it says otherwise. */
function defaults(): Partial<vscode.DebugConfiguration> {
  // The terminal or the problems of an earlier run would otherwise hide this run's output.
  const chosen = vscode.workspace.getConfiguration("debug").get("internalConsoleOptions");
  const internalConsoleOptions = chosen === "neverOpen" ? chosen : "openOnSessionStart";
  return { console: "auto", internalConsoleOptions };
}

/** The adapter does not know the workspace, which is where a relative path starts. */
function withAbsolutePaths(
  configuration: vscode.DebugConfiguration,
  folder: vscode.WorkspaceFolder | undefined,
): vscode.DebugConfiguration {
  const resolve = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(resolve);
    return folder && typeof value === "string" ? path.resolve(folder.uri.fsPath, value) : value;
  };
  for (const key of ["program", "cwd", "inputFile", "libraries", "unitPaths", "includePaths"]) {
    configuration[key] = resolve(configuration[key]);
  }
  return configuration;
}
