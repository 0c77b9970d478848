// What the WebAssembly module asks of the JavaScript around it, in a page or under Node.
// platform/wasm/host.hpp is the same interface as C++ sees it.

/** The numbers are those of `HostSignal` in platform/wasm/host.hpp. */
export const Signal = { none: 0, alarm: 1, interrupt: 2 } as const;
export type Signal = (typeof Signal)[keyof typeof Signal];

/** Emscripten's values of `errno`, for the ways in which a standard stream can fail. */
export const Errno = {
  EBADF: 8,
  EFBIG: 22,
  EINTR: 27,
  EIO: 29,
  EISDIR: 31,
  ENOSPC: 51,
  EPIPE: 64,
} as const;

/** How the editing of a line ended. With `complete` it has only paused, since Tab was pressed. */
export const Edit = { line: 0, cancelled: 1, end: 2, complete: 3 } as const;

/** Both functions yield an `Edit`. See platform/line_editor.hpp for the parts of a completion. */
export interface HostLineEditor {
  /** The line, or the part before the cursor if that is to be completed. */
  text: string;
  read(prompt: string): number;
  complete(replaced: number, insertion: string, choices: string): number;
  remember(entry: string): void;
}

export interface Host {
  /** Waits for standard input. Yields a count of bytes, or a negated `Errno`. */
  read(into: Uint8Array): number;
  /** Writes all the bytes to descriptor 1 or 2. Yields their count, or a negated `Errno`. */
  write(descriptor: number, bytes: Uint8Array): number;
  /** Whether a read would return at once, after at most so long. A negative time has no end. */
  waitForInput(milliseconds: number): boolean;
  /** Zero if the descriptor is no terminal. */
  terminalWidth(descriptor: number): number;
  /** Makes `Signal.alarm` pending after so long. Zero cancels it. */
  setAlarm(seconds: number): void;
  /** Yields a pending signal, once. A running program calls this many times a second. */
  takeSignal(): Signal;
  /** Is shown each reading of a clock and each random seed, and yields what the program gets. */
  observe(value: number): number;
  /** Ends the work at once, and does not return. */
  exit(status: number): void;
  /** A host that has a terminal must have this. */
  lineEditor?: HostLineEditor;
  /** Whether `suspend` is to be called before the next `read`. */
  shouldSuspend?(): boolean;
  suspend?(): Promise<void>;
}

/** WebAssembly's integration with promises, which only some engines have. */
interface StackSwitching {
  Suspending: new (body: WebAssembly.ImportValue) => WebAssembly.ImportValue;
  promising: (body: unknown) => () => Promise<void>;
}

export const stackSwitching =
  "Suspending" in WebAssembly ? (WebAssembly as unknown as StackSwitching) : null;

/** The part of Emscripten's file system that we use. */
export interface FileSystem {
  chdir(path: string): void;
  cwd(): string;
  isDir(mode: number): boolean;
  isFile(mode: number): boolean;
  lstat(path: string): { mode: number };
  mkdirTree(path: string): void;
  readdir(path: string): string[];
  readFile(path: string): Uint8Array;
  unlink(path: string): void;
  writeFile(path: string, content: string | Uint8Array): void;
}

/** What Emscripten's generated script makes of the module. */
export interface Runtime {
  /** The module finds its host here, so it may be replaced between calls. */
  host: Host;
  FS: FileSystem;
  ENV: Record<string, string | undefined>;
  callMain(words: string[]): number;
}

export type MakeRuntime = (settings: object) => Promise<Runtime>;

/** Passing these as arguments takes 128 KB of the engine's stack. */
const STACK_PROBE = new Array<number>(16384).fill(0);

/**
 * Calls of WebAssembly functions use the engine's own stack, which the module cannot see, and whose
 * overflow it cannot catch. So deep recursion asks here at intervals. See platform/wasm/stack.cpp.
 */
export class EngineStack {
  /** How many fresh stacks are in use. Each is entered from JavaScript, and so cannot suspend. */
  depth = 0;
  private enterFresh: (() => Promise<void>) | null = null;

  connect(exports: WebAssembly.Exports): void {
    this.enterFresh = stackSwitching?.promising(exports.polysetl_continue_on_fresh_stack) ?? null;
  }

  hasRoom(): boolean {
    try {
      Reflect.apply(() => {}, undefined, STACK_PROBE);
      return true;
    } catch {
      return false;
    }
  }

  canSwitch(): boolean {
    return this.enterFresh !== null;
  }

  /** A function that may suspend gets a new stack. This one never does, so it ends at once. */
  switch(): void {
    this.depth++;
    // The module notices for itself that the work did not end.
    this.enterFresh?.().catch(() => {});
    this.depth--;
  }
}

export interface Instance extends Runtime {
  exports: WebAssembly.Exports;
}

/** `settings` are added to those of Emscripten's script. */
export async function instantiate(
  makeRuntime: MakeRuntime,
  module: WebAssembly.Module,
  settings: { host: Host; stack: EngineStack } & Record<string, unknown>,
): Promise<Instance> {
  let exports: WebAssembly.Exports = {};
  const runtime = await new Promise<Runtime>((resolve, reject) => {
    const instantiateWasm = (
      imports: { env: WebAssembly.ModuleImports },
      receive: (instance: WebAssembly.Instance) => void,
    ) => {
      if (stackSwitching && imports.env.host_suspend) {
        imports.env.host_suspend = new stackSwitching.Suspending(imports.env.host_suspend);
      }
      WebAssembly.instantiate(module, imports)
        .then((instance) => {
          exports = instance.exports;
          settings.stack.connect(exports);
          receive(instance);
        })
        .catch(reject);
    };
    // Without `locateFile`, the script would look for the module beside a URL that it may not have.
    makeRuntime({ ...settings, instantiateWasm, locateFile: String }).then(resolve, reject);
  });
  return Object.assign(runtime, { exports });
}
