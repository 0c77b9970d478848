// The exercise that a teacher is writing. It is saved at each change, and no link replaces it
// unless the teacher asks.
import { computed } from "@preact/signals";

import type { Terminal } from "../../../engine/protocol.ts";
import { engine } from "../../engine.ts";
import { notify } from "../../ui/notices.ts";
import { packLink } from "../../workspace/link.ts";
import { pageAddress } from "../../workspace/session.ts";
import { setting } from "../../workspace/settings.ts";
import { activeProgram } from "../../workspace/workspace.ts";
import {
  BLANK_SHEET,
  caseName,
  dialectOf,
  folderOf,
  LINK_PREFIX,
  readSheet,
  type Sheet,
} from "./sheet.ts";

const saved = setting("course.draft", "personal", JSON.stringify(BLANK_SHEET));

export const draft = computed(() => {
  try {
    return readSheet(JSON.parse(saved.value));
  } catch {
    return undefined;
  }
});

export function changeDraft(changes: Partial<Sheet>): void {
  saved.value = JSON.stringify({ ...(draft.value ?? BLANK_SHEET), ...changes });
}

/** For a change that drops what the teacher typed. Nobody is asked first, but it can be undone. */
export function replaceInDraft(changes: Partial<Sheet>, notice: string): void {
  const before = saved.value;
  changeDraft(changes);
  if (saved.value !== before && before !== JSON.stringify(BLANK_SHEET)) {
    notify(notice, { label: "Undo", perform: () => (saved.value = before) });
  }
}

/** Takes each case's right output from the program in the editor, which stays out of the link. */
export async function fillInOutputs(sheet: Sheet, terminal: Terminal): Promise<void> {
  const solution = activeProgram.value;
  const { name: dialect, title, extension } = dialectOf(sheet);
  if (solution?.dialect !== dialect) {
    throw new Error(`Put your solution in the editor first, as a program in ${title}.`);
  }
  const given = Object.entries(folderOf(sheet)).filter(([name]) => !name.endsWith(".expected"));
  const cases = { ...Object.fromEntries(given), [`solution${extension}`]: solution.text };
  const outputs = await engine.request("expectations", { cases, dialect }, terminal);
  if (draft.value !== sheet) {
    throw new Error("The exercise changed while your solution ran. Fill in the outputs again.");
  }
  const filled = sheet.cases.map((each, index) => ({
    ...each,
    expected: outputs[caseName(index)] ?? "",
  }));
  replaceInDraft({ cases: filled }, `The right outputs are now those of ${solution.name}.`);
}

/** The judge reads the exercise first, so that the teacher meets its faults and the class does not. */
export async function makeLink(sheet: Sheet, terminal: Terminal): Promise<string> {
  if (sheet.title.trim() === "") {
    throw new Error("Give the exercise a title.");
  }
  if (sheet.checker.trim() === "" && sheet.cases.every(({ expected }) => expected.trim() === "")) {
    throw new Error("No case has a right output yet, so an empty program would pass.");
  }
  const assignment = { cases: folderOf(sheet), dialect: sheet.dialect };
  await engine.request("expectations", assignment, terminal);
  return pageAddress() + (await packLink(LINK_PREFIX, sheet));
}
