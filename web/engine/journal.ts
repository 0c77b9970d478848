// A worker can wait for a typed line only where WebAssembly can be suspended, since a page with no
// special headers has no shared memory. Elsewhere the program is run again from its start once the
// line is there. A journal holds everything from outside that the earlier try saw, so the new one
// does exactly the same until it reaches that line. The same brings back a prompt after a stop.

/** A series of numbers. Each stretch of equal ones is kept once, with its length. */
export type Tape = { value: number; count: number }[];

export interface Journal {
  /** Null is the end of the input. */
  lines: (string | null)[];
  /** Readings of clocks, and random seeds. */
  observations: Tape;
  /** The answer to each look for a signal. */
  signals: Tape;
  /** How many bytes the user has been shown. */
  printed: number;
}

export function emptyJournal(): Journal {
  return { lines: [], observations: [], signals: [], printed: 0 };
}

/** Plays what is on a tape, and from its end on records. */
export class TapeHead {
  private readonly tape: Tape;
  private stretch = 0;
  private played = 0;

  constructor(tape: Tape) {
    this.tape = tape;
  }

  /** Yields the next value on the tape, or else `live`, which is added to it. */
  next(live: number): number {
    let current = this.tape[this.stretch];
    if (current?.count === this.played && this.stretch + 1 < this.tape.length) {
      current = this.tape[++this.stretch];
      this.played = 0;
    }
    if (current && this.played < current.count) {
      this.played++;
      return current.value;
    }
    if (current?.value === live) {
      this.played = ++current.count;
    } else {
      this.stretch = this.tape.push({ value: live, count: 1 }) - 1;
      this.played = 1;
    }
    return live;
  }
}
