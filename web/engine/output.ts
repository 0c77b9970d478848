import type { FromWorker } from "./messages.ts";

/** So many pieces may go out in a burst, and the allowance grows back by one in each interval. */
const BURST = 200;
const INTERVAL_MILLISECONDS = 30;

/**
 * Sends what a program prints to the page. A piece goes out at once, since the program may next
 * compute for ever. Only when pieces come faster than a page can show them are they joined.
 */
export class OutputSender {
  private readonly post: (message: FromWorker) => void;
  private readonly decoders = {
    output: new TextDecoder("utf-8", { ignoreBOM: true }),
    error: new TextDecoder("utf-8", { ignoreBOM: true }),
  };
  private held: { stream: "output" | "error"; text: string }[] = [];
  private allowance = BURST;
  private lastRefill = performance.now();

  constructor(post: (message: FromWorker) => void) {
    this.post = post;
  }

  write(stream: "output" | "error", bytes: Uint8Array): void {
    const text = this.decoders[stream].decode(bytes, { stream: true });
    const last = this.held.at(-1);
    if (last?.stream === stream) {
      last.text += text;
    } else {
      this.held.push({ stream, text });
    }
    this.flushIfAllowed();
  }

  flushIfAllowed(): void {
    if (this.held.length === 0) {
      return;
    }
    const now = performance.now();
    const earned = (now - this.lastRefill) / INTERVAL_MILLISECONDS;
    this.allowance = Math.min(BURST, this.allowance + earned);
    this.lastRefill = now;
    if (this.allowance >= 1) {
      this.allowance--;
      this.flush();
    }
  }

  flush(): void {
    // A program that changes streams at every line would otherwise send a message for each.
    const pieces =
      this.held.length > BURST
        ? [{ stream: "output" as const, text: this.held.map((piece) => piece.text).join("") }]
        : this.held;
    this.held = [];
    for (const piece of pieces) {
      this.post({ kind: "output", ...piece });
    }
  }

  /** Sends the rest, even if it ends in the middle of a character. */
  finish(): void {
    for (const stream of ["output", "error"] as const) {
      const text = this.decoders[stream].decode();
      if (text !== "") {
        this.held.push({ stream, text });
      }
    }
    this.flush();
  }
}
