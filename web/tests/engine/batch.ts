// Runs many command lines in one process, each in a new instance of the npm package's module.
// See tests/run_programs_in_node.py. As in the package, they run in a worker with a large stack.
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { once } from "node:events";
import { isMainThread, parentPort, Worker } from "node:worker_threads";

import { Signal } from "../../engine/host.ts";
import { type CommandHost, runCommandLine } from "../../node/command_line.ts";

interface Run {
  words: string[];
  folder: string;
  input: string;
}

async function perform(module: WebAssembly.Module, { words, input }: Run) {
  let unread = Buffer.from(input);
  let exitStatus: number | undefined;
  let deadline = Infinity;
  const written: Buffer[][] = [[], [], []];
  const host: CommandHost = {
    read(into) {
      const count = unread.copy(into);
      unread = unread.subarray(count);
      return count;
    },
    write(descriptor, bytes) {
      written[exitStatus === undefined ? descriptor : 0]?.push(Buffer.from(bytes));
      return bytes.length;
    },
    exit(status) {
      exitStatus ??= status;
      throw new Error("exited");
    },
    changeFolder() {
      throw new Error("a program that changes its folder is a test of the package");
    },
    waitForInput: () => true,
    terminalWidth: () => 0,
    setAlarm(seconds) {
      deadline = seconds > 0 ? performance.now() + seconds * 1000 : Infinity;
    },
    takeSignal() {
      if (performance.now() < deadline) {
        return Signal.none;
      }
      deadline = Infinity;
      return Signal.alarm;
    },
    observe: (value) => value,
  };
  const status = await runCommandLine(module, words, host).catch((error: Error) => {
    host.write(2, Buffer.from(error.stack ?? ""));
    return -1;
  });
  const [, output, errors] = written.map((pieces) => Buffer.concat(pieces).toString());
  return { status: exitStatus ?? status, output, errors };
}

if (isMainThread) {
  const worker = new Worker(new URL(import.meta.url), { resourceLimits: { stackSizeMb: 768 } });
  for await (const line of createInterface({ input: process.stdin })) {
    const run = JSON.parse(line) as Run;
    process.chdir(run.folder);
    worker.postMessage(run);
    console.log(JSON.stringify((await once(worker, "message"))[0]));
  }
  process.exit();
} else {
  const module = new WebAssembly.Module(
    readFileSync(new URL("node/polysetl.wasm", import.meta.url)),
  );
  parentPort?.on("message", (run: Run) => {
    void perform(module, run).then((answer) => parentPort?.postMessage(answer));
  });
}
