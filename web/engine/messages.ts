// What a session and its worker say to each other.
import type { Journal } from "./journal.ts";
import type { Diagnostic, EngineFile, RunResult } from "./protocol.ts";

/** One call of a function in bridge/bridge.cpp. */
export interface Call {
  method: string;
  /** They reach the bridge as JSON. */
  params: object;
  /** What the folder is to hold. If this is left out, the folder stays as it is. */
  files?: EngineFile[];
  /** All that the program can read. If this is left out, lines are asked for one by one. */
  input?: string;
  /** What happened when this call was tried before. */
  journal?: Journal;
}

export type Reply = { result: unknown } | { error: { message: string; diagnostics: Diagnostic[] } };

export type ToWorker =
  | { kind: "start"; wasm: WebAssembly.Module | BufferSource }
  /** Repeats a call that was completed by an earlier worker, and says nothing about it. */
  | { kind: "restore"; call: Call }
  | { kind: "call"; call: Call }
  | { kind: "line"; line: string | null };

export interface Completion {
  kind: "done";
  reply: Reply;
  journal: Journal;
  written: RunResult["written"];
}

export type FromWorker =
  | { kind: "started" }
  | { kind: "output"; stream: "output" | "error"; text: string }
  /** The program's time limit now ends in so many seconds. Zero means that it has none. */
  | { kind: "alarm"; seconds: number }
  /** The program is suspended until a "line" comes. */
  | { kind: "waiting" }
  /** The program needs a line but cannot be suspended. The worker is of no more use. */
  | { kind: "halted"; journal: Journal }
  | { kind: "crashed"; message: string }
  | Completion;
