// A teacher's own exercise, in the form that a link and the saved draft hold. People keep links for
// years, so every released version must stay readable: tests/fixtures has a sample of each.
import { DEFAULT_DIALECT, dialectNamed, type Dialect } from "../../dialects.ts";
import { asObject, asString } from "../../workspace/format.ts";
import type { Exercise } from "./exercise.ts";

export const LINK_PREFIX = "#exercise=";
export const MOST_CASES = 50;

export interface SheetCase {
  input: string;
  /** Statements that run in place of the answer's own, or "". */
  driver: string;
  expected: string;
}

export interface Sheet {
  title: string;
  /** Markdown. */
  task: string;
  dialect: string;
  starter: string;
  cases: SheetCase[];
  /** A program in the sheet's dialect that judges every case, or "". */
  checker: string;
  /** The text of a settings file. */
  settings: string;
}

export const BLANK_CASE: SheetCase = { input: "", driver: "", expected: "" };

export const BLANK_SHEET: Sheet = {
  title: "",
  task: "",
  dialect: DEFAULT_DIALECT.name,
  starter: "",
  cases: [BLANK_CASE],
  checker: "",
  settings: "",
};

function readCase(data: unknown): SheetCase {
  const { input, driver, expected } = asObject(data);
  return { input: asString(input), driver: asString(driver), expected: asString(expected) };
}

export function readSheet(data: unknown): Sheet {
  const record = asObject(data);
  const sheet = {
    title: asString(record.title),
    task: asString(record.task),
    dialect: asString(record.dialect),
    starter: asString(record.starter).replace(/\r\n?/g, "\n"),
    cases: (record.cases as unknown[]).map(readCase),
    checker: asString(record.checker),
    settings: asString(record.settings),
  };
  if (!dialectNamed(sheet.dialect) || sheet.cases.length === 0 || sheet.cases.length > MOST_CASES) {
    throw new Error("an exercise lacks its dialect, or has a wrong number of cases");
  }
  return sheet;
}

export function dialectOf(sheet: Sheet): Dialect {
  return dialectNamed(sheet.dialect) as Dialect;
}

export function caseName(index: number): string {
  return `case${index + 1}`;
}

/** A field of a form seldom ends in a line feed, but a file does. */
function asLines(text: string): string {
  return text === "" ? "" : text.replace(/\n?$/, "\n");
}

/** The folder of cases that the `grade` command would take for this sheet. */
export function folderOf(sheet: Sheet): Record<string, string> {
  const { extension } = dialectOf(sheet);
  const folder: Record<string, string> = { "settings.toml": sheet.settings };
  sheet.cases.forEach(({ input, driver, expected }, index) => {
    const name = caseName(index);
    folder[`${name}.in`] = asLines(input);
    folder[`${name}.expected`] = asLines(expected);
    if (driver.trim() !== "") {
      folder[`${name}.driver${extension}`] = asLines(driver);
    }
    if (sheet.checker.trim() !== "") {
      folder[`${name}.checker${extension}`] = asLines(sheet.checker);
    }
  });
  return folder;
}

/** FNV-1a. It only keeps apart exercises that have one title, and guards no secret. */
function fingerprint(text: string): string {
  let hash = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(text)) {
    hash = Math.imul(hash ^ byte, 0x01000193);
  }
  return (hash >>> 0).toString(36);
}

/** The same sheet always has the same id, so opening its link again finds the student's work. */
export function exerciseOf(sheet: Sheet): Exercise {
  const { title, task, starter } = sheet;
  const words =
    title
      .slice(0, 24)
      .toLowerCase()
      .match(/[\p{L}\d]+/gu) ?? [];
  const id = [...words, fingerprint(JSON.stringify(sheet))].join("-");
  return { id, title, task, dialect: dialectOf(sheet), starter, cases: folderOf(sheet) };
}
