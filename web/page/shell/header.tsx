import type { JSX } from "preact";

import { Choice } from "../ui/controls.tsx";
import { inBackground } from "../ui/notices.ts";
import { isEmbedded } from "../workspace/session.ts";
import { setting } from "../workspace/settings.ts";
import { showExamples } from "./example-list.tsx";
import { openInFullPage, showShareDialog } from "./share.tsx";

const THEMES = [
  { value: "", text: "Auto" },
  { value: "light", text: "Light" },
  { value: "dark", text: "Dark" },
];

const theme = setting("theme", "personal");
theme.subscribe((name) => (document.documentElement.dataset.theme = name));

export function Header(): JSX.Element {
  return (
    <header>
      <h1>Polysetl</h1>
      {isEmbedded ? (
        <button class="quiet" onClick={() => inBackground(openInFullPage())}>
          Open in a full page
        </button>
      ) : (
        <>
          <p class="motto" aria-hidden="true">
            {"{"}language ∈ the SETL family{"}"}
          </p>
          <button class="quiet" onClick={showExamples}>
            Examples
          </button>
          <button class="quiet" onClick={showShareDialog}>
            Share
          </button>
          <Choice
            label="Theme"
            value={theme.value}
            options={THEMES}
            onChoose={(name) => (theme.value = name)}
          />
        </>
      )}
    </header>
  );
}
