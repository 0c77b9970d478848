import type { JSX } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";

import type { Grades, Mark, Verdict } from "../../../engine/protocol.ts";
import { ColouredCode } from "../../editor/coloured-code.tsx";
import { countOf } from "../../ui/controls.tsx";
import { Report, StopButton, Transcript } from "../../ui/transcript.tsx";
import { renderPage } from "../manual/manual.tsx";
import { countPasses, type Attempt, type Exercise } from "./exercise.ts";

const VERDICTS: Record<Verdict, string> = {
  pass: "passed",
  wrong: "wrong",
  error: "ended in an error",
  time: "ran out of time",
  memory: "ran out of memory",
  output: "printed too much",
  refused: "tried something that is not allowed",
};

export function Progress({ attempts }: { attempts: readonly Attempt[] }): JSX.Element | null {
  const passes = attempts.filter((attempt) => attempt.hasPassed()).length;
  if (passes === attempts.length) {
    return <span class="progress passed">Passed</span>;
  }
  return attempts.some(({ progress }) => progress.value !== "") ? (
    <span class="progress">{passes > 0 ? `${passes} of ${attempts.length} passed` : "Tried"}</span>
  ) : null;
}

function Listing({ label, text }: { label: string; text?: string }): JSX.Element | null {
  return text ? (
    <div class="listing">
      <span class="aside">{label}</span>
      <pre tabIndex={0}>{text.trimEnd()}</pre>
    </div>
  ) : null;
}

function CaseListings({ exercise, name }: { exercise: Exercise; name: string }): JSX.Element {
  const { cases, dialect } = exercise;
  return (
    <>
      <Listing
        label="In place of your statements"
        text={cases[`${name}.driver${dialect.extension}`]}
      />
      <Listing label="Input" text={cases[`${name}.in`]} />
      <Listing label="A right output" text={cases[`${name}.expected`]} />
    </>
  );
}

function firstCaseOf({ cases }: Exercise): string {
  const names = Object.keys(cases).flatMap((name) => /.*(?=\.expected$)/.exec(name) ?? []);
  return names.sort((a, b) => a.localeCompare(b, "en", { numeric: true }))[0] ?? "";
}

interface MarkProps {
  exercise: Exercise;
  mark: Mark;
  isOpen: boolean;
}

function MarkView({ exercise, mark, isOpen }: MarkProps): JSX.Element {
  const { name, verdict, details } = mark;
  const label = name.replace(/^\d+-/, "").replaceAll("-", " ");
  const heading = (
    <>
      {details ? label : "a hidden case"}: <strong class={verdict}>{VERDICTS[verdict]}</strong>
    </>
  );
  if (!details) {
    return <p class="mark">{heading}</p>;
  }
  return (
    <details class="mark" open={isOpen}>
      <summary>{heading}</summary>
      {details.explanation && (
        <Report text={details.explanation} severity={verdict === "pass" ? "warning" : "error"} />
      )}
      <CaseListings exercise={exercise} name={name} />
      <Listing label="Your output" text={details.printed} />
    </details>
  );
}

function summaryOf(grades: Grades): string {
  const { caseCount, marks } = grades;
  const passes = countPasses(grades);
  if (passes === caseCount) {
    return "Your answer passed every case.";
  }
  const rest = marks.length < caseCount ? " Once time ran out, no more were tried." : "";
  return `Your answer passed ${passes} of ${countOf(caseCount, "case")}.${rest}`;
}

function statusOf(attempt: Attempt): string {
  const checked = attempt.checked.value;
  if (!checked) {
    return attempt.task.isRunning.value ? "Checking…" : "";
  }
  const isStale = checked.text !== attempt.answer()?.text;
  return summaryOf(checked.grades) + (isStale ? " You have changed it since." : "");
}

/** Only the first case that needs a word is open, since the others often fail for the same reason. */
function Result({ attempt }: { attempt: Attempt }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const isBusy = attempt.task.isRunning.value;
  const wasBusy = useRef(false);
  useEffect(() => {
    if (isBusy || wasBusy.current) {
      element.current?.scrollIntoView({ block: "nearest" });
    }
    wasBusy.current = isBusy;
  }, [isBusy]);
  const marks = attempt.checked.value?.grades.marks ?? [];
  const explained = marks.filter(({ details }) => details?.explanation);
  const first = explained.find(({ verdict }) => verdict !== "pass") ?? explained[0];
  return (
    <div ref={element} class="result">
      <p role="status">{statusOf(attempt)}</p>
      {attempt.task.entries.value.length > 0 && <Transcript task={attempt.task} />}
      {marks.map((mark) => (
        <MarkView exercise={attempt.exercise} mark={mark} isOpen={mark === first} />
      ))}
    </div>
  );
}

export function AttemptView({ attempt }: { attempt: Attempt }): JSX.Element {
  const { exercise, task } = attempt;
  const { id, title, dialect, solution } = exercise;
  const text = useMemo(() => renderPage({ path: id, title, text: exercise.task }), [exercise]);
  const answer = attempt.answer();
  return (
    <section class="exercise" aria-label={title}>
      <h3>
        {title} <Progress attempts={[attempt]} />
      </h3>
      {text}
      <CaseListings exercise={exercise} name={firstCaseOf(exercise)} />
      <div class="actions">
        <button class={answer ? undefined : "primary"} onClick={() => attempt.write()}>
          {answer ? "Edit my answer" : `Start in ${dialect.title}`}
        </button>
        {answer && (
          <button class="primary" onClick={() => void attempt.check(answer)}>
            Check
          </button>
        )}
        {task.isRunning.value && <StopButton task={task} />}
      </div>
      <Result attempt={attempt} />
      {solution !== undefined && (
        <details>
          <summary>A solution</summary>
          <ColouredCode dialect={dialect} code={solution.trimEnd()} />
        </details>
      )}
    </section>
  );
}
