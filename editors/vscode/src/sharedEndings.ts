// Gives Pascal the files whose endings other languages use too. Declaring these endings in
// package.json would take every such file, so only those that no other language has claimed are
// taken, and only if their text is Pascal.

import * as vscode from "vscode";

import { isPascalText } from "./pascalText";

const SHARED_ENDING = /\.(?:pp|p|inc)$/i;
/** Enough for a licence and the code after it. */
const FIRST_LINES = new vscode.Range(0, 0, 500, 0);

export function claimPascalFiles(): vscode.Disposable {
  // Each is taken once, so that the user can choose Plain Text again.
  const claimed = new WeakSet<vscode.TextDocument>();
  const claim = (document: vscode.TextDocument): void => {
    const isFree = document.languageId === "plaintext" && !claimed.has(document);
    if (!isFree || !SHARED_ENDING.test(document.uri.path)) return;
    if (!isPascalText(document.getText(FIRST_LINES))) return;
    claimed.add(document);
    void vscode.languages.setTextDocumentLanguage(document, "pascal");
  };
  vscode.workspace.textDocuments.forEach(claim);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(claim),
    vscode.workspace.onDidChangeTextDocument((event) => {
      claim(event.document);
    }),
  );
}
