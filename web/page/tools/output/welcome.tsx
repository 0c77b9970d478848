import type { JSX } from "preact";

import { DIALECTS } from "../../dialects.ts";
import { describeKey } from "../../editor/commands.tsx";
import { openExample, welcomeIn } from "../../examples/examples.ts";
import { Introduction, Scroller } from "../../ui/controls.tsx";
import { isEmbedded } from "../../workspace/session.ts";
import { showManual } from "../manual/manual.tsx";
import { chosenTool } from "../tool.ts";

function Family(): JSX.Element {
  return (
    <dl class="family">
      {DIALECTS.map((dialect) => (
        <div>
          <dt>
            <button class="link" onClick={() => openExample(welcomeIn(dialect))}>
              {dialect.title}
            </button>
          </dt>
          <dd>{dialect.summary}</dd>
        </div>
      ))}
    </dl>
  );
}

/** Stands where the output will be. A course page has its own introduction, so a frame says less. */
export function Welcome(): JSX.Element {
  const howToRun = (
    <>
      Press Run or <kbd>{describeKey("Mod-Enter")}</kbd>, and what the program prints will appear
      here.
    </>
  );
  return (
    <Scroller label="Output">
      {isEmbedded ? (
        <p class="note">{howToRun}</p>
      ) : (
        <Introduction title="Programming with sets">
          <p>
            Polysetl runs the SETL family of languages, from the punched cards of SETLB to SETL2. It
            works inside this page, and sends your programs nowhere.
          </p>
          <p>
            {howToRun} Then follow the{" "}
            <button class="link" onClick={() => showManual("tutorial.md")}>
              tutorial
            </button>
            , take the{" "}
            <button class="link" onClick={() => (chosenTool.value = "course")}>
              course
            </button>
            , or meet the family:
          </p>
          <Family />
        </Introduction>
      )}
    </Scroller>
  );
}
