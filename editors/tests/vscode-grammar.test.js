// The parts of the extension that need no editor, on the examples that the Neovim plugin passes too.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { test } from "node:test";

import { isPascalText } from "../vscode/src/pascalText.ts";

const EXTENSION = path.join(import.meta.dirname, "../vscode");
const read = (...parts) => readFileSync(path.resolve(import.meta.dirname, ...parts), "utf8");

const require = createRequire(path.join(EXTENSION, "package.json"));
const { createRegistry } = require("vscode-tmgrammar-test/dist/common");
const registry = createRegistry([
  { scopeName: "source.pascal", path: path.join(EXTENSION, "languages/pascal.tmLanguage.json") },
]);
const grammar = await registry.loadGrammar("source.pascal");

/** Checks that the grammar finds the «keywords» and the ‹literals and comments›, and no others. */
function assertMarks(marked) {
  let state = null;
  for (const expected of marked.split("\n")) {
    const line = expected.replace(/[«»‹›]/g, "");
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const pieces = tokens.map(({ startIndex, endIndex, scopes }) => {
      const text = line.slice(startIndex, endIndex);
      if (/string|comment\.|preprocessor|constant\.[cn]/.test(scopes.join())) return `‹${text}›`;
      const isKeyword = /keyword|storage|support|language/.test(scopes.at(-1));
      return isKeyword ? text.replace(/\w+/g, "«$&»") : text;
    });
    assert.equal(pieces.join("").replaceAll("›‹", ""), expected.replaceAll("›‹", ""));
  }
}

test("a word is a keyword only in its own place", () => {
  assertMarks(read("pascal-words.txt"));
});

test("comments do not nest in Delphi's mode", () => {
  assertMarks("‹{$mode delphi}› «procedure» p ‹{ { }›; «inline»; ‹(* (* *)› «begin» s := ‹'{'›");
});

test("a file with a shared ending is recognised by its text", () => {
  const { pascal, other } = JSON.parse(read("endings.json"));
  for (const [name, text] of pascal) assert.ok(isPascalText(text), name);
  for (const [name, text] of other) assert.ok(!isPascalText(text), name);
});
