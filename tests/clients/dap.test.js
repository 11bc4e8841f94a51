// Drives `solide dap` with the client that VS Code's own adapters are tested with.
// SOLIDE names the binary, in place of the debug build.

const assert = require("node:assert/strict");
const path = require("node:path");
const { test } = require("node:test");
const { DebugClient } = require("@vscode/debugadapter-testsupport");

const solide = process.env.SOLIDE ?? path.join(__dirname, "../../target/debug/solide");
const program = path.join(__dirname, "average.cs");
const thread = { threadId: 1 };

async function start(t) {
  const client = new DebugClient(solide, "dap", "solide");
  client.defaultTimeout = 30_000;
  await client.start();
  t.after(() => client.stop());
  return client;
}

/** Waits for a request and the stop that it leads to, and answers the innermost frame. */
async function stop(client, request, reason, line) {
  const [stack] = await Promise.all([client.assertStoppedLocation(reason, { path: program, line }), request]);
  return stack.body.stackFrames[0];
}

async function child(client, { variablesReference }, name) {
  const { body } = await client.variablesRequest({ variablesReference });
  return body.variables.find((variable) => variable.name === name);
}

async function local(client, frame, name) {
  const { body } = await client.scopesRequest({ frameId: frame.id });
  return child(client, body.scopes[0], name);
}

test("from a division by zero back to its cause, and on to the right output", { timeout: 60_000 }, async (t) => {
  const client = await start(t);
  let output = "";
  client.on("output", ({ body }) => (output += body.category === "stdout" ? body.output : ""));

  await client.hitBreakpoint({ program, input: "average\n" }, { path: program, line: 20 });
  await client.setBreakpointsRequest({ source: { path: program }, breakpoints: [{ line: 10, condition: "n == 20" }] });
  let frame = await stop(client, client.continueRequest(thread), "breakpoint", 10);
  assert.equal((await local(client, frame, "n")).value, "20");
  await stop(client, client.nextRequest({ ...thread, granularity: "line" }), "step", 11);
  frame = await stop(client, client.stepBackRequest(thread), "step", 10);
  await stop(client, client.restartFrameRequest({ frameId: frame.id }), "restart", 10);
  await stop(client, client.stepOutRequest(thread), "step", 18);

  frame = await stop(client, client.continueRequest(thread), "exception", 23);
  assert.match((await client.exceptionInfoRequest(thread)).body.description, /zero/);
  const { variablesReference } = await local(client, frame, "tally");
  const { dataId } = (await client.dataBreakpointInfoRequest({ variablesReference, name: "count" })).body;
  await client.setDataBreakpointsRequest({ breakpoints: [{ dataId }] });
  frame = await stop(client, client.reverseContinueRequest(thread), "data breakpoint");

  const tally = await local(client, frame, "tally");
  assert.equal((await child(client, tally, "count")).value, "0");
  await client.setVariableRequest({ variablesReference: tally.variablesReference, name: "count", value: "3" });
  const watch = await client.evaluateRequest({ expression: "tally.sum / tally.count", frameId: frame.id, context: "watch" });
  assert.equal(watch.body.result, "20");

  const [exited] = await Promise.all([client.waitForEvent("exited"), client.waitForEvent("terminated"), client.continueRequest(thread)]);
  assert.equal(exited.body.exitCode, 0);
  assert.equal(output, "average\n20\n");
});

test("a malformed request gets an error, and the adapter lives on", { timeout: 60_000 }, async (t) => {
  const client = await start(t);
  await stop(client, Promise.all([client.configurationSequence(), client.launch({ program, stopOnEntry: true })]), "entry", 16);
  await assert.rejects(client.send("dance"), /no command dance/);
  await assert.rejects(client.variablesRequest({ variablesReference: "all" }), /variablesReference/);
  await stop(client, client.continueRequest(thread), "exception", 23);
});
