// Drives the adapter with Microsoft's own test client. `.ci/adapter` installs that, and runs this.

const assert = require("node:assert/strict");
const { mkdtempSync, rmSync, writeFileSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { after, test } = require("node:test");

const { DebugClient } = require("@vscode/debugadapter-testsupport");

const PROGRAM = `begin
  integer total;
  procedure nothing; ;
  procedure descend (level, action); value level; integer level; procedure action;
  begin
    procedure add;
      total := total + level;
    if level = 1 then descend (2, add) else action
  end;
  total := 10;
  descend (1, nothing);
  outinteger (1, total);
  total := total % 0
end`;

const folder = mkdtempSync(join(tmpdir(), "blockscope-"));
const program = join(folder, "links.alg");
writeFileSync(program, PROGRAM);
after(() => rmSync(folder, { recursive: true }));

const thread = { threadId: 1 };

function session(name, play) {
  test(name, async () => {
    const client = new DebugClient(process.env.BLOCKSCOPE, "dap", "blockscope");
    client.defaultTimeout = 30_000;
    await client.start();
    try {
      await play(client);
    } finally {
      await client.stop();
    }
  });
}

/** Sends a request, and gives the stack at the stop that must follow. */
async function move(client, request, reason, line) {
  const [stack] = await Promise.all([client.assertStoppedLocation(reason, { line }), request()]);
  return stack.body.stackFrames;
}

session("a breakpoint shows both links, and a watch follows the static one", async (client) => {
  await client.hitBreakpoint({ program }, { path: program, line: 7 });
  const frames = (await client.stackTraceRequest(thread)).body.stackFrames;
  assert.deepEqual(
    frames.map((frame) => frame.name),
    ["#4 add in #2 descend", "#3 descend in #1 program", "#2 descend in #1 program", "#1 program"],
  );
  const frameId = frames[0].id;
  const { scopes } = (await client.scopesRequest({ frameId })).body;
  assert.deepEqual(
    scopes.map((scope) => scope.name),
    ["#4 add (block 2)", "#2 descend (block 1)", "#1 program (block 0)", "Links"],
  );
  const { variables } = (await client.variablesRequest(scopes[3])).body;
  assert.deepEqual(
    variables.slice(0, 2).map((link) => link.value),
    ["#2 descend", "#3 descend"],
  );
  assert.equal((await client.evaluateRequest({ expression: "level", frameId })).body.result, "1");
});

session("steps go both ways", async (client) => {
  await Promise.all([
    client.configurationSequence(),
    move(client, () => client.launch({ program, stopOnEntry: true }), "entry", 10),
  ]);
  await move(client, () => client.nextRequest(thread), "step", 11);
  await move(client, () => client.stepInRequest(thread), "step", 8);
  await move(client, () => client.stepBackRequest(thread), "step", 11);
  await move(client, () => client.nextRequest(thread), "step", 12);
  await move(client, () => client.reverseContinueRequest(thread), "entry", 10);
});

session("output travels as events, and an error stops before it ends the run", async (client) => {
  await Promise.all([
    client.configurationSequence(),
    client.assertOutput("stdout", "11 "),
    move(client, () => client.launch({ program }), "exception", 13),
  ]);
  assert.equal((await client.exceptionInfoRequest(thread)).body.exceptionId, "runtime-error");
  const [exited] = await Promise.all([
    client.waitForEvent("exited"),
    client.continueRequest(thread),
  ]);
  assert.equal(exited.body.exitCode, 3);
});

session("an unknown request is refused", async (client) => {
  await assert.rejects(client.send("illegal_request"), /does not support/);
});
