import "./output.css";

import { signal } from "@preact/signals";
import type { JSX } from "preact";

import type { Ending, RunResult } from "../../../engine/protocol.ts";
import { markLines } from "../../editor/places.ts";
import { engine } from "../../engine.ts";
import { Choice, CODE_FIELD } from "../../ui/controls.tsx";
import { Task } from "../../ui/task.ts";
import { Console, StopButton } from "../../ui/transcript.tsx";
import { takeWrittenFile } from "../../workspace/transfer.ts";
import {
  activeProgram,
  engineFiles,
  engineInput,
  engineProgram,
  preparedInput,
  programArguments,
  setOrder,
} from "../../workspace/workspace.ts";
import { chosenTool, type Tool } from "../tool.ts";
import { Welcome } from "./welcome.tsx";

const ENDINGS: Record<Ending, string> = {
  finished: "Finished",
  error: "Ended with an error",
  "out-of-time": "Ran out of time",
  "out-of-memory": "Ran out of memory",
  "too-much-output": "Printed too much",
  refused: "Could not start",
  stopped: "Stopped",
};

const ORDERS = [
  { value: "", text: "The dialect's own" },
  { value: "insertion", text: "As inserted" },
  { value: "sorted", text: "Sorted, as in GNU SETL" },
  { value: "setl2", text: "As in the original SETL2" },
  { value: "random", text: "Random" },
];

const task = new Task();
/** How the last run ended. There is none before the first. */
const lastEnding = signal<string | undefined>(undefined);
const showsOptions = signal(false);

function describeEnding({ ending, status }: RunResult, seconds: number): string {
  const withStatus = ending === "finished" && status !== 0 ? ` with status ${status}` : "";
  return `${ENDINGS[ending]}${withStatus} · ${seconds.toFixed(2)} s`;
}

/** Runs the program that is on the screen, and shows its output. */
export async function runProgram(): Promise<void> {
  const program = activeProgram.value;
  if (!program) {
    throw new Error(
      "There is no program to run. Choose a dialect for this file, or open an example.",
    );
  }
  chosenTool.value = outputTool.id;
  lastEnding.value = "";
  markLines(outputTool.id, []);
  task.clear();
  const start = performance.now();
  const params = { ...engineProgram(program), files: engineFiles(), input: engineInput() };
  const result = await task.perform((terminal) => engine.request("run", params, terminal));
  if (result) {
    task.report(result.diagnostics);
    lastEnding.value = describeEnding(result, (performance.now() - start) / 1000);
    const errors = result.diagnostics.filter(({ severity }) => severity === "error");
    markLines(
      outputTool.id,
      errors.flatMap(({ place }) => (place ? [{ ...place, kind: "error" }] : [])),
    );
    for (const file of result.written) {
      task.write("note", `Wrote ${await takeWrittenFile(file)}.`);
    }
  }
}

function RunOptions(): JSX.Element {
  const order = setOrder.value;
  const isListed = ORDERS.some(({ value }) => value === order);
  return (
    <div class="run-options">
      <label class="field wide">
        Input, if you would rather not type it during the run
        <textarea
          {...CODE_FIELD}
          rows={3}
          value={preparedInput.value}
          onInput={(event) => (preparedInput.value = event.currentTarget.value)}
        />
      </label>
      <label class="field">
        Order of sets
        <Choice
          label="Order of sets"
          value={order}
          options={isListed ? ORDERS : [...ORDERS, { value: order, text: order }]}
          onChoose={(value) => (setOrder.value = value)}
        />
      </label>
      <label class="field">
        Arguments
        <input
          type="text"
          {...CODE_FIELD}
          value={programArguments.value}
          onInput={(event) => (programArguments.value = event.currentTarget.value)}
        />
      </label>
    </div>
  );
}

function OutputPanel(): JSX.Element {
  const activity = task.answer.value ? "Waiting for input" : "Running…";
  const optionsInUse = [preparedInput, setOrder, programArguments].filter(
    ({ value }) => value !== "",
  ).length;
  return (
    <>
      <div class="toolbar">
        <StopButton task={task} />
        <span class="status" role="status">
          {task.isRunning.value ? activity : lastEnding.value}
        </span>
        <button
          class="quiet"
          aria-expanded={showsOptions.value}
          onClick={() => (showsOptions.value = !showsOptions.value)}
        >
          Input and options{optionsInUse > 0 && <span class="count">{optionsInUse} set</span>}
        </button>
      </div>
      {showsOptions.value && <RunOptions />}
      {lastEnding.value === undefined ? <Welcome /> : <Console label="Output" task={task} />}
    </>
  );
}

export const outputTool: Tool = { id: "output", title: "Output", Panel: OutputPanel };
