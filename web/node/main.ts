#!/usr/bin/env node
// The command `polysetl` of the npm package. This thread only serves the worker; see channel.ts.
import { writeSync } from "node:fs";
import { isatty } from "node:tty";
import { Worker } from "node:worker_threads";

import { Errno, Signal } from "../engine/host.ts";
import { type Answer, Channel, type Notice, type Request, type WorkerData } from "./channel.ts";
import { LineEditor } from "./line_editor.ts";
import { StandardInput, write } from "./streams.ts";

/** Deeply nested sources and values are walked by recursion, which uses this stack. */
const STACK_MEGABYTES = 768;
/** How long a signal may go unnoticed, as inside one vast multiplication. */
const GRACE_MILLISECONDS = 1000;
/** A longer delay would overflow a timer, which then fires at once. */
const LONGEST_DELAY = 2 ** 31 - 1;
const DEFAULT_WIDTH = 80;

const channel = new Channel();
const input = new StandardInput();
const editor = new LineEditor();
let alarm: NodeJS.Timeout | undefined;

function fail(message: string, status = 1): never {
  writeSync(2, `error: ${message}\n`);
  process.exit(status);
}

function raise(signal: Signal): void {
  channel.raise(signal);
  input.interrupt();
  setTimeout(() => {
    if (channel.hasSignal()) {
      return signal === Signal.alarm ? fail("the time limit ran out") : fail("interrupted", 130);
    }
  }, GRACE_MILLISECONDS);
}

async function serve(request: Request): Promise<Answer> {
  switch (request.kind) {
    case "read":
      return channel.hasSignal()
        ? { code: -Errno.EINTR }
        : input.read(request.most, request.milliseconds);
    case "write":
      return write(request.descriptor, request.bytes);
    case "chdir":
      process.chdir(request.path);
      return { code: 0 };
    case "editLine":
      return editor.read(request.prompt);
    case "completeLine":
      return editor.complete(request.replaced, request.insertion, request.choices);
  }
}

function receive(message: Request | Notice): void {
  if (message.kind === "exit") {
    process.exit(message.status);
  } else if (message.kind === "remember") {
    editor.remember(message.entry);
  } else if (message.kind === "alarm") {
    clearTimeout(alarm);
    if (message.seconds > 0) {
      alarm = setTimeout(raise, Math.min(message.seconds * 1000, LONGEST_DELAY), Signal.alarm);
    }
  } else {
    serve(message).then(
      (answer) => channel.answer(answer),
      (error: Error) => fail(error.message),
    );
  }
}

const workerData: WorkerData = {
  words: process.argv.slice(2),
  memory: channel.memory,
  widths: [0, 1, 2].map((descriptor) =>
    isatty(descriptor) ? process.stdout.columns || DEFAULT_WIDTH : 0,
  ),
};
// The worker's own streams are kept apart, or Node would open this thread's in order to join them.
new Worker(new URL("worker.js", import.meta.url), {
  workerData,
  resourceLimits: { stackSizeMb: STACK_MEGABYTES },
  stdout: true,
  stderr: true,
})
  .on("message", receive)
  .on("error", (error) => fail(`the WebAssembly engine failed: ${error.message}`));
for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  process.on(name, () => raise(Signal.interrupt));
}
