import type { FromWorker, ToWorker } from "./messages.ts";
import { EngineError, type EngineParts } from "./protocol.ts";

function start(parts: EngineParts, wasm: WebAssembly.Module | BufferSource): Promise<Worker> {
  const worker = parts.startWorker();
  return new Promise<Worker>((resolve, reject) => {
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) =>
      data.kind === "crashed" ? reject(new Error(data.message)) : resolve(worker);
    worker.onerror = (event) => reject(new Error(event.message || "a worker could not be started"));
    worker.postMessage({ kind: "start", wasm } satisfies ToWorker);
  }).catch((error: unknown) => {
    worker.terminate();
    throw error;
  });
}

/**
 * Supplies workers that are ready for their first call. A worker is never used for a second
 * program, because only ending it gives its memory back.
 */
export class Workers {
  private readonly parts: EngineParts;
  private readonly bytes: Promise<BufferSource>;
  private readonly module: Promise<WebAssembly.Module>;
  private spare: Promise<Worker> | null = null;
  private isClosed = false;

  constructor(parts: EngineParts) {
    this.parts = parts;
    this.bytes = parts.wasm as Promise<BufferSource>;
    this.module = this.bytes.then((bytes) => WebAssembly.compile(bytes));
    this.prepareSpare();
  }

  take(): Promise<Worker> {
    const worker = this.spare ?? this.startOne();
    this.spare = null;
    return worker;
  }

  /** Starts a worker ahead of need. */
  prepareSpare(): void {
    if (!this.spare && !this.isClosed) {
      this.spare = this.startOne();
      // Whoever takes it is told of a failure.
      this.spare.catch(() => {});
    }
  }

  close(): void {
    this.isClosed = true;
    this.spare?.then((worker) => worker.terminate()).catch(() => {});
    this.spare = null;
  }

  private async startOne(): Promise<Worker> {
    try {
      const module = await this.module;
      // Some browsers will not pass a compiled module from a file on disk to a worker.
      return await start(this.parts, module).catch(async () => start(this.parts, await this.bytes));
    } catch (error) {
      const reason = error instanceof Error ? error.message : String(error);
      throw new EngineError(`Polysetl could not start in this browser: ${reason}`);
    }
  }
}
