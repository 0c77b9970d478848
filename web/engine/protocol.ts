// The interface by which the page uses the engine, which is Polysetl compiled to WebAssembly and
// run in workers. Everything here is plain data. To add a request, add a member to `Requests`, and
// a function of the same name to the table in bridge/bridge.cpp.

/** A file in the folder where a request is carried out. Bytes are decoded as a file on disk is. */
export interface EngineFile {
  /** Relative, with `/` between folders. */
  path: string;
  content: string | Uint8Array;
}

export type Notation = "card" | "cdc-ascii" | "publication";

/** The options of the command line that make sense in a page. Each may be left out. */
export interface Options {
  /** By default, the extension or else the content decides. */
  dialect?: string;
  notation?: Notation;
  /** "insertion", "sorted", "setl2", "random" or "random:SEED". */
  order?: string;
  arguments?: string[];
  seconds?: number;
  memoryBytes?: number;
  outputBytes?: number;
}

/** A program, as the paths of its sources among the request's files. */
export interface Program {
  sources: string[];
  options?: Options;
}

/** Lines and columns count from 1, and columns count characters. */
export interface Place {
  file: string;
  line: number;
  column: number;
}

export interface Diagnostic {
  severity: "error" | "warning";
  message: string;
  place: Place | null;
  /** The whole report as a terminal shows it, with the source line, the notes and the calls. */
  text: string;
}

export type Ending =
  | "finished"
  | "error"
  | "out-of-time"
  | "out-of-memory"
  | "too-much-output"
  | "refused"
  /** The user stopped it. */
  | "stopped";

export interface Outcome {
  ending: Ending;
  /** The exit status that the command line would give. */
  status: number;
  /** The warnings and errors of loading, and then the error of the run. */
  diagnostics: Diagnostic[];
}

export interface RunResult extends Outcome {
  /** The files that the run made or changed. A run that is stopped yields none. */
  written: { path: string; content: Uint8Array }[];
}

export interface Dialect {
  name: string;
  /** Each has its dot. */
  extensions: string[];
  hasPrompt: boolean;
}

/** A sign that few keyboards have. */
export interface Sign {
  name: string;
  text: string;
}

export interface ComparedProgram {
  heading: string;
  dialect: string;
  ending: Ending;
  /** The report of its error, or "". */
  error: string;
  /** An order of sets under which it does something else, or "". */
  tellingOrder: string;
  /** What it printed, each line with the statement that printed it. */
  lines: { text: string; file: string; line: number; source: string }[];
}

/** A topic on which the compared programs rely on rules that differ. */
export interface Cause {
  topic: string;
  /** The text of a rule is Markdown, and `source` is the line that uses it. */
  sides: {
    rule: string;
    text: string;
    evidence: string;
    file: string;
    line: number;
    source: string;
  }[];
}

export interface Comparison {
  agree: boolean;
  verdict: string;
  /** Which programs did not finish, and which depend on the order of sets. A detail may be "". */
  observations: { sentence: string; detail: string }[];
  /** What may explain the first difference, the likeliest first. */
  causes: Cause[];
  /** For each line of the longest output, whether all the programs agree on it. */
  agreements: boolean[];
  programs: ComparedProgram[];
}

/** A SETLB or SETL program in SETL2. */
export interface Translation {
  text: string;
  /** The order of sets with which it must be run, or "". */
  order: string;
  /** Each line that stands for a line of the source. */
  lines: { source: number; translation: number }[];
  /** Where it may differ from the original. */
  notes: Diagnostic[];
}

/** One way in which the dialects differ, as `polysetl explain` tells it. */
export interface Topic {
  name: string;
  title: string;
  /** Markdown. */
  text: string;
  examples: { dialect: string; code: string }[];
}

export type RuleStatus = "attested" | "reconstructed" | "decided";

/** A rule on which a program relies. Its texts are Markdown. */
export interface ExplainedRule {
  key: string;
  text: string;
  status: RuleStatus;
  source: string | null;
  /** What other dialects do. A text with no dialects names them itself. */
  others: { dialects: string[]; text: string }[];
  /** The name of a `Topic` that has examples of it. */
  topic: string | null;
  /** One for each line that relies on it, with the text of that line. */
  uses: (Place & { text: string })[];
}

