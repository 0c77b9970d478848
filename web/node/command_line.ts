import { existsSync, fstatSync } from "node:fs";
import makeRuntime from "polysetl-wasm";

import { EngineStack, type Host, instantiate, type Runtime } from "../engine/host.ts";
import { fromWindows, toWindows } from "./paths.ts";

export interface CommandHost extends Host {
  /** Only the main thread can do this. */
  changeFolder(path: string): void;
}

type Operation = (...values: unknown[]) => unknown;

/** Emscripten's operations on real files, and how many of each one's first arguments are paths. */
const PATH_COUNTS = {
  chdir: 1,
  chmod: 1,
  lookupPath: 1,
  mkdir: 1,
  open: 1,
  readdir: 1,
  readlink: 1,
  rename: 2,
  rmdir: 1,
  stat: 1,
  symlink: 2,
  truncate: 1,
  unlink: 1,
  utime: 1,
};

type OperationName = keyof typeof PATH_COUNTS | "close" | "cwd";

/** Emscripten passes each operation on a file straight to Node. This mends the few that need it. */
function adaptFiles(runtime: Runtime, host: CommandHost): void {
  const files = runtime.FS as unknown as Record<OperationName, Operation>;
  const { close, lookupPath, open } = files;
  // The module closes everything as it ends, but Node still needs the standard streams.
  files.close = (stream) => ((stream as { nfd: number }).nfd > 2 ? close(stream) : undefined);
  files.chdir = (path) => {
    // This reports a missing folder in the way that the module expects.
    lookupPath(`${String(path)}/.`);
    host.changeFolder(String(path));
  };
  // Emscripten would read a named pipe or a terminal at a position, which neither has.
  files.open = (...values) => {
    const stream = open(...values) as { nfd: number; seekable: boolean };
    const status = fstatSync(stream.nfd);
    stream.seekable = status.isFile() || status.isDirectory();
    return stream;
  };
  if (process.platform === "win32") {
    files.cwd = () => fromWindows(process.cwd());
    for (const [name, count] of Object.entries(PATH_COUNTS)) {
      const key = name as keyof typeof PATH_COUNTS;
      const operation = files[key];
      files[key] = (...values) =>
        operation(...values.map((value, at) => (at < count ? toWindows(String(value)) : value)));
    }
  }
}

/** On Windows, respells those of the command's own words that name files. */
function adaptWords(words: string[]): string[] {
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  const isWindowsPath = (word: string) => process.platform === "win32" && existsSync(word);
  return words.map((word, at) => (at < end && isWindowsPath(word) ? fromWindows(word) : word));
}

/** Runs cli/ in a new instance of the module, and yields the exit status. */
export async function runCommandLine(
  module: WebAssembly.Module,
  words: string[],
  host: CommandHost,
): Promise<number> {
  const runtime = await instantiate(makeRuntime, module, {
    host,
    stack: new EngineStack(),
    thisProgram: "polysetl",
    preRun: [({ ENV }: Runtime) => copyEnvironment(ENV)],
  });
  adaptFiles(runtime, host);
  return runtime.callMain(adaptWords(words));
}

function copyEnvironment(environment: Runtime["ENV"]): void {
  // Emscripten makes these up, unless they are given or set to undefined.
  for (const name of ["USER", "LOGNAME", "PATH", "PWD", "HOME", "LANG", "_"]) {
    environment[name] = undefined;
  }
  Object.assign(environment, process.env);
}
