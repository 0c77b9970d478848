import type { Call } from "./messages.ts";
import type { EngineFile, LanguageServer } from "./protocol.ts";
import { resultOf, Session } from "./session.ts";
import type { Workers } from "./workers.ts";

/** As much of a JSON-RPC message as is needed here. */
interface Message {
  id?: number | string;
  method?: string;
  params?: { textDocument?: { uri: string } };
}

const INTERNAL_ERROR = -32603;

export class LanguageServerSession implements LanguageServer {
  private readonly session: Session;
  private readonly onMessage: (message: string) => void;
  /** What a new worker must be told if this one fails: how it began, the files, each document. */
  private readonly history = new Map<string, Call[]>();
  private unanswered = 0;

  constructor(workers: Workers, onMessage: (message: string) => void) {
    this.session = new Session(workers, () => [...this.history.values()].flat());
    this.onMessage = onMessage;
  }

  send(text: string): void {
    const call = { method: "lsp.receive", params: { message: text } };
    const message = parse(text);
    this.exchange(call, () => this.remember(message, call)).catch((error: Error) => {
      if (message.id !== undefined && message.method !== undefined) {
        const failure = { code: INTERNAL_ERROR, message: error.message };
        this.onMessage(JSON.stringify({ jsonrpc: "2.0", id: message.id, error: failure }));
      }
    });
  }

  setFiles(files: EngineFile[]): void {
    const call = { method: "lsp.filesChanged", params: {}, files };
    this.exchange(call, () => this.history.set("files", [call])).catch(() => {});
  }

  close(): void {
    this.session.close();
  }

  /** Documents are checked only when no message waits, so a burst of keystrokes costs one check. */
  private async exchange(call: Call, onTaken = () => {}): Promise<void> {
    this.unanswered++;
    const completion = await this.session.call(call).finally(() => this.unanswered--);
    const { messages, hasWork } = resultOf<{ messages: string[]; hasWork: boolean }>(completion);
    onTaken();
    messages.forEach((message) => this.onMessage(message));
    if (hasWork && this.unanswered === 0) {
      this.exchange({ method: "lsp.catchUp", params: {} }).catch(() => {});
    }
  }

  private remember({ method, params }: Message, call: Call): void {
    const uri = params?.textDocument?.uri ?? "";
    if (method === "initialize" || method === "initialized") {
      this.history.set(method, [call]);
    } else if (method === "textDocument/didOpen") {
      this.history.set(uri, [call]);
    } else if (method === "textDocument/didChange") {
      this.history.get(uri)?.push(call);
    } else if (method === "textDocument/didClose") {
      this.history.delete(uri);
    }
  }
}

/** The server answers a malformed message itself. */
function parse(text: string): Message {
  try {
    return (JSON.parse(text) as Message | null) ?? {};
  } catch {
    return {};
  }
}
