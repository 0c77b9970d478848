// The page's side of the engine. See protocol.ts for what it offers.
import { LanguageServerSession } from "./language_server.ts";
import type { Call } from "./messages.ts";
import { PromptSession } from "./prompt.ts";
import type {
  Engine,
  EngineFile,
  EngineParts,
  Method,
  Outcome,
  Params,
  Result,
  RunResult,
  Terminal,
} from "./protocol.ts";
import { outcomeOfCut, resultOf, Session } from "./session.ts";
import { Workers } from "./workers.ts";

/** These run none of the user's code, so they are quick and can share a worker. */
const QUICK: ReadonlySet<Method> = new Set<Method>([
  "dialects",
  "topics",
  "explain",
  "reference",
  "help",
  "convert",
  "signs",
  "decode",
  "identify",
]);

/** Files travel beside the JSON, since they may hold any bytes. The bridge gets their paths. */
function callOf(method: Method, request: object): Call {
  const { files, file, ...params } = request as { files?: EngineFile[]; file?: EngineFile };
  const { input } = request as { input?: string };
  return file
    ? { method, params: { ...params, path: file.path }, files: [file] }
    : { method, params, files: files ?? [], input };
}

interface Closable {
  close(): void;
}

export function createEngine(parts: EngineParts): Engine {
  const workers = new Workers(parts);
  const shared = new Session(workers);
  const open = new Set<Closable>([workers, shared]);

  function keep<T extends Closable>(closable: T): T {
    open.add(closable);
    return closable;
  }

  async function callAlone(call: Call, terminal?: Terminal) {
    const session = keep(new Session(workers));
    try {
      return await session.call(call, terminal);
    } finally {
      session.close();
      open.delete(session);
    }
  }

  async function run(call: Call, terminal?: Terminal): Promise<RunResult> {
    try {
      const completion = await callAlone(call, terminal);
      return { ...resultOf<Outcome>(completion), written: completion.written };
    } catch (error) {
      return { ...outcomeOfCut(error), written: [] };
    }
  }

  return {
    async request<M extends Method>(method: M, params: Params<M>, terminal?: Terminal) {
      const call = callOf(method, params);
      if (method === "run") {
        return run(call, terminal);
      }
      const completion = QUICK.has(method)
        ? shared.call(call, terminal)
        : callAlone(call, terminal);
      return resultOf<Result<M>>(await completion);
    },
    openPrompt: (dialect, options = {}) => keep(new PromptSession(workers, dialect, options)),
    openLanguageServer: (onMessage) => keep(new LanguageServerSession(workers, onMessage)),
    close: () => open.forEach((closable) => closable.close()),
  };
}
