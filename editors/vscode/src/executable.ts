// Finds the blockscope executable.

import { chmod } from "node:fs/promises";
import { homedir } from "node:os";
import path from "node:path";

import * as vscode from "vscode";
import which from "which";

const NAME = process.platform === "win32" ? "blockscope.exe" : "blockscope";

/** The setting's executable, or the bundled one, or the one on PATH. Throws if there is none. */
export async function findExecutable(context: vscode.ExtensionContext): Promise<string> {
  const setting = vscode.workspace.getConfiguration("blockscope").get("path", "").trim();
  if (setting) {
    const found = await which(expand(setting), { nothrow: true });
    if (found) return found;
    throw new Error(`The setting blockscope.path names ${setting}, which is not an executable.`);
  }

  const bundled = context.asAbsolutePath(path.join("bin", NAME));
  // A .vsix that was packed on Windows keeps no permissions. There may also be no such file.
  await chmod(bundled, 0o755).catch(() => undefined);
  const found = (await which(bundled, { nothrow: true })) ?? (await which(NAME, { nothrow: true }));
  if (found) return found;
  throw new Error(
    'blockscope is not installed. Run "cargo install --locked --path ." in a clone of its ' +
      "repository, or name the executable in the setting blockscope.path.",
  );
}

/** Reads `~` as the home folder, and a relative path as starting in the workspace. */
function expand(setting: string): string {
  const workspace = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir();
  const file = setting
    .replace(/^~(?=[/\\])/, () => homedir())
    .replace("${workspaceFolder}", () => workspace);
  return path.basename(file) === file ? file : path.resolve(workspace, file);
}
