import type { JSX } from "preact";

import { DIALECTS } from "../dialects.ts";
import { EXAMPLES, openExample, type Example } from "../examples/examples.ts";
import { closeDialog, showDialog } from "../ui/dialog.tsx";
import type { NewFile } from "../workspace/file.ts";

function ExampleRow({ title, summary, versions, companions, folder }: Example): JSX.Element {
  const open = (version: NewFile): void => {
    openExample(version, ...companions);
    closeDialog();
  };
  return (
    <li>
      <div>
        <strong>{title}</strong>
        <p>{folder === "welcome" ? "A first small program in each dialect." : summary}</p>
      </div>
      <div class="versions">
        {DIALECTS.map((dialect) => {
          const version = versions.find((each) => each.dialect === dialect.name);
          return (
            version && (
              <button
                class="small"
                aria-label={`${title} in ${dialect.title}`}
                title={dialect.summary}
                onClick={() => open(version)}
              >
                {dialect.title}
              </button>
            )
          );
        })}
      </div>
    </li>
  );
}

export function showExamples(): void {
  const isWelcome = ({ folder }: Example): number => Number(folder === "welcome");
  const examples = [...EXAMPLES].sort((a, b) => isWelcome(b) - isWelcome(a));
  showDialog(
    "Examples",
    <>
      <p class="note">All of these were written for Polysetl. None is a program from an archive.</p>
      <ul class="example-list">
        {examples.map((example) => (
          <ExampleRow {...example} />
        ))}
      </ul>
    </>,
  );
}
