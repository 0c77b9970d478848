// The programs that the page offers: one that welcomes a reader to each dialect, and the corpus.
import { batch } from "@preact/signals";

import { DEFAULT_DIALECT, dialectByExtension, type Dialect } from "../dialects.ts";
import {
  stemOf,
  unusedName,
  type NewFile,
  type ProgramFile,
  type WorkFile,
} from "../workspace/file.ts";
import { activeFile, ensureFile, files, showFile, updateFile } from "../workspace/workspace.ts";

export interface Example {
  /** The same for the versions of one program in several dialects. */
  name: string;
  folder: string;
  title: string;
  summary: string;
  versions: NewFile[];
  /** The other files that it uses. */
  companions: NewFile[];
}

const texts = import.meta.glob<string>(["./welcome/*", "../../../corpus/*/*"], {
  query: "?raw",
  import: "default",
  eager: true,
});

/** The corpus says in comments what each program should print, for the tests. */
function withoutExpectations(text: string): string {
  return text.replace(/ *(--|\$|\/?\*) expect:.*/g, "").trimEnd() + "\n";
}

/** The first sentence of the comment with which a program opens. */
function firstSentence(text: string): string {
  const prose = text.replace(/^\s*(--|\$|\/?\*)/gm, "").replace(/\s+/g, " ");
  return /^.*?\.(?= |$)/.exec(prose)?.[0].trim() ?? "";
}

function gatherExamples(): Example[] {
  const sources = Object.entries(texts).map(([path, text]) => {
    const [folder = "", name = ""] = path.split("/").slice(-2);
    const dialect = dialectByExtension(name)?.name;
    return { folder, name, dialect, text: withoutExpectations(text) };
  });
  const found = new Map<string, Example>();
  for (const { folder, ...file } of sources.filter((source) => source.dialect !== undefined)) {
    // A folder with a main program is one example.
    const isProject = sources.some(
      (each) => each.folder === folder && stemOf(each.name) === "main",
    );
    const name = isProject ? folder : stemOf(file.name);
    const title = name.replaceAll("-", " ").replace(/^./, (letter) => letter.toUpperCase());
    const example = found.get(name) ?? {
      name,
      folder,
      title,
      summary: "",
      versions: [],
      companions: [],
    };
    found.set(name, example);
    const isCompanion = isProject && stemOf(file.name) !== "main";
    (isCompanion ? example.companions : example.versions).push({ ...file, example: name });
    if (!isCompanion && (example.summary === "" || file.dialect === DEFAULT_DIALECT.name)) {
      example.summary = firstSentence(file.text);
    }
  }
  return [...found.values()];
}

export const EXAMPLES: readonly Example[] = gatherExamples();

/** The versions of the example that a file is, or that it was made from. */
export function versionsOf(file: WorkFile): NewFile[] {
  return EXAMPLES.find(({ name }) => name === (file.example ?? stemOf(file.name)))?.versions ?? [];
}

export function welcomeIn(dialect: Dialect): NewFile {
  const welcome = EXAMPLES.find(({ name }) => name === "welcome");
  return welcome?.versions.find((version) => version.dialect === dialect.name) as NewFile;
}

export const welcomeFile = welcomeIn(DEFAULT_DIALECT);

/**
 * Shows the first of some files. They take the place of examples that were never edited, so that
 * looking through the examples does not leave a row of tabs behind.
 */
export function openExample(shown: NewFile, ...others: NewFile[]): WorkFile[] {
  return batch(() => {
    files.value = files.value.filter((file) => file.example === undefined);
    const opened = [shown, ...others].map(ensureFile);
    showFile(opened[0]?.name ?? "");
    return opened;
  });
}

/** An example gives way to its version in that dialect. The user's own text stays as it is. */
export function changeDialect(dialect: Dialect | undefined): void {
  const file = activeFile.value as ProgramFile;
  if (dialect && file.example !== undefined) {
    openExample(
      versionsOf(file).find((each) => each.dialect === dialect.name) ?? welcomeIn(dialect),
    );
    return;
  }
  const others = files.value.filter((each) => each !== file);
  const isRenamed = dialect && dialectByExtension(file.name);
  const name = isRenamed ? unusedName(stemOf(file.name) + dialect.extension, others) : file.name;
  updateFile(file.id, { name, dialect: dialect?.name, example: undefined });
}
