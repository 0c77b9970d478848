// A request to the engine that runs a program: what it has printed, whether it waits for a line, and
// the means to stop it. Every tool that runs code has one, and shows it with `Transcript`.
import { signal } from "@preact/signals";

import { EngineError, type Diagnostic, type Terminal } from "../../engine/protocol.ts";
import { messageOf } from "./notices.ts";

export type TextKind = "output" | "error" | "typed" | "note";
export type Entry = { kind: TextKind; text: string } | ({ kind: "diagnostic" } & Diagnostic);

// A browser slows down as a page grows, so only the end of a long transcript is on the screen.
const MOST_CHARACTERS = 50_000;
const MOST_ENTRIES = 500;
const MILLISECONDS_BETWEEN_PAINTS = 50;

export class Task {
  readonly entries = signal<readonly Entry[]>([]);
  /** The start of the transcript has been dropped from `entries`. */
  readonly isCut = signal(false);
  readonly isRunning = signal(false);
  /** Is set while the program waits for a line. Null ends its input. */
  readonly answer = signal<((text: string | null) => void) | undefined>(undefined);

  private unpainted: Entry[] = [];
  private paintTimer: number | undefined;
  private printed: string[] = [];
  private stopper = new AbortController();

  /** All that has been printed, including what is no longer on the screen. */
  wholeOutput(): Blob {
    return new Blob(this.printed, { type: "text/plain" });
  }

  clear(): void {
    this.unpainted = [];
    this.printed = [];
    this.entries.value = [];
    this.isCut.value = false;
  }

  write(kind: TextKind, text: string): void {
    this.unpainted.push({ kind, text });
    this.paintTimer ??= window.setTimeout(
      () => this.paint(),
      this.entries.peek().length === 0 ? 0 : MILLISECONDS_BETWEEN_PAINTS,
    );
  }

  report(diagnostics: readonly Diagnostic[]): void {
    this.unpainted.push(...diagnostics.map((each) => ({ kind: "diagnostic" as const, ...each })));
    this.paint();
  }

  stop(): void {
    this.stopper.abort();
  }

  /**
   * Stops any earlier work, and does this. It yields nothing if the work failed, in which case the
   * transcript says why, or if later work has taken its place.
   */
  async perform<T>(work: (terminal: Terminal) => Promise<T>): Promise<T | undefined> {
    this.stop();
    const stopper = (this.stopper = new AbortController());
    const isCurrent = (): boolean => this.stopper === stopper;
    this.isRunning.value = true;
    this.answer.value = undefined;
    try {
      const result = await work(this.terminalFor(stopper.signal));
      return isCurrent() ? result : undefined;
    } catch (error) {
      if (isCurrent()) {
        this.reportFailure(error);
      }
      return undefined;
    } finally {
      if (isCurrent()) {
        this.paint();
        this.isRunning.value = false;
        this.answer.value = undefined;
      }
    }
  }

  private reportFailure(error: unknown): void {
    if (this.stopper.signal.aborted) {
      this.write("note", "Stopped.");
    } else if (error instanceof EngineError && error.diagnostics.length > 0) {
      this.report(error.diagnostics);
    } else {
      const message = messageOf(error);
      this.report([{ severity: "error", message, place: null, text: message }]);
    }
  }

  private terminalFor(stopped: AbortSignal): Terminal {
    // Several lines may be pasted as one answer. The program then gets them one by one.
    const typedAhead: string[] = [];
    // A reader may look for more input several times, and the user should have to end it only once.
    let hasEnded = false;
    const takeLine = (): string | null => {
      const line = typedAhead.shift() ?? null;
      if (line !== null) {
        this.write("typed", `${line}\n`);
      }
      return line;
    };
    return {
      signal: stopped,
      onOutput: (text, stream) => {
        if (this.stopper.signal === stopped) {
          this.printed.push(text);
          this.write(stream, text);
        }
      },
      onInput: async () => {
        if (typedAhead.length === 0 && !hasEnded) {
          this.paint();
          const text = await new Promise<string | null>((resolve) => (this.answer.value = resolve));
          this.answer.value = undefined;
          hasEnded = text === null;
          typedAhead.push(...(text?.replace(/\n$/, "").split("\n") ?? []));
        }
        return takeLine();
      },
    };
  }

  private paint(): void {
    clearTimeout(this.paintTimer);
    this.paintTimer = undefined;
    const entries = [...this.entries.peek()];
    for (const entry of this.unpainted.splice(0)) {
      const last = entries.at(-1);
      if (last?.kind === entry.kind && entry.kind !== "diagnostic" && entry.kind !== "note") {
        entries[entries.length - 1] = { kind: entry.kind, text: last.text + entry.text };
      } else {
        entries.push(entry);
      }
    }
    this.entries.value = this.endOf(entries);
  }

  private endOf(entries: Entry[]): Entry[] {
    const kept: Entry[] = [];
    let room = MOST_CHARACTERS;
    for (const entry of entries.reverse()) {
      if (room <= 0 || kept.length === MOST_ENTRIES) {
        this.isCut.value = true;
        break;
      }
      if (entry.text.length > room && entry.kind !== "diagnostic") {
        this.isCut.value = true;
        kept.push({ ...entry, text: entry.text.slice(-room).replace(/^.{0,200}\n/, "") });
      } else {
        kept.push(entry);
      }
      room -= entry.text.length;
    }
    return kept.reverse();
  }
}
