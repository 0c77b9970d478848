import "./words.css";

import { signal } from "@preact/signals";
import type { JSX } from "preact";

import type { Result } from "../../../engine/protocol.ts";
import { engine } from "../../engine.ts";
import { countOf, Introduction, Scroller } from "../../ui/controls.tsx";
import { Task } from "../../ui/task.ts";
import { Transcript } from "../../ui/transcript.tsx";
import { setting } from "../../workspace/settings.ts";
import { activeProgram } from "../../workspace/workspace.ts";
import { showManual } from "../manual/manual.tsx";
import { subjectAfter, SubjectForm, Suggestions } from "../subject.tsx";
import type { Tool } from "../tool.ts";
import { Word } from "./word.tsx";

const SAMPLES = ["5", "'ABC'", "2**70", "<1, 2.5>", "{<1,2,3>, 9}"];
const MOST_WORDS = 300;

const expression = setting("words.expression", "view");
const task = new Task();
const stored = signal<Result<"words"> | undefined>(undefined);

/** A sample stands alone, since the deck on the screen may be in another notation. */
function draw(subject: string): void {
  const deck = activeProgram.value;
  const usesDeck = deck?.dialect === "setlb" && !SAMPLES.includes(subject);
  const params = usesDeck ? subjectAfter(deck, subject) : { dialect: "setlb", expression: subject };
  expression.value = subject;
  stored.value = undefined;
  task.clear();
  void task.perform(async (terminal) => {
    stored.value = await engine.request("words", params, terminal);
  });
}

function Words({ value, words }: Result<"words">): JSX.Element {
  return (
    <figure>
      <figcaption>
        <code>{value}</code> takes {countOf(words.length, "word")}.
        {words.length > MOST_WORDS && ` These are the first ${MOST_WORDS}.`}
      </figcaption>
      <ol class="words">
        {words.slice(0, MOST_WORDS).map((word) => (
          <Word word={word} />
        ))}
      </ol>
    </figure>
  );
}

function WordsPanel(): JSX.Element {
  return (
    <>
      <SubjectForm
        label="A SETLB value"
        expression={expression}
        task={task}
        onDraw={() => draw(expression.value)}
      />
      <Scroller label="Words">
        {!stored.value && !task.isRunning.value && task.entries.value.length === 0 && (
          <Introduction title="A value in 60-bit words">
            <p>
              See how SETLB's run-time library laid out a value in the memory of the CDC 6600. Write
              an expression in SETLB, or try one of these. If a SETLB deck is on the screen, it runs
              first, and you can use its names.
            </p>
          </Introduction>
        )}
        <Suggestions expressions={SAMPLES} onPick={draw} />
        {stored.value ? <Words {...stored.value} /> : <Transcript task={task} />}
        <p class="note">
          The layout follows SETL Newsletter 73, and some details are ours.{" "}
          <button class="link" onClick={() => showManual("srtl.md")}>
            The manual says which
          </button>
          .
        </p>
      </Scroller>
    </>
  );
}

export const wordsTool: Tool = { id: "words", title: "Words", Panel: WordsPanel };
