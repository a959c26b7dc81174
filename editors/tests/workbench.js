// Real VS Code: code-server with a fresh profile, seen through headless Chromium.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";

import { eventually, launchBrowser, PATIENCE, REPOSITORY, scratchFolder } from "./support.js";

const QUIET = {
  "chat.disableAIFeatures": true,
  "debug.openDebug": "openOnSessionStart",
  "debug.internalConsoleOptions": "neverOpen",
  "editor.autoClosingBrackets": "never",
  "editor.autoSurround": "never",
  "files.autoSave": "off",
  "workbench.editor.useModal": "off",
  "editor.minimap.enabled": false,
  "extensions.autoCheckUpdates": false,
  "telemetry.telemetryLevel": "off",
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

export class Workbench {
  /** Packages the extension with the given flags, installs it, and opens the test programs. */
  static async start(packageFlags) {
    const { folder, workspace } = scratchFolder();
    const vsix = path.join(folder, "blockscope.vsix");
    const packager = path.join(REPOSITORY, "editors/vscode/scripts/package.mjs");
    execFileSync("node", [packager, "--out", vsix, ...packageFlags]);

    const workbench = Object.assign(new Workbench(), { folder, workspace });
    mkdirSync(path.join(folder, "data/User"), { recursive: true });
    writeFileSync(path.join(folder, "data/User/settings.json"), JSON.stringify(QUIET, null, 2));
    // PATH has Node and the system's tools, but no blockscope that the developer may have installed.
    const PATH = `${path.dirname(process.execPath)}:/usr/bin:/bin`;
    const env = { PATH, HOME: folder, EXTENSIONS_GALLERY: "{}" };
    const codeServer = execFileSync("which", ["code-server"], { encoding: "utf8" }).trim();
    const profile = ["--user-data-dir", path.join(folder, "data")];
    execFileSync(codeServer, [...profile, "--install-extension", vsix], { env });

    const flags =
      "--auth none --bind-addr 127.0.0.1:0 --disable-telemetry --disable-update-check " +
      "--disable-workspace-trust --disable-proxy";
    workbench.server = spawn(codeServer, [...profile, ...flags.split(" ")], {
      env,
      detached: true,
      stdio: ["ignore", "pipe", "ignore"],
    });
    process.on("exit", () => workbench.killServer());
    let log = "";
    workbench.server.stdout.on("data", (text) => (log += text));
    const [address] = await eventually("code-server", () => /http:\/\/127\.0\.0\.1:\d+/.exec(log));

    workbench.browser = await launchBrowser();
    workbench.page = await workbench.browser.newPage({ viewport: { width: 1440, height: 860 } });
    workbench.page.setDefaultTimeout(PATIENCE);
    await workbench.page.goto(`${address}/?folder=${workspace}`);
    await workbench.page.getByRole("treeitem", { name: "older.alg" }).waitFor();
    return workbench;
  }

  async stop() {
    await this.browser.close();
    const exit = once(this.server, "exit");
    this.killServer();
    await exit;
  }

  /** Ends the server's process group, which has the extension host and blockscope in it. */
  killServer() {
    if (this.server.exitCode === null && this.server.signalCode === null) {
      process.kill(-this.server.pid, "SIGKILL");
    }
  }

  /** The ids of the language servers that this workbench runs. */
  languageServers() {
    const processes = execFileSync("ps", ["-o", "pid=,args=", "--sid", String(this.server.pid)]);
    return [...String(processes).matchAll(/(\d+) .*blockscope lsp/g)].map(([, id]) => Number(id));
  }

  /** Replaces the workspace's settings. A change made on the disk would be noticed late. */
  async configure(settings) {
    await this.command("Preferences: Open Workspace Settings (JSON)");
    await this.see(".statusbar", "JSON with Comments");
    await this.page.keyboard.press("Control+A");
    await this.page.keyboard.insertText(JSON.stringify(settings));
    await this.page.locator(".tab.dirty").waitFor();
    await this.page.keyboard.press("Control+S");
    await this.page.locator(".tab.dirty").waitFor({ state: "detached" });
    await this.command("View: Close Editor");
  }

  /** Types into the quick input, and takes the entry that has the given text. */
  async pick(typed, entry) {
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(typed);
    await this.page
      .locator(".quick-input-list .monaco-list-row", { hasText: entry })
      .first()
      .click();
  }

  command(name) {
    return this.pick(`>${name}`, name);
  }

  async open(file, line = 1, column = 1) {
    await this.command("View: Focus First Editor Group");
    await this.pick(`${file}:${line}:${column}`, file);
    await this.page.locator(".tab.active", { hasText: file }).waitFor();
    await this.see(".statusbar", `Ln ${line}, Col ${column}`);
  }

  see(selector, text) {
    return this.page.locator(selector, { hasText: text }).first().waitFor();
  }

  /** The page inside the "Block instances" panel. */
  get panel() {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  seeInDiagram(text) {
    return this.panel.locator("svg text", { hasText: text }).first().waitFor();
  }
}
