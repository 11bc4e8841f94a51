// Drives `solide lsp` with the protocol library that VS Code's language clients are built on.
// SOLIDE names the binary, in place of the debug build.

const assert = require("node:assert/strict");
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { test } = require("node:test");
const { pathToFileURL } = require("node:url");
const lsp = require("vscode-languageserver-protocol/node");
const { TextDocument } = require("vscode-languageserver-textdocument");

const solide = process.env.SOLIDE ?? path.join(__dirname, "../../target/debug/solide");

// Each defines `twice`, uses it later, and has a mistake that one fix mends.
const PROGRAMS = {
  sol25: ["class Main : Object {\n  twice [| r := 2. ]\n  run [| s := '😀'. x := self twice§ ]\n}\n", "."],
  marvin: ["| a |\na: (| twice = ( ^2 ) |).\n'😀' , a twice§\n3 printNl\n", "."],
  mplus: ['Object.method("twice", Null) { 2 };\nx := "😀".twice()§\nx.println();\n', ";"],
  cs: ['class P {\n  static int twice(string s) { return 2; }\n  static void Main() { string s = "😀"; twice(s)§ }\n}\n', ";"],
  bio: ['def twice(s) RET(2) end\ndef onSTART() PRINT("😀") twice(1) PRINTL§(1) end\n', "N"],
};

async function start(t) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "žluťoučký kůň ")));
  const server = spawn(solide, ["lsp"], { stdio: ["pipe", "pipe", "inherit"], env: { ...process.env, XDG_CACHE_HOME: folder } });
  const connection = lsp.createProtocolConnection(server.stdout, server.stdin);
  t.after(() => {
    connection.dispose();
    server.kill();
    fs.rmSync(folder, { recursive: true });
  });
  connection.listen();
  await connection.sendRequest(lsp.InitializeRequest.type, {
    processId: process.pid,
    rootUri: null,
    workspaceFolders: [{ name: "project", uri: pathToFileURL(folder).href }],
    capabilities: {
      textDocument: {
        documentSymbol: { hierarchicalDocumentSymbolSupport: true },
        completion: { completionItem: { snippetSupport: true } },
        hover: { contentFormat: ["markdown"] },
      },
    },
  });
  await connection.sendNotification(lsp.InitializedNotification.type, {});
  return { folder, server, connection };
}

for (const [extension, [marked, missing]] of Object.entries(PROGRAMS)) {
  test(`an editing session in a .${extension} file`, { timeout: 60_000 }, async (t) => {
    const { folder, server, connection } = await start(t);
    const uri = pathToFileURL(path.join(folder, `main.${extension}`)).href;
    const textDocument = { uri };
    const ask = (request, params) => connection.sendRequest(request.type, { textDocument, ...params });
    const diagnosticsAfter = (notification, params) =>
      new Promise((resolve) => {
        connection.onNotification(lsp.PublishDiagnosticsNotification.type, (news) => resolve(news.diagnostics));
        connection.sendNotification(notification.type, params);
      });

    const broken = TextDocument.create(uri, extension, 1, marked.replace("§", extension === "bio" ? "M" : ""));
    const diagnostics = await diagnosticsAfter(lsp.DidOpenTextDocumentNotification, {
      textDocument: { uri, languageId: extension, version: 1, text: broken.getText() },
    });
    assert.ok(diagnostics.length === 1 && lsp.Diagnostic.is(diagnostics[0]), JSON.stringify(diagnostics));
    const [action] = await ask(lsp.CodeActionRequest, { range: diagnostics[0].range, context: { diagnostics } });
    assert.ok(lsp.CodeAction.is(action));
    const text = TextDocument.applyEdits(broken, action.edit.changes[uri]);
    assert.equal(text, marked.replace("§", missing));
    const change = { textDocument: { uri, version: 2 }, contentChanges: [{ text }] };
    assert.deepEqual(await diagnosticsAfter(lsp.DidChangeTextDocumentNotification, change), []);

    const document = TextDocument.create(uri, extension, 2, text);
    const [defined, used] = [text.indexOf("twice"), text.lastIndexOf("twice")].map((at) => ({
      uri,
      range: { start: document.positionAt(at), end: document.positionAt(at + "twice".length) },
    }));
    assert.deepEqual(await ask(lsp.DefinitionRequest, { position: used.range.start }), [defined]);
    const context = { includeDeclaration: true };
    assert.deepEqual(await ask(lsp.ReferencesRequest, { position: defined.range.start, context }), [defined, used]);

    const flatten = (symbols) => symbols.flatMap((symbol) => [symbol, ...flatten(symbol.children)]);
    const outline = flatten(await ask(lsp.DocumentSymbolRequest));
    assert.ok(outline.every(lsp.DocumentSymbol.is));
    assert.deepEqual(outline.find((symbol) => symbol.name === "twice").selectionRange, defined.range);
    assert.deepEqual((await ask(lsp.WorkspaceSymbolRequest, { query: "twc" }))[0].location, defined);

    const position = document.positionAt(text.lastIndexOf("twice") + 3);
    assert.equal((await ask(lsp.CompletionRequest, { position })).items[0].label, "twice");
    const hover = await ask(lsp.HoverRequest, { position });
    assert.ok(lsp.Hover.is(hover));
    assert.match(hover.contents.value, /^```\n.*twice/);

    await connection.sendRequest(lsp.ShutdownRequest.type);
    const exited = once(server, "exit");
    await connection.sendNotification(lsp.ExitNotification.type);
    assert.deepEqual(await exited, [0, null]);
  });
}