/** What `polysetl explain --json` says of a program. */
export interface Explanation {
  files: string[];
  dialect: string;
  preface: string;
  rules: ExplainedRule[];
  sources: { name: string; description: string }[];
  counts: Record<RuleStatus, number>;
}

export interface ReferenceEntry {
  words: { name: string; form: string }[];
  /** The package that a program must use to see these words, or "". */
  package: string;
  /** Markdown. */
  text: string;
  /** A whole program, what it reads, and what it prints. Each may be "". */
  example: string;
  input: string;
  output: string;
  /** How we know all this, in a dialect that had to be reconstructed. */
  evidence: string;
}

export interface ReferenceSection {
  title: string;
  text: string;
  evidence: string;
  entries: ReferenceEntry[];
}

/** A value to draw, as an expression in the dialect. */
export interface Subject {
  dialect: string;
  /** A whole program that runs first, on the request's terminal, and whose names may be used. */
  setUp?: string;
  /** The name of that program, for its errors and for finding the packages beside it. */
  setUpPath?: string;
  /** As for `run`. */
  input?: string;
  expression: string;
  files?: EngineFile[];
  options?: Options;
}

export interface Listing {
  /** Its lines in the document. There are several ranges if it ran over a page break. */
  lines: { first: number; last: number }[];
  dialect: string;
  kind: "program" | "fragment" | "schema";
  text: string;
}

export interface Change {
  line: number;
  /** The bytes that it replaces, counted in the UTF-8 of the text that was given. */
  begin: number;
  end: number;
  old: string;
  new: string;
  reason: string;
}

/** A place that was left as it is, since the evidence does not decide among its readings. */
export interface Doubt {
  line: number;
  readings: Change[];
}

export interface Mending {
  text: string;
  changes: Change[];
  doubts: Doubt[];
  /** Those that the mended text still has, at their lines in the text that was given. */
  errors: { line: number; message: string }[];
  cut_short: boolean;
}

/** A map or a relation. An arrow's ends are indexes of nodes, and its label may be "". */
export interface Graph {
  nodes: string[];
  arrows: { from: number; to: number; label: string }[];
}

/** Bit 1 is the rightmost, as in LITTLE's `.F. first, width`. */
export interface WordField {
  name: string;
  first: number;
  width: number;
  /** What the field holds, in words or in decimal. */
  value: string;
}

export interface StoredWord {
  address: number;
  /** How many pointers were followed to reach it. */
  depth: number;
  /** Its 60 bits, as 20 octal digits. */
  octal: string;
  meaning: string;
  /** From left to right. Bits that no field covers are unused. */
  fields: WordField[];
}

/** An exercise, as the `grade` command takes one. */
export interface Assignment {
  /** The text of each file in its folder of cases, by name. */
  cases: Record<string, string>;
  /** The dialect of an answer, unless the folder's settings name one. */
  dialect: string;
}

export type Verdict = "pass" | "wrong" | "error" | "time" | "memory" | "output" | "refused";

/** How an answer did on the case of this name. */
export interface Mark {
  name: string;
  verdict: Verdict;
  /** A hidden case has none. Both are "" for a plain pass. */
  details?: { explanation: string; printed: string };
}

export interface Grades {
  caseCount: number;
  /** They end with the first case that runs out of time. */
  marks: Mark[];
}

