// The command line runs in a worker thread, which can have a large stack and can block. The main
// thread stays free to see signals and to use Node's streams. The worker posts a request, and then
// sleeps until the main thread has put the answer in the memory that they share.
import { Signal } from "../engine/host.ts";

export type Request =
  | { kind: "read"; most: number; milliseconds: number }
  | { kind: "write"; descriptor: number; bytes: Uint8Array }
  | { kind: "chdir"; path: string }
  | { kind: "editLine"; prompt: string }
  | { kind: "completeLine"; replaced: number; insertion: string; choices: string };

/** These get no answer. */
export type Notice =
  | { kind: "alarm"; seconds: number }
  | { kind: "remember"; entry: string }
  | { kind: "exit"; status: number };

/** A count or a code, and perhaps some bytes. */
export interface Answer {
  code: number;
  bytes?: Uint8Array;
}

export interface WorkerData {
  words: string[];
  memory: SharedArrayBuffer;
  /** The width of each of the three standard streams, which is zero if it is no terminal. */
  widths: number[];
}

const IS_ANSWERED = 0;
const CODE = 1;
const LENGTH = 2;
const SIGNAL = 3;
const HEADER_BYTES = 16;
const MOST_BYTES = 1 << 20;

export class Channel {
  readonly memory: SharedArrayBuffer;
  private readonly header: Int32Array;
  private readonly body: Uint8Array;

  constructor(memory = new SharedArrayBuffer(HEADER_BYTES + MOST_BYTES)) {
    this.memory = memory;
    this.header = new Int32Array(memory, 0, HEADER_BYTES / Int32Array.BYTES_PER_ELEMENT);
    this.body = new Uint8Array(memory, HEADER_BYTES);
  }

  answer({ code, bytes = new Uint8Array() }: Answer): void {
    this.body.set(bytes.subarray(0, MOST_BYTES));
    this.header[CODE] = code;
    this.header[LENGTH] = Math.min(bytes.length, MOST_BYTES);
    Atomics.store(this.header, IS_ANSWERED, 1);
    Atomics.notify(this.header, IS_ANSWERED);
  }

  awaitAnswer(): Required<Answer> {
    while (Atomics.exchange(this.header, IS_ANSWERED, 0) === 0) {
      Atomics.wait(this.header, IS_ANSWERED, 0);
    }
    return {
      code: Atomics.load(this.header, CODE),
      bytes: this.body.slice(0, Atomics.load(this.header, LENGTH)),
    };
  }

  raise(signal: Signal): void {
    Atomics.store(this.header, SIGNAL, signal);
  }

  hasSignal(): boolean {
    return Atomics.load(this.header, SIGNAL) !== Signal.none;
  }

  takeSignal(): Signal {
    return Atomics.exchange(this.header, SIGNAL, Signal.none) as Signal;
  }
}
