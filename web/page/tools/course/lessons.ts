// The lessons are the project's course folder, taken in as it stands when the page is built.
import { dialectByExtension, type Dialect } from "../../dialects.ts";
import { stemOf } from "../../workspace/file.ts";
import type { ManualPage } from "../manual/pages.ts";
import { Attempt, type Exercise } from "./exercise.ts";

type Folder = Record<string, string>;

export interface Lesson {
  /** The name of its folder. Links name a lesson by this. */
  id: string;
  number: number;
  page: ManualPage;
  attempts: Attempt[];
}

function inside(folder: Folder, name: string): Folder {
  const entries = Object.entries(folder).filter(([path]) => path.startsWith(`${name}/`));
  return Object.fromEntries(entries.map(([path, text]) => [path.slice(name.length + 1), text]));
}

function foldersIn(folder: Folder): string[] {
  return [
    ...new Set(Object.keys(folder).flatMap((path) => /^[^/]+(?=\/)/.exec(path) ?? [])),
  ].sort();
}

const COURSE = inside(
  import.meta.glob<string>("../../../../course/**/*", {
    query: "?raw",
    import: "default",
    eager: true,
  }),
  "../../../../course",
);

function titleOf(markdown: string): string {
  return /^# (.*)/.exec(markdown)?.[1] ?? "";
}

/** Its path is given from the manual's folder, so that its links into the manual lead there. */
function pageAt(path: string): ManualPage {
  const text = COURSE[path] ?? "";
  return { path: `../course/${path}`, title: titleOf(text), text };
}

function readExercise(id: string, folder: Folder): Exercise {
  const task = folder["task.md"] ?? "";
  const starterName = Object.keys(folder).find((name) => stemOf(name) === "starter") ?? "";
  const dialect = dialectByExtension(starterName) as Dialect;
  return {
    id,
    title: titleOf(task),
    task: task.replace(/^.*\n/, ""),
    dialect,
    starter: folder[starterName] ?? "",
    cases: inside(folder, "cases"),
    solution: folder[`solution${dialect.extension}`],
  };
}

function readLesson(id: string, index: number): Lesson {
  const folder = inside(COURSE, id);
  // The number before an exercise's name only sorts it, so saved work does not depend on that.
  const attempts = foldersIn(folder).map(
    (name) => new Attempt(readExercise(name.replace(/^\d+/, "course"), inside(folder, name))),
  );
  return { id, number: index + 1, page: pageAt(`${id}/lesson.md`), attempts };
}

export const LESSONS: readonly Lesson[] = foldersIn(COURSE).map(readLesson);
export const HISTORY = pageAt("history.md");