/** Each request, with what it takes and what it yields. */
export interface Requests {
  dialects: { params: Record<string, never>; result: Dialect[] };
  /** If `input` is given, it is all that the program can read, and nobody is asked for more. */
  run: { params: Program & { files: EngineFile[]; input?: string }; result: RunResult };
  compare: {
    params: { files: EngineFile[]; programs: Program[]; input?: string };
    result: Comparison;
  };
  grade: { params: Assignment & { answer: { name: string; text: string } }; result: Grades };
  /** What each case should print. A `solution` among the files supplies what is missing. */
  expectations: { params: Assignment; result: Record<string, string> };
  /** Fails with the places that cannot be translated, if there are any. */
  translate: { params: Program & { files: EngineFile[] }; result: Translation };
  topics: { params: Record<string, never>; result: Topic[] };
  /** It fails for a program that has errors. */
  explain: { params: Program & { files: EngineFile[] }; result: Explanation };
  reference: { params: { dialect: string }; result: ReferenceSection[] };
  /** The text of `polysetl help QUERY`. */
  help: { params: { query: string; dialect?: string }; result: string };
  /** A SETLB deck in another notation. */
  convert: { params: { text: string; to: Notation; from?: Notation }; result: string };
  /** The signs that a source in this dialect and with this text may use. */
  signs: { params: { dialect: string; text: string; notation?: Notation }; result: Sign[] };
  /** The text of a file as an editor should show it. That of a binary file is null. */
  decode: { params: { file: EngineFile }; result: { text: string | null; encoding: string } };
  /** The dialect is null for what is no program, and the notation unless a SETLB sign tells it. */
  identify: {
    params: { path: string; text: string; dialect?: string };
    result: { dialect: string | null; notation: Notation | null };
  };
  /** The listings in a scanned document. */
  extract: { params: { text: string }; result: Listing[] };
  mend: { params: { text: string; dialect: string }; result: Mending };
  graph: { params: Subject; result: Graph };
  /** A SETLB value as the run-time library stores it, from its root word on. */
  words: { params: Subject; result: { value: string; words: StoredWord[] } };
}

export type Method = keyof Requests;
export type Params<M extends Method> = Requests[M]["params"];
export type Result<M extends Method> = Requests[M]["result"];

/** How a request that runs a program reaches its user. */
export interface Terminal {
  /** Is given text as it is printed, in pieces that grow when it comes fast. Diagnostics are not. */
  onOutput?: (text: string, stream: "output" | "error") => void;
  /** Yields a typed line without its line feed, or null for the end of the input. */
  onInput?: () => Promise<string | null>;
  /** Stops the work at once. A run or an entry then ends as "stopped"; other requests fail. */
  signal?: AbortSignal;
}

/** Why a request could not be carried out. A program's own errors are in its `Outcome` instead. */
export class EngineError extends Error {
  readonly diagnostics: Diagnostic[];

  constructor(message: string, diagnostics: Diagnostic[] = []) {
    super(message);
    this.name = "EngineError";
    this.diagnostics = diagnostics;
  }
}

/** What a line at the prompt led to. */
export interface PromptState extends Outcome {
  /** The dialect of the next line, which a command such as `:dialect` changes. */
  dialect: string;
  /** The entry is not complete, so nothing has run and the next line continues it. */
  needsMore: boolean;
}

/** A prompt, as in the terminal. Its definitions outlast a stop. It takes one call at a time. */
export interface Prompt {
  /** Takes a line of code or a command such as `:help`. The files are those that it may load. */
  enter(line: string, terminal?: Terminal, files?: EngineFile[]): Promise<PromptState>;
  /** Words that could replace `text` from the index `start` to its end. */
  complete(text: string): Promise<{ start: number; words: string[] }>;
  /** Forgets the lines of an entry that is not complete. */
  drop(): void;
  close(): void;
}

/** The folder that the language server's documents are in, so `a.stl` is `${ROOT_URI}a.stl`. */
export const ROOT_URI = "file:///project/";

/** The language server. Messages are JSON-RPC texts, without the headers of a byte stream. */
export interface LanguageServer {
  send(message: string): void;
  /** Replaces the files that the server finds on disk, for those that are not open documents. */
  setFiles(files: EngineFile[]): void;
  close(): void;
}

/** Requests may overlap, and none waits for a running program. */
export interface Engine {
  /** Fails with an `EngineError`. */
  request<M extends Method>(method: M, params: Params<M>, terminal?: Terminal): Promise<Result<M>>;
  openPrompt(dialect: string, options?: Options): Prompt;
  openLanguageServer(onMessage: (message: string) => void): LanguageServer;
  close(): void;
}

/** What `createEngine` in client.ts needs from the page, whose bundler knows where things are. */
export interface EngineParts {
  /** The bytes of polysetl.wasm. */
  wasm: Promise<ArrayBuffer | Uint8Array>;
  /** Starts a worker that runs worker.ts, bundled as a classic script. */
  startWorker: () => Worker;
}
