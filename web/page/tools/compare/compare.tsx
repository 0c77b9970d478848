import "./compare.css";

import { computed, signal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";

import type { Comparison, Topic } from "../../../engine/protocol.ts";
import { dialectNamed, DIALECTS } from "../../dialects.ts";
import { Editor } from "../../editor/editor.tsx";
import { markLines } from "../../editor/places.ts";
import { engine } from "../../engine.ts";
import { openExample, versionsOf } from "../../examples/examples.ts";
import { Choice, Introduction, Scroller } from "../../ui/controls.tsx";
import { Markdown } from "../../ui/markdown.tsx";
import { inBackground } from "../../ui/notices.ts";
import { Task } from "../../ui/task.ts";
import { StopButton, Transcript } from "../../ui/transcript.tsx";
import { isProgram, stemOf, type NewFile, type WorkFile } from "../../workspace/file.ts";
import { setting } from "../../workspace/settings.ts";
import {
  activeFile,
  activeProgram,
  addFile,
  engineFiles,
  engineInput,
  engineProgram,
  fileNamed,
  files,
} from "../../workspace/workspace.ts";
import { showManual } from "../manual/manual.tsx";
import type { Tool } from "../tool.ts";
import { ComparisonReport, differingLines } from "./comparison.tsx";

const otherName = setting("compare.other", "view");
const task = new Task();
const topics = signal<readonly Topic[]>([]);
/** The last comparison, with the files as they were when it was made. */
const last = signal<{ comparison: Comparison; pair: readonly WorkFile[] } | undefined>(undefined);

/** The file that was chosen, or else one with the same name in another dialect. */
const otherFile = computed(() => {
  const others = files.value.filter(isProgram).filter((file) => file !== activeProgram.value);
  const stem = stemOf(activeProgram.value?.name ?? "");
  return (
    others.find(({ name }) => name === otherName.value) ??
    others.find(({ name }) => stemOf(name) === stem)
  );
});

async function compare(): Promise<void> {
  const pair = [activeProgram.value, otherFile.value].filter(isProgram);
  if (pair.length < 2) {
    throw new Error("Choose a second program to compare this one with.");
  }
  task.clear();
  last.value = undefined;
  const params = {
    files: engineFiles(),
    programs: pair.map(engineProgram),
    input: engineInput() ?? "",
  };
  const comparison = await task.perform((terminal) => engine.request("compare", params, terminal));
  last.value = comparison && { comparison, pair };
}

/** What the program could be compared with: the user's files, its versions, or a new file. */
function candidatesFor(program: WorkFile): { text: string; file: NewFile }[] {
  const isFree = ({ name }: NewFile): boolean => !fileNamed(name);
  const versions = versionsOf(program).filter(isFree);
  const empty = DIALECTS.map(({ name, extension }) => ({
    name: stemOf(program.name) + extension,
    text: "",
    dialect: name,
  })).filter((file) => isFree(file) && !versions.some(({ name }) => name === file.name));
  const titleOf = (file: NewFile): string => dialectNamed(file.dialect)?.title ?? "";
  return [
    ...files.value
      .filter((file) => isProgram(file) && file !== program)
      .map((file) => ({ text: file.name, file })),
    ...versions.map((file) => ({ text: `This example in ${titleOf(file)}`, file })),
    ...empty.map((file) => ({ text: `A new file in ${titleOf(file)}`, file })),
  ];
}

function openTopic({ name, examples }: Topic): void {
  const versions = examples.map(({ dialect, code }) => ({
    name: name + (dialectNamed(dialect)?.extension ?? ""),
    text: code,
    dialect,
    example: `topic ${name}`,
  }));
  const [first, ...others] = versions;
  if (first) {
    otherName.value = openExample(first, ...others).at(-1)?.name ?? "";
    inBackground(compare());
  }
}

function MarksNote(): JSX.Element {
  return (
    <p class="note">
      A mark in brackets gives the evidence for a rule.{" "}
      <button class="link" onClick={() => showManual("dialects.md")}>
        The manual has the key
      </button>
      .
    </p>
  );
}

function Topics(): JSX.Element {
  return (
    <dl class="topics">
      {topics.value.map((topic) => (
        <div>
          <dt>
            <button class="link" onClick={() => openTopic(topic)}>
              {topic.title}
            </button>
          </dt>
          <dd>
            <Markdown text={topic.text} />
          </dd>
        </div>
      ))}
    </dl>
  );
}

function ComparePanel(): JSX.Element {
  useEffect(
    () => inBackground(engine.request("topics", {}).then((all) => (topics.value = all))),
    [],
  );
  const other = otherFile.value;
  const candidates = activeProgram.value ? candidatesFor(activeProgram.value) : [];
  const options = candidates.map(({ text, file }) => ({ value: file.name, text }));
  const choose = (name: string): void => {
    const file = candidates.find((each) => each.file.name === name)?.file;
    otherName.value = file && !fileNamed(name) ? addFile(file).name : name;
  };
  return (
    <>
      <div class="toolbar">
        <button disabled={!other} onClick={() => inBackground(compare())}>
          Compare
        </button>
        <Choice
          label="Compare with"
          value={other?.name ?? ""}
          options={other ? options : [{ value: "", text: "Compare with…" }, ...options]}
          onChoose={choose}
        />
        <span class="status" role="status">
          {task.isRunning.value && "Comparing…"}
        </span>
        <StopButton task={task} />
      </div>
      {other && other !== activeFile.value ? (
        <Editor file={other} />
      ) : (
        <Scroller label="About comparing">
          <Introduction title="Two dialects, side by side">
            <p>
              Choose a second program above. Both run on the same input, and their outputs are
              compared by value, so <code>≤1 2≥</code> agrees with <code>{"{2, 1}"}</code>. Or start
              from one of the ways in which the dialects differ:
            </p>
            <MarksNote />
            <Topics />
          </Introduction>
        </Scroller>
      )}
    </>
  );
}

function CompareFooter(): JSX.Element | null {
  const shown = [activeProgram.value, otherFile.value];
  const isAboutShown = last.value?.pair.every(({ id }, side) => id === shown[side]?.id);
  const comparison = isAboutShown ? last.value?.comparison : undefined;
  const isCurrent = last.value?.pair.every(({ text }, side) => text === shown[side]?.text);
  useEffect(() => {
    markLines(compareTool.id, comparison && isCurrent ? differingLines(comparison) : []);
    return () => markLines(compareTool.id, []);
  }, [comparison, isCurrent]);
  const topic = topics.value.find(({ name }) => activeProgram.value?.example === `topic ${name}`);
  return otherFile.value ? (
    <section class="tool-footer" aria-label="Comparison" tabIndex={0}>
      <Transcript task={task} />
      <div aria-live="polite">
        {comparison ? (
          <ComparisonReport comparison={comparison} />
        ) : (
          <p class="note">Press Compare to run both programs.</p>
        )}
      </div>
      {comparison && !isCurrent && (
        <p class="note">A program has changed since. Compare them again.</p>
      )}
      {topic && (
        <div class="prose">
          <Markdown text={`**${topic.title}.** ${topic.text}`} />
          <MarksNote />
        </div>
      )}
      <details>
        <summary>How the dialects differ</summary>
        <div class="prose">
          <Topics />
        </div>
      </details>
    </section>
  ) : null;
}

export const compareTool: Tool = {
  id: "compare",
  title: "Compare",
  Panel: ComparePanel,
  Footer: CompareFooter,
  run: () => inBackground(compare()),
};
