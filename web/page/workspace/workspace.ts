// The user's files, and which of them is on the screen.
import { batch, computed, signal } from "@preact/signals";

import type { EngineFile, Options, Program } from "../../engine/protocol.ts";
import { DEFAULT_DIALECT, dialectByExtension, type Dialect } from "../dialects.ts";
import { notify } from "../ui/notices.ts";
import {
  isProgram,
  newId,
  toEngineFile,
  unusedName,
  type NewFile,
  type ProgramFile,
  type WorkFile,
} from "./file.ts";
import { setting } from "./settings.ts";

export const files = signal<readonly WorkFile[]>([]);

const activeName = setting("file", "view");
const lastProgramName = signal("");

export function fileNamed(name: string): WorkFile | undefined {
  return files.value.find((file) => file.name === name);
}

export function fileWithId(id: string): WorkFile | undefined {
  return files.value.find((file) => file.id === id);
}

export const activeFile = computed(() => fileNamed(activeName.value) ?? files.value[0]);

/** The file that Run means. While a file of data is on the screen, it is the program shown last. */
export const activeProgram = computed(() =>
  [activeFile.value, fileNamed(lastProgramName.value), ...files.value].find(isProgram),
);

/** What every run reads. If it is empty, the user is asked for each line. */
export const preparedInput = setting("input", "work");
/** Empty for the dialect's own order. */
export const setOrder = setting("order", "work");
export const programArguments = setting("arguments", "work");

export function showFile(name: string): void {
  batch(() => {
    lastProgramName.value = activeProgram.value?.name ?? "";
    activeName.value = name;
  });
}

/** Yields the file, whose name has a number added if another had it. */
export function addFile(file: NewFile): WorkFile {
  const added = { ...file, id: newId(), name: unusedName(file.name, files.value) };
  files.value = [...files.value, added];
  return added;
}

/** Adds a file, unless the same one is there already. */
export function ensureFile(file: NewFile): WorkFile {
  const present = fileNamed(file.name);
  const isSame = present && file.text !== undefined && present.text === file.text;
  return isSame && !present.original && !file.original ? present : addFile(file);
}

export function addEmptyFile({ name, extension }: Dialect = DEFAULT_DIALECT): void {
  showFile(addFile({ name: `untitled${extension}`, text: "", dialect: name }).name);
}

export function updateFile(id: string, changes: Partial<NewFile>): void {
  batch(() => {
    if (changes.name !== undefined && activeFile.value?.id === id) {
      activeName.value = changes.name;
    }
    files.value = files.value.map((file) => (file.id === id ? { ...file, ...changes } : file));
  });
}

export function editFile(id: string, text: string): void {
  updateFile(id, { text, original: undefined, example: undefined });
}

/** The user is not asked first, but can undo it. */
export function removeFile(file: WorkFile): void {
  const at = files.value.indexOf(file);
  const neighbour = files.value[at + 1] ?? files.value[at - 1];
  batch(() => {
    files.value = files.value.filter((each) => each !== file);
    if (neighbour) {
      showFile(neighbour.name);
    } else {
      addEmptyFile();
    }
  });
  if (file.example === undefined && file.text !== "") {
    notify(`Deleted ${file.name}.`, { label: "Undo", perform: () => showFile(addFile(file).name) });
  }
}

export function engineFiles(): EngineFile[] {
  return files.value.map(toEngineFile);
}

/** The prepared input as a program reads it, or nothing if the user is to be asked. */
export function engineInput(): string | undefined {
  return preparedInput.value === "" ? undefined : preparedInput.value.replace(/\n?$/, "\n");
}

export function engineOptions(): Options {
  return {
    order: setOrder.value || undefined,
    arguments: programArguments.value.split(/\s+/).filter((word) => word !== ""),
    outputBytes: 64 * 1024 * 1024,
  };
}

/**
 * The dialect is named only where the extension does not imply it. The engine then chooses between
 * SETL and SETL2 by the content, as it does in the editor and on the command line.
 */
export function engineProgram(file: ProgramFile): Program {
  const dialect = dialectByExtension(file.name)?.name === file.dialect ? undefined : file.dialect;
  return { sources: [file.name], options: { ...engineOptions(), dialect } };
}
