// An exercise, and what the student has done about it. The answer is an ordinary file of the
// workspace, so it is saved, edited and run like any other.
import { signal, type Signal } from "@preact/signals";

import type { Grades } from "../../../engine/protocol.ts";
import type { Dialect } from "../../dialects.ts";
import { reveal } from "../../editor/places.ts";
import { engine } from "../../engine.ts";
import { openExample } from "../../examples/examples.ts";
import { Task } from "../../ui/task.ts";
import { isProgram, stemOf, type ProgramFile } from "../../workspace/file.ts";
import { setting } from "../../workspace/settings.ts";
import { files } from "../../workspace/workspace.ts";

export interface Exercise {
  /** Saved progress and the answer's file are named by this, so it never changes. */
  id: string;
  title: string;
  /** Markdown. */
  task: string;
  dialect: Dialect;
  starter: string;
  /** The text of each file in its folder of cases, by name. */
  cases: Record<string, string>;
  solution?: string;
}

export class Attempt {
  readonly exercise: Exercise;
  /** Is "", "tried" or "passed". A pass is kept, whatever becomes of the answer. */
  readonly progress: Signal<string>;
  readonly task = new Task();
  /** The last check, with the text that it was of. */
  readonly checked = signal<{ text: string; grades: Grades } | undefined>(undefined);

  constructor(exercise: Exercise) {
    this.exercise = exercise;
    this.progress = setting(`course.progress.${exercise.id}`, "personal");
  }

  hasPassed(): boolean {
    return this.progress.value === "passed";
  }

  answer(): ProgramFile | undefined {
    return files.value.filter(isProgram).find(({ name }) => stemOf(name) === this.exercise.id);
  }

  /** Puts the cursor in the answer, which is made from the starter only if there is none. */
  write(): void {
    const { id, dialect, starter } = this.exercise;
    const fresh = { name: id + dialect.extension, text: starter, dialect: dialect.name };
    const answer = this.answer() ?? openExample({ ...fresh, example: "course" })[0];
    reveal({ file: answer?.name ?? "", line: 1, column: 1 });
  }

  async check({ name, text }: ProgramFile): Promise<void> {
    const { cases, dialect } = this.exercise;
    this.checked.value = undefined;
    this.task.clear();
    const grades = await this.task.perform((terminal) =>
      engine.request("grade", { cases, dialect: dialect.name, answer: { name, text } }, terminal),
    );
    if (grades) {
      this.checked.value = { text, grades };
      const passes = this.hasPassed() || countPasses(grades) === grades.caseCount;
      this.progress.value = passes ? "passed" : "tried";
    }
  }
}

export function countPasses({ marks }: Grades): number {
  return marks.filter(({ verdict }) => verdict === "pass").length;
}
