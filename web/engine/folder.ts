import type { FileSystem } from "./host.ts";
import { type EngineFile, EngineError, ROOT_URI, type RunResult } from "./protocol.ts";

const ROOT = new URL(ROOT_URI).pathname;

function haveSameBytes(left: Uint8Array | undefined, right: Uint8Array): boolean {
  return left?.length === right.length && left.every((byte, index) => byte === right[index]);
}

/** The folder in which requests are carried out. It is in the worker's memory. */
export class Folder {
  private readonly system: FileSystem;
  /** What the page last gave for each path. */
  private given = new Map<string, Uint8Array>();

  constructor(system: FileSystem) {
    this.system = system;
    system.mkdirTree(ROOT);
    system.chdir(ROOT);
  }

  /** What a program wrote stays, unless the page has since changed or removed the same file. */
  fill(files: EngineFile[]): void {
    const wanted = new Map<string, Uint8Array>();
    for (const { path, content } of files) {
      wanted.set(path, typeof content === "string" ? new TextEncoder().encode(content) : content);
    }
    const present = new Set(this.paths());
    for (const path of this.given.keys()) {
      if (!wanted.has(path) && present.has(path)) {
        this.system.unlink(ROOT + path);
      }
    }
    const earlier = this.given;
    this.given = wanted;
    for (const [path, bytes] of wanted) {
      if (!haveSameBytes(earlier.get(path), bytes)) {
        this.put(path, bytes);
      }
    }
  }

  written(): RunResult["written"] {
    return this.paths()
      .map((path) => ({ path, content: this.system.readFile(ROOT + path) }))
      .filter(({ path, content }) => !haveSameBytes(this.given.get(path), content));
  }

  private put(path: string, bytes: Uint8Array): void {
    const parts = path.split("/");
    if (parts.some((part) => ["", ".", ".."].includes(part))) {
      throw new EngineError(`"${path}" is not the name of a file inside the program's folder`);
    }
    try {
      this.system.mkdirTree(ROOT + parts.slice(0, -1).join("/"));
      this.system.writeFile(ROOT + path, bytes);
    } catch {
      throw new EngineError(`cannot make the file "${path}"; has a folder the same name?`);
    }
  }

  private paths(folder = ""): string[] {
    const names = this.system.readdir(ROOT + folder).filter((name) => !/^\.\.?$/.test(name));
    return names.flatMap((name) => {
      const path = folder + name;
      const { mode } = this.system.lstat(ROOT + path);
      if (this.system.isDir(mode)) {
        return this.paths(`${path}/`);
      }
      return this.system.isFile(mode) ? [path] : [];
    });
  }
}
