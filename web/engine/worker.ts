// A worker holds one instance of the module, and carries out one call at a time.
import makeRuntime from "polysetl-wasm";

import { Folder } from "./folder.ts";
import { EngineStack, type Host, type Instance, instantiate, stackSwitching } from "./host.ts";
import type { Call, FromWorker, Reply, ToWorker } from "./messages.ts";
import { type Connection, PageHost } from "./page_host.ts";
import { EngineError } from "./protocol.ts";

/** The bridge reads a request from the first file, and writes its reply to the second. */
const REQUEST_FILE = "/request.json";
const REPLY_FILE = "/reply.json";

const stack = new EngineStack();
let engine: { instance: Instance; folder: Folder } | null = null;
let receiveLine: (line: string | null) => void = () => {};

const page: Connection = {
  post: (message: FromWorker) => postMessage(message),
  nextLine: () => new Promise((resolve) => (receiveLine = resolve)),
};
const nobody: Connection = { post: () => {}, nextLine: () => Promise.resolve(null) };

async function start(wasm: WebAssembly.Module | BufferSource): Promise<void> {
  const module = wasm instanceof WebAssembly.Module ? wasm : await WebAssembly.compile(wasm);
  const host: Host = new PageHost({ method: "", params: {} }, nobody, stack);
  const instance = await instantiate(makeRuntime, module, { host, stack });
  engine = { instance, folder: new Folder(instance.FS) };
  page.post({ kind: "started" });
}

async function askBridge(instance: Instance, { method, params }: Call): Promise<Reply> {
  instance.FS.writeFile(REQUEST_FILE, JSON.stringify({ method, params }, mendSurrogates));
  const serve = instance.exports.polysetl_serve as () => void;
  if (stackSwitching) {
    await stackSwitching.promising(serve)();
  } else {
    serve();
  }
  return JSON.parse(new TextDecoder().decode(instance.FS.readFile(REPLY_FILE))) as Reply;
}

/** A string may hold half of a surrogate pair, which UTF-8 cannot. */
function mendSurrogates(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\uFFFD") : value;
}

async function perform(call: Call, connection: Connection): Promise<void> {
  if (!engine) {
    throw new Error("the engine has not started");
  }
  const { instance, folder } = engine;
  const host = new PageHost(call, connection, stack);
  instance.host = host;
  let reply: Reply;
  try {
    if (call.files) {
      folder.fill(call.files);
    }
    reply = await askBridge(instance, call);
  } catch (error) {
    if (!(error instanceof EngineError)) {
      throw error;
    }
    reply = { error: { message: error.message, diagnostics: [] } };
  } finally {
    host.finish();
  }
  const written = call.method === "run" ? folder.written() : [];
  connection.post({ kind: "done", reply, journal: host.journal, written });
}

function reportCrash(error: unknown): void {
  engine = null;
  page.post({ kind: "crashed", message: error instanceof Error ? error.message : String(error) });
}

let queue = Promise.resolve();

onmessage = ({ data }: MessageEvent<ToWorker>) => {
  if (data.kind === "line") {
    receiveLine(data.line);
  } else if (data.kind === "start") {
    queue = queue.then(() => start(data.wasm)).catch(reportCrash);
  } else {
    const connection = data.kind === "call" ? page : nobody;
    queue = queue.then(() => perform(data.call, connection)).catch(reportCrash);
  }
};

onmessageerror = () => reportCrash("the worker could not read a message");
