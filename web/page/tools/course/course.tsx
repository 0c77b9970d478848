import "./course.css";

import { signal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";

import { Choice, Scroller } from "../../ui/controls.tsx";
import { inBackground, messageOf, notify } from "../../ui/notices.ts";
import { unpackLink } from "../../workspace/link.ts";
import { setting } from "../../workspace/settings.ts";
import { hasUnsavedWork } from "../../workspace/store.ts";
import { activeProgram } from "../../workspace/workspace.ts";
import { renderPage } from "../manual/manual.tsx";
import type { ManualPage } from "../manual/pages.ts";
import { runProgram } from "../output/output.tsx";
import { chosenTool, type Tool } from "../tool.ts";
import { AttemptView, Progress } from "./attempt-view.tsx";
import { DraftForm } from "./draft-form.tsx";
import { replaceInDraft } from "./draft.ts";
import { Attempt } from "./exercise.ts";
import { HISTORY, LESSONS, type Lesson } from "./lessons.ts";
import { exerciseOf, LINK_PREFIX, readSheet, type Sheet } from "./sheet.ts";

/** One of the things that the tool can show. */
interface View {
  id: string;
  title: string;
  body: JSX.Element;
  attempts?: readonly Attempt[];
}

const chosenView = setting("course.view", "view", "contents");
/** The exercise in this tab's address, if it has one. */
const linkedView = signal<View | undefined>(undefined);
/** How far each view was scrolled, so that a look at another tool does not lose the place. */
const scrollPositions = new Map<string, number>();

function ViewLink({ id, children }: { id: string; children: ComponentChildren }): JSX.Element {
  const follow = (): void => {
    scrollPositions.delete(id);
    chosenView.value = id;
  };
  return (
    <button class="link" onClick={follow}>
      {children}
    </button>
  );
}

function Contents(): JSX.Element {
  return (
    <article class="prose">
      <h2 tabIndex={-1}>A course in programming with sets</h2>
      <p>
        Read a lesson, write your answers in the editor, and have them checked. Your answers and
        your progress stay in this browser, and are sent nowhere.
      </p>
      <ol class="lessons">
        {LESSONS.map(({ id, page, attempts }) => (
          <li>
            <ViewLink id={id}>{page.title}</ViewLink> <Progress attempts={attempts} />
          </li>
        ))}
      </ol>
      <p>
        There is also <ViewLink id="history">a history of the family</ViewLink>. A teacher can{" "}
        <ViewLink id="draft">make an exercise</ViewLink>, and send it to a class as a link.
      </p>
    </article>
  );
}

function Article({
  page,
  children,
}: {
  page: ManualPage;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <article class="prose">
      {useMemo(() => renderPage(page), [page])}
      {children}
    </article>
  );
}

function viewOfLesson({ id, number, page, attempts }: Lesson, index: number): View {
  const next = LESSONS[index + 1] ?? { id: "history", page: HISTORY };
  const body = (
    <Article page={page}>
      {attempts.map((attempt) => (
        <AttemptView attempt={attempt} />
      ))}
      <p>
        Next: <ViewLink id={next.id}>{next.page.title}</ViewLink>
      </p>
    </Article>
  );
  return { id, title: `${number}. ${page.title}`, body, attempts };
}

function viewOfLink(sheet: Sheet): View {
  const attempt = new Attempt(exerciseOf(sheet));
  const copy = (): void => {
    replaceInDraft(sheet, "The link's exercise has replaced your draft.");
    chosenView.value = "draft";
  };
  const body = (
    <article class="prose">
      <h2 tabIndex={-1}>An exercise from a link</h2>
      <p class="note">
        Nothing runs until you ask. Your answer is saved with your other files, and is sent to
        nobody. Open the link again to come back to it. The cases are in the link, so they are not
        secret.
      </p>
      <AttemptView attempt={attempt} />
      <p class="note">
        To make an exercise like this one,{" "}
        <button class="link" onClick={copy}>
          edit a copy
        </button>
        .
      </p>
    </article>
  );
  return { id: "linked", title: "The link's exercise", body, attempts: [attempt] };
}

const CONTENTS: View = { id: "contents", title: "Contents", body: <Contents /> };
const FIXED_VIEWS: readonly View[] = [
  CONTENTS,
  ...LESSONS.map(viewOfLesson),
  { id: "history", title: HISTORY.title, body: <Article page={HISTORY} /> },
  { id: "draft", title: "Make an exercise", body: <DraftForm /> },
];

function views(): readonly View[] {
  return linkedView.value ? [linkedView.value, ...FIXED_VIEWS] : FIXED_VIEWS;
}

/** Shows the exercise that an address holds, if any. It runs nothing, and touches no file. */
export async function openExerciseLink(hash: string): Promise<void> {
  if (!hash.startsWith(LINK_PREFIX)) {
    return;
  }
  try {
    linkedView.value = viewOfLink(await unpackLink(hash, readSheet));
    chosenView.value = linkedView.value.id;
    chosenTool.value = courseTool.id;
  } catch (error) {
    notify(messageOf(error));
  }
}

function ViewBody({ view }: { view: View }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const scroller = element.current?.parentElement as HTMLElement;
    scroller.scrollTop = scrollPositions.get(view.id) ?? 0;
    // If a link led here, it has gone, and the keyboard should go on from the new place.
    if (document.activeElement === document.body && navigator.userActivation?.isActive) {
      scroller.querySelector("h2")?.focus({ preventScroll: true });
    }
    const remember = (): void => void scrollPositions.set(view.id, scroller.scrollTop);
    scroller.addEventListener("scroll", remember);
    return () => scroller.removeEventListener("scroll", remember);
  }, []);
  return <div ref={element}>{view.body}</div>;
}

function CoursePanel(): JSX.Element {
  const view = views().find(({ id }) => id === chosenView.value) ?? CONTENTS;
  const attempts = view.attempts ?? LESSONS.flatMap((lesson) => lesson.attempts);
  const passes = attempts.filter((attempt) => attempt.hasPassed()).length;
  return (
    <>
      <div class="toolbar">
        <Choice
          label="Part of the course"
          value={view.id}
          options={views().map(({ id, title }) => ({ value: id, text: title }))}
          onChoose={(id) => (chosenView.value = id)}
        />
        <span class="status tally">
          {passes} of {attempts.length} passed{hasUnsavedWork() && ", but not saved"}
        </span>
      </div>
      <Scroller key={view.id} label="Course">
        <ViewBody view={view} />
      </Scroller>
    </>
  );
}

/** Run checks an answer, and runs any other program as usual. */
function checkOrRun(): void {
  const program = activeProgram.value;
  for (const { id, attempts = [] } of views()) {
    const attempt = attempts.find((each) => each.answer() === program);
    if (program && attempt) {
      chosenView.value = id;
      inBackground(attempt.check(program));
      return;
    }
  }
  inBackground(runProgram());
}

export const courseTool: Tool = {
  id: "course",
  title: "Course",
  Panel: CoursePanel,
  run: checkOrRun,
};
