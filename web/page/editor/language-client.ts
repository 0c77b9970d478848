// The page's end of the Language Server Protocol. It keeps the server's documents in step with the
// workspace, so the rest of the editor only has to ask its questions.
import { signal } from "@preact/signals";
import type { Diagnostic, SemanticTokensLegend } from "vscode-languageserver-types";

import { ROOT_URI } from "../../engine/protocol.ts";
import type { Dialect } from "../dialects.ts";
import { engine } from "../engine.ts";
import { isProgram, toEngineFile, type ProgramFile, type WorkFile } from "../workspace/file.ts";
import { files } from "../workspace/workspace.ts";

const PAUSE_IN_TYPING_MILLISECONDS = 250;

const CAPABILITIES = {
  textDocument: {
    hover: { contentFormat: ["markdown"] },
    completion: { completionItem: { documentationFormat: ["markdown"] } },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    rename: { prepareSupport: true },
  },
};

interface Message {
  id?: number;
  method?: string;
  params?: unknown;
  result?: unknown;
  error?: { message: string };
}

/** The server's findings about a file, with the text that they are about. */
export interface Findings {
  text: string;
  diagnostics: Diagnostic[];
}

/** By the id of the file. */
export const findings = signal<ReadonlyMap<string, Findings>>(new Map());

const server = engine.openLanguageServer((message) => receive(JSON.parse(message) as Message));
const unanswered = new Map<number, (answer: Message) => void>();
/** By the name of the file. */
const documents = new Map<string, { file: ProgramFile; version: number }>();
let dataFiles: readonly WorkFile[] = [];
let lastNumber = 0;

function uriOf(name: string): string {
  return ROOT_URI + name.split("/").map(encodeURIComponent).join("/");
}

export function nameInUri(uri: string): string {
  return decodeURIComponent(uri.slice(ROOT_URI.length));
}

function send(message: Message): void {
  server.send(JSON.stringify({ jsonrpc: "2.0", ...message }));
}

function request<T>(method: string, params: object): Promise<T> {
  const id = ++lastNumber;
  return new Promise((resolve, reject) => {
    unanswered.set(id, ({ result, error }) =>
      error ? reject(new Error(error.message)) : resolve(result as T),
    );
    send({ id, method, params });
  });
}

function receive(message: Message): void {
  if (message.method === undefined && message.id !== undefined) {
    unanswered.get(message.id)?.(message);
    unanswered.delete(message.id);
  } else if (message.method === "textDocument/publishDiagnostics") {
    const { uri, version, diagnostics } = message.params as {
      uri: string;
      version?: number;
      diagnostics: Diagnostic[];
    };
    const open = documents.get(nameInUri(uri));
    if (open && open.version === version) {
      findings.value = new Map(findings.value).set(open.file.id, {
        text: open.file.text,
        diagnostics,
      });
    }
  }
}

function closeDocumentsOtherThan(programs: readonly ProgramFile[]): void {
  for (const [name, { file }] of documents) {
    const now = programs.find((each) => each.name === name);
    if (now?.id !== file.id || now.dialect !== file.dialect) {
      documents.delete(name);
      findings.value = new Map([...findings.peek()].filter(([id]) => id !== file.id));
      send({ method: "textDocument/didClose", params: { textDocument: { uri: uriOf(name) } } });
    }
  }
}

function sendChanges(): void {
  const data = files.peek().filter((file) => !isProgram(file));
  if (data.length !== dataFiles.length || data.some((file, at) => file !== dataFiles[at])) {
    dataFiles = data;
    server.setFiles(data.map(toEngineFile));
    send({ method: "workspace/didChangeWatchedFiles", params: { changes: [] } });
  }
  const programs = files.peek().filter(isProgram);
  closeDocumentsOtherThan(programs);
  for (const file of programs) {
    const known = documents.get(file.name);
    if (known?.file.text === file.text) {
      continue;
    }
    const { text, dialect: languageId } = file;
    const item = { uri: uriOf(file.name), version: ++lastNumber };
    documents.set(file.name, { file, version: item.version });
    send(
      known
        ? {
            method: "textDocument/didChange",
            params: { textDocument: item, contentChanges: [{ text }] },
          }
        : {
            method: "textDocument/didOpen",
            params: { textDocument: { ...item, languageId, text } },
          },
    );
  }
}

// The server takes messages in order, so nothing has to wait for this answer.
export const tokenLegend = request<{
  capabilities: { semanticTokensProvider: { legend: SemanticTokensLegend } };
}>("initialize", { rootUri: ROOT_URI, capabilities: CAPABILITIES }).then(
  (answer) => answer.capabilities.semanticTokensProvider.legend,
);
send({ method: "initialized", params: {} });

let pauseTimer: number | undefined;
files.subscribe(() => {
  clearTimeout(pauseTimer);
  pauseTimer = window.setTimeout(sendChanges, PAUSE_IN_TYPING_MILLISECONDS);
});

/** Asks one of the protocol's `textDocument/` questions. For a file of data the answer is null. */
export function askAbout<T>(
  fileId: string,
  question: string,
  params: object = {},
): Promise<T | null> {
  const file = files.peek().find((each) => each.id === fileId);
  if (!isProgram(file)) {
    return Promise.resolve(null);
  }
  sendChanges();
  return request(`textDocument/${question}`, {
    textDocument: { uri: uriOf(file.name) },
    ...params,
  });
}

/** Asks about a text that is none of the user's files, and that their programs must not see. */
export function askAboutSnippet<T>(
  { name: languageId, extension }: Dialect,
  text: string,
  question: string,
): Promise<T | null> {
  const textDocument = { uri: `file:///snippets/${++lastNumber}${extension}` };
  const opened = { ...textDocument, version: 0, languageId, text };
  send({ method: "textDocument/didOpen", params: { textDocument: opened } });
  const answer = request<T | null>(`textDocument/${question}`, { textDocument });
  send({ method: "textDocument/didClose", params: { textDocument } });
  return answer;
}
