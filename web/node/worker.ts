// The thread in which the command line runs. See channel.ts.
import { readFileSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";

import { Errno, type HostLineEditor, type Signal } from "../engine/host.ts";
import { Channel, type Notice, type Request, type WorkerData } from "./channel.ts";
import { type CommandHost, runCommandLine } from "./command_line.ts";

const { words, memory, widths } = workerData as WorkerData;
const channel = new Channel(memory);

function tell(notice: Notice): void {
  parentPort?.postMessage(notice);
}

function ask(request: Request) {
  parentPort?.postMessage(request);
  return channel.awaitAnswer();
}

function edit(request: Request): number {
  const { code, bytes } = ask(request);
  lineEditor.text = Buffer.from(bytes).toString();
  return code;
}

const lineEditor: HostLineEditor = {
  text: "",
  read: (prompt) => edit({ kind: "editLine", prompt }),
  complete: (replaced, insertion, choices) =>
    edit({ kind: "completeLine", replaced, insertion, choices }),
  remember: (entry) => tell({ kind: "remember", entry }),
};

const host: CommandHost = {
  read(into) {
    const { code, bytes } = ask({ kind: "read", most: into.length, milliseconds: -1 });
    into.set(bytes);
    return code;
  },
  // Posting a view would copy the whole of the module's memory.
  write: (descriptor, bytes) => ask({ kind: "write", descriptor, bytes: bytes.slice() }).code,
  waitForInput: (milliseconds) =>
    ask({ kind: "read", most: 0, milliseconds }).code !== -Errno.EINTR,
  terminalWidth: (descriptor) => widths[descriptor] ?? 0,
  setAlarm: (seconds) => tell({ kind: "alarm", seconds }),
  takeSignal: (): Signal => channel.takeSignal(),
  observe: (value) => value,
  exit(status) {
    tell({ kind: "exit", status });
    // No answer comes, as the process ends.
    channel.awaitAnswer();
  },
  changeFolder(path) {
    ask({ kind: "chdir", path });
  },
  lineEditor,
};

const module = new WebAssembly.Module(readFileSync(new URL("polysetl.wasm", import.meta.url)));
host.exit(await runCommandLine(module, words, host));
