import type { Journal } from "./journal.ts";
import type { Call, Completion, FromWorker, ToWorker } from "./messages.ts";
import { type Ending, EngineError, type Outcome, type Terminal } from "./protocol.ts";
import type { Workers } from "./workers.ts";

/** How long past its time limit a program may go on, as inside one vast multiplication. */
const GRACE_SECONDS = 1;
/** A longer delay would overflow a timer, which then fires at once. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** The worker was ended in the middle of a call. */
export class CutShort extends EngineError {
  readonly ending: Ending;

  constructor(ending: Ending, message: string) {
    super(message);
    this.ending = ending;
  }
}

const stopped = () => new CutShort("stopped", "stopped");

/** Like `work`, but fails as soon as the signal is aborted. */
function unlessAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(stopped());
    signal.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
    if (signal.aborted) {
      abort();
    }
  });
}

/** A series of calls that share one instance of the module, or seem to when it has to be replaced. */
export class Session {
  private readonly workers: Workers;
  private readonly history: () => Iterable<Call>;
  private worker: Promise<Worker> | null = null;
  private queue: Promise<unknown> = Promise.resolve();
  private stopCurrent = () => {};
  private isClosed = false;

  /** `history` yields the calls that bring a new worker to the state of the one that it replaces. */
  constructor(workers: Workers, history: () => Iterable<Call> = () => []) {
    this.workers = workers;
    this.history = history;
  }

  /** Starts when the earlier calls have ended. Fails with an `EngineError`. */
  call(call: Call, terminal: Terminal = {}): Promise<Completion> {
    const completion = this.queue.then(() => this.perform(call, terminal));
    this.queue = completion.catch(() => {});
    return completion;
  }

  close(): void {
    this.isClosed = true;
    this.stopCurrent();
    this.dropWorker();
  }

  private async perform(call: Call, terminal: Terminal): Promise<Completion> {
    if (this.isClosed || terminal.signal?.aborted) {
      throw stopped();
    }
    const stopper = new AbortController();
    const stop = (this.stopCurrent = () => stopper.abort());
    const wait = <T>(work: Promise<T>) => unlessAborted(work, stopper.signal);
    terminal.signal?.addEventListener("abort", stop);
    try {
      for (let journal: Journal | undefined; ;) {
        const worker = await wait((this.worker ??= this.startWorker()));
        const last = await exchange(worker, { ...call, journal }, terminal, stopper.signal);
        if (last.kind === "done") {
          return last;
        }
        this.dropWorker();
        journal = last.journal;
        journal.lines.push(await wait(askForLine(terminal)));
      }
    } catch (error) {
      this.dropWorker();
      throw error;
    } finally {
      terminal.signal?.removeEventListener("abort", stop);
    }
  }

  private async startWorker(): Promise<Worker> {
    const worker = await this.workers.take();
    for (const call of this.history()) {
      worker.postMessage({ kind: "restore", call } satisfies ToWorker);
    }
    return worker;
  }

  private dropWorker(): void {
    this.worker?.then((worker) => worker.terminate()).catch(() => {});
    this.worker = null;
    this.workers.prepareSpare();
  }
}

async function askForLine(terminal: Terminal): Promise<string | null> {
  return (await terminal.onInput?.()) ?? null;
}

type LastMessage = Extract<FromWorker, { kind: "done" | "halted" }>;

/** Sends a call, and serves the worker until it has ended that call or cannot go on. */
function exchange(
  worker: Worker,
  call: Call,
  terminal: Terminal,
  signal: AbortSignal,
): Promise<LastMessage> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const last = new Promise<LastMessage>((resolve, reject) => {
    const crash = (reason: string) => reject(new CutShort("error", `the engine failed: ${reason}`));
    const giveUp = () => reject(new CutShort("out-of-time", "the time limit ran out"));
    worker.onerror = (event) => crash(event.message);
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if (data.kind === "output") {
        if (!signal.aborted) {
          terminal.onOutput?.(data.text, data.stream);
        }
        return;
      }
      clearTimeout(timer);
      if (data.kind === "alarm" && data.seconds > 0) {
        timer = setTimeout(giveUp, Math.min((data.seconds + GRACE_SECONDS) * 1000, LONGEST_DELAY));
      } else if (data.kind === "waiting") {
        askForLine(terminal).then((line) => {
          worker.postMessage({ kind: "line", line } satisfies ToWorker);
        }, reject);
      } else if (data.kind === "crashed") {
        crash(data.message);
      } else if (data.kind === "done" || data.kind === "halted") {
        // What an abandoned program prints as it unwinds is no part of its output.
        worker.onmessage = null;
        resolve(data);
      }
    };
    worker.postMessage({ kind: "call", call } satisfies ToWorker);
  });
  return unlessAborted(last, signal).finally(() => {
    clearTimeout(timer);
    worker.onmessage = null;
  });
}

/** Throws the reply's error, if it has one. */
export function resultOf<T>({ reply }: Completion): T {
  if ("error" in reply) {
    throw new EngineError(reply.error.message, reply.error.diagnostics);
  }
  return reply.result as T;
}

/** A call that was cut short, told as the end of a run. Any other error is thrown on. */
export function outcomeOfCut(error: unknown): Outcome {
  if (!(error instanceof CutShort)) {
    throw error;
  }
  const { ending, message } = error;
  if (ending === "stopped") {
    return { ending, status: 130, diagnostics: [] };
  }
  const text = `error: ${message}\n`;
  return { ending, status: 1, diagnostics: [{ severity: "error", message, place: null, text }] };
}
