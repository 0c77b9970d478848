import type { Call } from "./messages.ts";
import type { EngineFile, Options, Prompt, PromptState, Terminal } from "./protocol.ts";
import { outcomeOfCut, resultOf, Session } from "./session.ts";
import type { Workers } from "./workers.ts";

/** A stop ends the worker. The next one gets the definitions back by repeating the earlier lines. */
export class PromptSession implements Prompt {
  private readonly history: Call[];
  private readonly session: Session;
  private dialect: string;

  constructor(workers: Workers, dialect: string, options: Options) {
    this.history = [{ method: "prompt.open", params: { options: { ...options, dialect } } }];
    this.session = new Session(workers, () => this.history);
    this.dialect = dialect;
  }

  async enter(line: string, terminal?: Terminal, files?: EngineFile[]): Promise<PromptState> {
    const call = { method: "prompt.enter", params: { line }, files };
    try {
      const completion = await this.session.call(call, terminal);
      this.history.push({ ...call, journal: completion.journal });
      const state = resultOf<PromptState>(completion);
      this.dialect = state.dialect;
      return state;
    } catch (error) {
      const outcome = outcomeOfCut(error);
      this.drop();
      return { ...outcome, dialect: this.dialect, needsMore: false };
    }
  }

  async complete(text: string): Promise<{ start: number; words: string[] }> {
    const completion = await this.session.call({ method: "prompt.complete", params: { text } });
    const { kept, words } = resultOf<{ kept: string; words: string[] }>(completion);
    return { start: kept.length, words };
  }

  drop(): void {
    const call = { method: "prompt.drop", params: {} };
    // Dropping twice does no harm, so it does not matter whether a new worker has repeated this.
    this.history.push(call);
    this.session.call(call).catch(() => {});
  }

  close(): void {
    this.session.close();
  }
}
