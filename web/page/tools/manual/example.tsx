import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";

import type { Dialect } from "../../dialects.ts";
import { ColouredCode } from "../../editor/coloured-code.tsx";
import { engine } from "../../engine.ts";
import { openExample } from "../../examples/examples.ts";
import { Task } from "../../ui/task.ts";
import { StopButton, Transcript } from "../../ui/transcript.tsx";

export interface RunnableExampleProps {
  dialect: Dialect;
  code: string;
  /** What it reads. With none, a program that reads meets the end of its input. */
  input: string;
}

/** An example runs where it stands, apart from the user's files, and can be taken to the editor. */
export function RunnableExample({ dialect, code, input }: RunnableExampleProps): JSX.Element {
  const task = useMemo(() => new Task(), []);
  const [hasRun, setHasRun] = useState(false);
  useEffect(() => () => task.stop(), []);
  const file = { name: `example${dialect.extension}`, text: `${code}\n`, dialect: dialect.name };
  const run = async (): Promise<void> => {
    setHasRun(true);
    task.clear();
    const files = [{ path: file.name, content: file.text }];
    const params = { files, sources: [file.name], options: { dialect: dialect.name }, input };
    const result = await task.perform((terminal) => engine.request("run", params, terminal));
    task.report(result?.diagnostics ?? []);
  };
  return (
    <div class="example">
      <ColouredCode dialect={dialect} code={code} />
      <div class="example-actions">
        <span>{dialect.title}</span>
        {task.isRunning.value && <StopButton task={task} />}
        <button class="quiet" onClick={() => openExample({ ...file, example: "manual" })}>
          Edit
        </button>
        <button onClick={() => void run()}>Run</button>
      </div>
      {hasRun && <Transcript task={task} />}
    </div>
  );
}
