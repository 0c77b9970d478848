import type { EngineFile, Notation } from "../../engine/protocol.ts";

/** A file of the user's. It is never changed in place, so a new object means new contents. */
export interface WorkFile {
  /** Lasts through renaming. Files sort by it in the order in which they were made. */
  readonly id: string;
  readonly name: string;
  /** What the editor shows. A binary file has none. */
  readonly text?: string;
  /**
   * The file as it was opened, if that is not just its text in UTF-8. A program sees these bytes,
   * as it would on disk, until the text is edited.
   */
  readonly original?: { readonly bytes: Uint8Array; readonly encoding: string };
  /** A file of data has none. */
  readonly dialect?: string;
  /** The notation chosen for a SETLB deck. It counts while no sign in the deck tells. */
  readonly notation?: Notation;
  /** The name of the example that this file is, until it is edited. */
  readonly example?: string;
}

export type NewFile = Omit<WorkFile, "id">;
export type ProgramFile = WorkFile & { readonly text: string; readonly dialect: string };

export function isProgram(file: WorkFile | undefined): file is ProgramFile {
  return file?.text !== undefined && file.dialect !== undefined;
}

export function toEngineFile(file: WorkFile): EngineFile {
  return { path: file.name, content: file.original?.bytes ?? file.text ?? "" };
}

let lastTime = 0;

/** The random part keeps apart the files that two tabs make in one millisecond. */
export function newId(): string {
  lastTime = Math.max(Date.now(), lastTime + 1);
  return `${lastTime}-${Math.random().toString(36).slice(2, 8)}`;
}

export function stemOf(name: string): string {
  return name.replace(/(?<=[^/])\.[^./]*$/, "");
}

/** The name, with a number added if one of the files has it already. */
export function unusedName(name: string, files: readonly WorkFile[]): string {
  const stem = stemOf(name);
  let candidate = name;
  for (let number = 2; files.some((file) => file.name === candidate); ++number) {
    candidate = `${stem}-${number}${name.slice(stem.length)}`;
  }
  return candidate;
}

/** Says why a file cannot have this name, if it cannot. */
export function faultInName(name: string): string | undefined {
  const longestName = 200;
  if (name.split("/").some((part) => ["", ".", ".."].includes(part))) {
    return "A name needs some letters, and cannot lead out of the folder.";
  }
  if (/[\p{Cc}\p{Cs}\\]/u.test(name)) {
    return "A name cannot hold a backslash or a control character.";
  }
  return name.length > longestName ? `A name has at most ${longestName} characters.` : undefined;
}
