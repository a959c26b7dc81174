// Run from the repository's root, so that the scripts outside this folder are in reach.

import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(
  js.configs.recommended,
  {
    files: ["editors/vscode/**/*.{ts,mjs}", "debugger/diagram/**/*.js"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    // The type checker knows which names exist.
    rules: { "no-undef": "off" },
  },
  {
    files: ["editors/tests/**/*.js", "tests/**/*.{js,cjs}"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
);
