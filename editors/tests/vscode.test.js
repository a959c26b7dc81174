// Installs the .vsix into real VS Code, and uses it as a person would.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { describe, test } from "node:test";

import { BINARY, eventually, screenshot } from "./support.js";
import { useWorkbench } from "./workbench.js";

const SETTINGS = {
  "debug.openDebug": "openOnSessionStart",
  "debug.internalConsoleOptions": "neverOpen",
  "editor.autoClosingBrackets": "never",
  "editor.autoSurround": "never",
};

describe("with the executable inside", () => {
  const code = useWorkbench(["--binary", BINARY], { settings: SETTINGS });

  async function stopAt(file, line) {
    await code.setBreakpoint(file, line);
    await code.page.keyboard.press("F5");
    await code.seeInDiagram(`Before line ${line} of ${file}`);
  }

  async function endSession() {
    await code.command("Debug: Stop");
    await code.panel.getByText("The program has ended.").waitFor();
  }

  test("a file with a shared ending is served only if it is Pascal", async () => {
    await code.open("puppet.pp");
    await code.see(".statusbar", "Plain Text");
    assert.deepEqual(code.languageServers(), []);
    await code.open("shared.pp");
    await code.see(".statusbar", "Pascal");
    await code.page.locator(".squiggly-error").waitFor();
    await code.command("View: Close All Editors");
  });

  test("a mistake gets a diagnostic", async () => {
    await code.open("broken.alg", 3, 13);
    await code.page.locator(".squiggly-error").waitFor();
    await code.command("Show or Focus Hover");
    await code.see(".monaco-hover", "totl");
  });

  test("hover gives block numbers", async () => {
    await code.open("older.alg", 8, 23);
    await code.command("Show or Focus Hover");
    await code.see(".monaco-hover", /block 1.*block 2.*1 static link/s);
  });

  test("a setting switches a hint on", async () => {
    await code.configure({ "blockscope.inlayHints.staticLinks": true });
    await code.see(".view-line", /outinteger.*mark.*↑1/);
  });

  test("the server starts again after a crash", async () => {
    const [crashed] = code.languageServers();
    process.kill(crashed, "SIGKILL");
    await eventually("a new server", () => code.languageServers().some((id) => id !== crashed));
    await code.open("list.pas");
    await code.see(".view-line", /block\s1/);
  });

  test("F5 stops at a breakpoint and shows the static chain", async () => {
    await stopAt("older.alg", 8);
    await code.see(".debug-call-stack", "#4 report in #2 visit");
    const scopes = code.page.locator(".debug-variables .scope");
    await scopes.getByText("Links").waitFor();
    assert.deepEqual(await scopes.allTextContents(), [
      "#4 report (block 2)",
      "#2 visit (block 1)",
      "#1 program (block 0)",
      "Links",
    ]);
    await code.seeInDiagram("#4 report belongs to #2 visit");
  });

  test("the panel loads nothing but its own script and style", async () => {
    const policy = code.panel.locator("meta[http-equiv=Content-Security-Policy]");
    assert.match(await policy.getAttribute("content"), /^default-src 'none'/);
    assert.doesNotMatch(await policy.getAttribute("content"), /unsafe|https?:|\*/);
  });

  test("a click on a box reveals its source", async () => {
    await code.panel.locator('[data-frame="1"]').click();
    await code.see(".statusbar", "Ln 13, Col 3");
  });

  test("the panel follows the selected frame", async () => {
    await code.page.locator(".debug-call-stack").getByText("#3 visit in").click();
    await code.panel.locator('[data-frame="3"][aria-current]').waitFor();
  });

  test("the panel follows a step back", async () => {
    await code.page.getByRole("button", { name: "Step Back", exact: true }).click();
    await code.seeInDiagram("Before line 11");
    assert.equal(await code.panel.locator("[data-frame]").count(), 3);
  });

  test("Step Back Into goes back one statement", async () => {
    await code.page.getByRole("button", { name: "Step Back Into" }).click();
    await code.seeInDiagram("Before line 10");
  });

  test("the panel follows a change that is made in the console", async () => {
    await code.command("Focus on Debug Console View");
    await code.page.locator(".repl-input-wrapper .monaco-editor.focused").waitFor();
    await code.page.keyboard.insertText(":set mark := 4321");
    await code.page.keyboard.press("Enter");
    await code.seeInDiagram("4321");
    await code.command("View: Toggle Panel Visibility");
  });

  test("the panel follows the theme", async () => {
    await code.configure({ "workbench.colorTheme": "Dark Modern" });
    await code.panel.locator('svg > rect[fill="#1b1d21"]').waitFor({ state: "attached" });
  });

  test("the panel has other views", async () => {
    await code.panel.getByLabel("View").selectOption("display");
    await code.seeInDiagram("[1]");
    await code.panel.getByLabel("View").selectOption("chain");
    await code.seeInDiagram("static link #1");
  });

  test("the diagram can be exported", async () => {
    await code.panel.getByRole("button", { name: "Export SVG" }).click();
    const input = code.page.locator(".quick-input-box input");
    await eventually("the dialog", async () => (await input.inputValue()).endsWith("older.svg"));
    await code.page.getByRole("button", { name: "OK" }).click();
    const file = path.join(code.workspace, "older.svg");
    const read = () => existsSync(file) && readFileSync(file, "utf8");
    assert.match(await eventually("the file", read), /^<svg.*#3 visit/s);
    await endSession();
  });

  test("a Pascal program can be debugged", async () => {
    await stopAt("list.pas", 14);
    await code.see(".debug-variables", /onto.*head/);
    await code.seeInDiagram("on the heap");
    await screenshot(code.page, "vscode-pascal");
    await endSession();
  });

  test("a Blocks program can be debugged", async () => {
    await stopAt("counter.blk", 6);
    await code.seeInDiagram("kept by a closure");
    await screenshot(code.page, "vscode-blocks");
    await endSession();
  });

  test("the code lenses debug and run", async () => {
    const lens = (name) => code.page.locator(".codelens-decoration a", { hasText: name });
    await code.open("older.alg");
    await lens("Debug").click();
    await code.seeInDiagram("Before line 8 of older.alg");
    await endSession();
    await lens("Run").click();
    await code.see(".repl .value", /^10\s*$/);
  });
});

describe("without it", () => {
  const code = useWorkbench(["--no-binary"], { settings: SETTINGS });

  test("the extension says how to install it", async () => {
    await code.open("broken.alg");
    await code.see(".notification-toast", "cargo install");
  });

  test("a setting names it", async () => {
    await code.configure({ "blockscope.path": BINARY });
    await code.page.locator(".squiggly-error").waitFor();
  });
});
