// The npm package, installed from its archive and used as a person at a terminal would.
import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";

const root = join(import.meta.dirname, "../../..");
const folder = mkdtempSync(join(tmpdir(), "polysetl-"));
const command = join(folder, "node_modules/.bin/polysetl");
const options = { cwd: folder, encoding: "utf8", timeout: 120_000 };

before(() => {
  const archive = join(root, "build/polysetl.tgz");
  execFileSync("npm", ["install", "--offline", "--no-audit", "--prefix", folder, archive]);
});
after(() => rmSync(folder, { recursive: true }));

function polysetl(words, input = "") {
  return spawnSync(command, words, { ...options, input });
}

function write(name, text) {
  writeFileSync(join(folder, name), text);
  return name;
}

/** Starts the command, with a way to wait until it has printed something. */
function start(words) {
  const child = spawn(command, words, options);
  const seen = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].on("data", (bytes) => (seen[stream] += bytes));
  }
  const closed = once(child, "close");
  async function until(pattern) {
    while (!pattern.test(seen.stdout)) {
      assert.equal(child.exitCode ?? child.signalCode, null, seen.stdout + seen.stderr);
      await Promise.race([once(child.stdout, "data"), closed]);
    }
  }
  return { child, seen, until, status: closed.then(([status]) => status) };
}

test("a program reads and writes real files and standard input", () => {
  write("given.txt", "40");
  const program = `read(n); reada(open("given.txt", "text-in"), m);
    printa(open("made.txt", "text-out"), m + n); print("é", 2 ** 70);`;
  const { stdout, stderr, status } = polysetl([write("files.stl", program)], "2\n");
  assert.deepEqual([stdout, stderr, status], ["é1180591620717411303424\n", "", 0]);
  assert.equal(readFileSync(join(folder, "made.txt"), "utf8"), "42\n");
});

test("check names the place of an error", () => {
  const { stderr, status } = polysetl(["check", write("wrong.stl", "print(1);\nprint(1 +);")]);
  assert.match(stderr, /^wrong\.stl:2:\d+: error: /);
  assert.equal(status, 2);
});

test("compare gives its verdict", () => {
  const programs = [write("a.stl", "print(7 / 2);"), write("b.setl", "print(7 / 2);")];
  const { stdout, status } = polysetl(["compare", ...programs]);
  assert.match(stdout, /3\.5/);
  assert.equal(status, 1);
});

test("a line is read as soon as it is there, and Ctrl-C stops an endless loop", async () => {
  const run = start(["-e", "read(n); print(n + 1); read(n); while true loop null; end loop;"]);
  run.child.stdin.write("41\n");
  await run.until(/42/);
  run.child.stdin.write("0\n");
  run.child.kill("SIGINT");
  assert.equal(await run.status, 130);
  assert.match(run.seen.stderr, /interrupted/);
});

test("the limits of time and memory hold", () => {
  const loop = "t := []; while true loop t with:= [#t]; end loop;";
  assert.match(polysetl(["--timeout", "0.2", "-e", loop]).stderr, /^-e:1:.*the time limit ran out/);
  assert.match(polysetl(["--max-memory", "20M", "-e", loop]).stderr, /^-e:1:.*out of memory/);
});

test("recursion goes 100,000 deep, and one without end gets the usual error", () => {
  const program = `program p; print(f(100000)); print(f(-1));
    procedure f(n); return if n = 0 then 0 else f(n - 1) + 1 end if; end f; end p;`;
  const { stdout, stderr, status } = polysetl([write("deep.stl", program)]);
  assert.equal(stdout, "100000\n");
  assert.match(stderr, /the calls are nested too deeply/);
  assert.equal(status, 1);
});

test("what needs Linux is refused by name", () => {
  for (const [words, name] of [
    [["grade", ".", "files.stl"], /grade needs the native program/],
    [["--sandbox", "-e", "print(1);"], /--sandbox needs the native program/],
    [["-e", 'system("true");'], /shell commands are not supported/],
  ]) {
    const { stdout, stderr, status } = polysetl(words);
    assert.match(stderr, name);
    assert.equal(stdout, "");
    assert.notEqual(status, 0);
  }
});

test("the language server reports an error, and ends when it is told to", async () => {
  const server = start(["lsp"]);
  const send = (message) => {
    const text = JSON.stringify({ jsonrpc: "2.0", ...message });
    server.child.stdin.write(`Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`);
  };
  const uri = pathToFileURL(join(folder, "typed.stl")).href;
  const textDocument = { uri, languageId: "setl2", version: 1, text: "print(1 +);" };
  send({ id: 1, method: "initialize", params: { capabilities: {} } });
  send({ method: "textDocument/didOpen", params: { textDocument } });
  await server.until(/"severity":\s*1/);
  send({ id: 2, method: "shutdown" });
  send({ method: "exit" });
  assert.equal(await server.status, 0);
});

test("the VS Code extension falls back on the package where there is no native program", () => {
  const extension = join(folder, "extension");
  cpSync(join(root, "packaging/vscode/launcher.js"), join(extension, "launcher.js"));
  cpSync(join(root, "build/npm"), join(extension, "engine"), { recursive: true });
  const { launcher } = createRequire(import.meta.url)(join(extension, "launcher.js"));
  const path = process.env.PATH;
  process.env.PATH = extension;
  const fallback = launcher("polysetl", ["-e", "print(6 * 7);"]);
  process.env.PATH = path;
  assert.equal(execFileSync(fallback.command, fallback.args, options), "42\n");
  assert.equal(launcher("/opt/polysetl", []).command, "/opt/polysetl");
});
