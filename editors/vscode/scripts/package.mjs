// Builds a .vsix. By default it holds a release build of blockscope for this platform.

import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

const extension = path.dirname(import.meta.dirname);
const repository = path.resolve(extension, "../..");

const { values: options } = parseArgs({
  options: {
    binary: { type: "string" },
    "no-binary": { type: "boolean", default: false },
    target: { type: "string", default: `${process.platform}-${process.arch}` },
    out: { type: "string" },
  },
});

/**
 * npm runs a script in its package's folder, but the user's paths are from where npm was started.
 * @param {string} file
 */
function fromUser(file) {
  return path.resolve(process.env.INIT_CWD ?? ".", file);
}

/** @param {string} root The executable is put in its `bin` folder. */
function buildBinary(root) {
  const install = ["install", "--locked", "--no-track", "--path", repository, "--root", root];
  execFileSync("cargo", install, { stdio: "inherit" });
}

/** Everything is put together outside the source folder, so no earlier build can leak in. */
const staging = mkdtempSync(path.join(tmpdir(), "blockscope-vsix-"));
try {
  for (const name of ["package.json", "README.md", "languages"]) {
    cpSync(path.join(extension, name), path.join(staging, name), { recursive: true });
  }
  writeFileSync(path.join(staging, ".vscodeignore"), "");
  copyFileSync(path.join(repository, "LICENSE"), path.join(staging, "LICENSE"));

  const common = { absWorkingDir: extension, bundle: true, outdir: path.join(staging, "dist") };
  await build({ ...common, entryPoints: ["webview/panel.ts", "webview/panel.css"] });
  await build({
    ...common,
    entryPoints: ["src/extension.ts"],
    platform: "node",
    external: ["vscode"],
  });

  const target = options["no-binary"] ? undefined : options.target;
  if (target) {
    const name = target.startsWith("win32") ? "blockscope.exe" : "blockscope";
    const bundled = path.join(staging, "bin", name);
    if (options.binary) cpSync(fromUser(options.binary), bundled, { dereference: true });
    else buildBinary(staging);
    chmodSync(bundled, 0o755);
  }

  await createVSIX({
    cwd: staging,
    packagePath: fromUser(options.out ?? "blockscope.vsix"),
    target,
    dependencies: false,
    allowMissingRepository: true,
  });
} finally {
  rmSync(staging, { recursive: true });
}
