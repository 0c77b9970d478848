// The standard streams, as the main thread serves them to the worker.
import { Errno } from "../engine/host.ts";
import type { Answer } from "./channel.ts";

function failure(error: unknown): Answer {
  const code = (error as NodeJS.ErrnoException).code ?? "";
  return { code: -(code in Errno ? Errno[code as keyof typeof Errno] : Errno.EIO) };
}

export function write(descriptor: number, bytes: Uint8Array): Promise<Answer> {
  const stream = descriptor === 1 ? process.stdout : process.stderr;
  // Without a listener, a closed pipe would end the process before the program could report it.
  if (stream.listenerCount("error") === 0) {
    stream.on("error", () => {});
  }
  return new Promise<Answer>((resolve) => {
    stream.write(bytes, (error) => resolve(error ? failure(error) : { code: bytes.length }));
  }).catch(failure);
}

/** Standard input. It is touched only while the program waits for it. */
export class StandardInput {
  private unread: Buffer = Buffer.alloc(0);
  /** What a read yields once there is nothing more to come. */
  private last: Answer | null = null;
  private wake: (() => void) | null = null;

  /** Takes at most so many bytes. Fails with `EINTR` if the time passes or `interrupt` is called. */
  async read(most: number, milliseconds: number): Promise<Answer> {
    if (this.unread.length === 0 && !this.last) {
      await this.wait(milliseconds);
    }
    if (this.unread.length === 0) {
      return this.last ?? { code: -Errno.EINTR };
    }
    const bytes = this.unread.subarray(0, most);
    this.unread = this.unread.subarray(most);
    return { code: bytes.length, bytes };
  }

  interrupt(): void {
    this.wake?.();
  }

  private async wait(milliseconds: number): Promise<void> {
    const { stdin } = process;
    if (!this.wake) {
      stdin.on("end", () => this.end({ code: 0 }));
      stdin.on("error", (error) => this.end(failure(error)));
    }
    const receive = (bytes: Buffer) => {
      this.unread = Buffer.concat([this.unread, bytes]);
      stdin.pause();
      this.wake?.();
    };
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      timer = milliseconds >= 0 ? setTimeout(resolve, milliseconds) : undefined;
      stdin.on("data", receive).resume();
    });
    clearTimeout(timer);
    stdin.pause().off("data", receive);
  }

  private end(answer: Answer): void {
    this.last = answer;
    this.wake?.();
  }
}
