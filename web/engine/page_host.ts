import { type EngineStack, type Host, Signal, stackSwitching } from "./host.ts";
import { emptyJournal, type Journal, TapeHead } from "./journal.ts";
import type { Call, FromWorker } from "./messages.ts";
import { OutputSender } from "./output.ts";

/** The page's end of one call. */
export interface Connection {
  post(message: FromWorker): void;
  nextLine(): Promise<string | null>;
}

/** The host for the length of one call in a page's worker. */
export class PageHost implements Host {
  readonly journal: Journal;
  private readonly page: Connection;
  private readonly stack: EngineStack;
  private readonly output: OutputSender;
  private readonly observations: TapeHead;
  private readonly signals: TapeHead;
  private asksForLines: boolean;
  private unread: Uint8Array;
  private linesTaken = 0;
  private printed = 0;
  private limitSeconds = 0;
  private deadline = Infinity;

  constructor(call: Call, page: Connection, stack: EngineStack) {
    this.journal = call.journal ?? emptyJournal();
    this.page = page;
    this.stack = stack;
    this.output = new OutputSender((message) => page.post(message));
    this.observations = new TapeHead(this.journal.observations);
    this.signals = new TapeHead(this.journal.signals);
    this.asksForLines = call.input === undefined;
    this.unread = new TextEncoder().encode(call.input ?? "");
  }

  finish(): void {
    this.output.finish();
  }

  private needsLine(): boolean {
    return this.unread.length === 0 && this.asksForLines;
  }

  /** Whether there are lines in the journal that the program has not reached. */
  private isCatchingUp(): boolean {
    return this.linesTaken < this.journal.lines.length;
  }

  shouldSuspend(): boolean {
    const canSuspend = stackSwitching !== null && this.stack.depth === 0;
    return canSuspend && this.needsLine() && !this.isCatchingUp();
  }

  async suspend(): Promise<void> {
    this.output.flush();
    this.page.post({ kind: "waiting" });
    this.journal.lines.push(await this.page.nextLine());
  }

  read(into: Uint8Array): number {
    if (this.needsLine()) {
      this.takeLine();
    }
    const count = Math.min(into.length, this.unread.length);
    into.set(this.unread.subarray(0, count));
    this.unread = this.unread.subarray(count);
    return count;
  }

  private takeLine(): void {
    const line = this.journal.lines[this.linesTaken++];
    if (line === undefined) {
      this.output.flush();
      this.page.post({ kind: "halted", journal: this.journal });
      throw new Error("The program is abandoned until its next line has been typed.");
    }
    // A program may look several times before it believes the end, and the user says it once.
    this.asksForLines = line !== null;
    this.unread = new TextEncoder().encode(line === null ? "" : `${line}\n`);
    // Waiting for the user is not the program's fault, so its time starts again with each line.
    this.setAlarm(this.limitSeconds);
  }

  write(descriptor: number, bytes: Uint8Array): number {
    const alreadyShown = Math.max(0, this.journal.printed - this.printed);
    this.printed += bytes.length;
    if (alreadyShown < bytes.length) {
      this.journal.printed = this.printed;
      this.output.write(descriptor === 1 ? "output" : "error", bytes.subarray(alreadyShown));
    }
    return bytes.length;
  }

  waitForInput(): boolean {
    return true;
  }

  terminalWidth(): number {
    return 0;
  }

  setAlarm(seconds: number): void {
    this.limitSeconds = seconds;
    if (!this.isCatchingUp()) {
      this.deadline = seconds > 0 ? performance.now() + seconds * 1000 : Infinity;
      this.page.post({ kind: "alarm", seconds });
    }
  }

  takeSignal(): Signal {
    this.output.flushIfAllowed();
    const isDue = this.deadline < Infinity && performance.now() >= this.deadline;
    if (isDue) {
      this.deadline = Infinity;
    }
    return this.signals.next(isDue ? Signal.alarm : Signal.none) as Signal;
  }

  exit(status: number): void {
    throw new Error(`it ended with status ${status}`);
  }

  observe(value: number): number {
    return this.observations.next(value);
  }
}
