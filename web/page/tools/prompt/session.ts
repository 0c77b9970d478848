// The prompt's state, which lasts while other tools are on the screen.
import { signal } from "@preact/signals";

import type { Prompt } from "../../../engine/protocol.ts";
import { DEFAULT_DIALECT } from "../../dialects.ts";
import { engine } from "../../engine.ts";
import { Task } from "../../ui/task.ts";
import { engineFiles } from "../../workspace/workspace.ts";

export const task = new Task();
export const dialect = signal(DEFAULT_DIALECT.name);
/** The lines so far of an entry that is not complete. */
export const openEntry = signal<readonly string[]>([]);
/** Earlier entries, each with all its lines, from the oldest on. */
export const history: string[] = [];

let prompt: Prompt | undefined;
/** The engine's prompt takes one call at a time, so what is typed ahead waits its turn. */
let lastTurn: Promise<unknown> = Promise.resolve();

function inTurn<T>(call: (prompt: Prompt) => Promise<T>): Promise<T> {
  const turn = lastTurn.then(() => call((prompt ??= engine.openPrompt(dialect.value))));
  // A failure is for the caller to report, and must not hold up the next turn.
  lastTurn = turn.catch(() => undefined);
  return turn;
}

export function promptText(): string {
  return `${openEntry.value.length > 0 ? ".".repeat(dialect.value.length) : dialect.value}> `;
}

/** Yields false if the user stopped it. */
async function enterLine(open: Prompt, line: string): Promise<boolean> {
  task.write("typed", `${promptText()}${line}\n`);
  const state = await task.perform((terminal) => open.enter(line, terminal, engineFiles()));
  const entry = [...openEntry.value, line];
  openEntry.value = state?.needsMore ? entry : [];
  const text = entry.join("\n");
  if (!state?.needsMore && text.trim() !== "" && text !== history.at(-1)) {
    history.push(text);
  }
  if (state) {
    dialect.value = state.dialect;
    task.report(state.diagnostics);
  }
  if (state?.ending === "stopped") {
    task.write("note", "Stopped.");
  }
  return state !== undefined && state.ending !== "stopped";
}

export function enter(text: string): Promise<void> {
  return inTurn(async (open) => {
    for (const line of text.split("\n")) {
      if (!(await enterLine(open, line))) {
        break;
      }
    }
  });
}

/** Has an effect only until the prompt is first used. */
export function suggestDialect(name: string): void {
  if (prompt === undefined) {
    dialect.value = name;
  }
}

export function complete(text: string): ReturnType<Prompt["complete"]> {
  return inTurn((open) => open.complete(text));
}

/** Stops the run, or else drops the entry, as Ctrl-C does in a terminal. */
export function interrupt(): void {
  if (task.isRunning.value) {
    task.stop();
  } else if (openEntry.value.length > 0) {
    prompt?.drop();
    openEntry.value = [];
    task.write("note", "The entry was dropped.");
  }
}

/** Forgets all that was defined. */
export function restart(): Promise<void> {
  task.stop();
  return inTurn((open) => {
    open.close();
    prompt = undefined;
    openEntry.value = [];
    task.clear();
    return Promise.resolve();
  });
}
