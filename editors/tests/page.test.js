// Steps through the page of `trace --format html` in a real browser.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { BINARY, launchBrowser, scratchFolder, screenshot } from "./support.js";

const { workspace } = scratchFolder();
const browser = await launchBrowser();
after(() => browser.close());

/** Records a program and opens its page, which must log no error and fetch nothing. */
async function open(t, name, { text, flags = [], status = 0, colorScheme = "light" } = {}) {
  if (text) writeFileSync(path.join(workspace, name), text);
  const file = path.join(workspace, "run.html");
  const command = ["trace", name, "--format", "html", "-o", file, ...flags];
  const traced = spawnSync(BINARY, command, { cwd: workspace, encoding: "utf8" });
  assert.equal(traced.status, status, traced.stderr);

  const page = await browser.newPage({ viewport: { width: 1400, height: 800 }, colorScheme });
  const complaints = [];
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("console", (message) => complaints.push(message.text()));
  page.on("request", (request) => request.isNavigationRequest() || complaints.push(request.url()));
  t.after(() => assert.deepEqual(complaints, []));
  await page.goto(pathToFileURL(file).href);
  await page.locator("#diagram svg").waitFor();
  return { page, size: statSync(file).size, read: (selector) => page.textContent(selector) };
}

test("keys, buttons, the slider and a click on a line all move through the run", async (t) => {
  const { page, read } = await open(t, "older.alg");
  assert.equal(await read("mark"), "visit (1, nothing)");

  await page.keyboard.press("ArrowRight");
  const second = await page.innerHTML("#diagram");
  assert.match(await read("#position"), /^Step 2 of/);
  assert.match(await read("#diagram"), /#2 visit/);

  await page.getByText("outinteger").first().click();
  assert.match(await read("#diagram"), /#4 report belongs to #2 visit/);
  assert.equal(await read("#output"), "");
  await screenshot(page, "page-light");

  await page.getByRole("button", { name: "Last" }).click();
  assert.equal(await read("#output"), "10 ");
  assert.ok(await page.getByText("The program has ended.").isVisible());

  await page.getByRole("slider").fill("2");
  await page.keyboard.press("ArrowLeft");
  assert.equal(await page.innerHTML("#diagram"), second, "a step looks the same from either side");
  assert.equal(await read("#output"), "");
});

test("the page follows the reader's theme, and can be switched", async (t) => {
  const { page } = await open(t, "older.alg", { flags: ["--at", "8"], colorScheme: "dark" });
  const paper = () => page.$eval("svg > rect", (rect) => getComputedStyle(rect).fill);
  assert.equal(await page.textContent("mark"), "outinteger (1, mark)");
  assert.equal(await paper(), "rgb(27, 29, 33)");
  await screenshot(page, "page-dark");
  await page.getByRole("button", { name: "Theme" }).click();
  assert.equal(await paper(), "rgb(255, 255, 255)");
});

test("an endless run keeps 10,000 steps in a small file, and says that it was cut", async (t) => {
  const text = "begin integer n; n := 0;\nagain: n := n + 1;\ngo to again end";
  const { page, read, size } = await open(t, "endless.alg", { text });
  assert.match(await read("#ending"), /cut short/);
  assert.ok(await page.isVisible("#ending"));
  assert.ok(size < 1_000_000, `${size} bytes`);
  await page.getByRole("slider").fill("10001");
  assert.match(await read("#diagram"), /n=5000/);
});

test("a run-time error ends the run with its message", async (t) => {
  const text = "begin integer n; n := 0;\nn := 1 ÷ n end";
  const { page, read } = await open(t, "fault.alg", { text, status: 3 });
  await page.keyboard.press("End");
  assert.match(await read("#ending"), /division by zero/i);
  assert.equal(await read("mark"), "1 ÷ n");
});

test("markup in a program, its output and its name stays text", async (t) => {
  const markup = "</script><img src=x onerror=alert(1)>&amp;";
  const text = `begin procedure p(s); string s;\noutstring(1, s); p("𝑥${markup}") end`;
  const { page, read } = await open(t, "<b>.alg", { text });
  await page.keyboard.press("ArrowRight");
  assert.match(await read("#diagram"), /<\/script><img/);
  assert.equal(await page.locator("img, b").count(), 0);
  await page.keyboard.press("End");
  assert.equal(await read("#output"), `𝑥${markup}`);
  assert.equal(await read("h1"), "<b>.alg");
  assert.ok((await read("#source")).includes(markup));
});
