import type { JSX } from "preact";

import { setting } from "../workspace/settings.ts";

const LEAST_PERCENT = 25;
const MOST_PERCENT = 75;
const USUAL_PERCENT = 52;
const PERCENT_FOR_KEY: Record<string, number> = { ArrowLeft: -4, ArrowRight: 4 };

const stored = setting("divider", "personal");

function withinBounds(percent: number): number {
  return Math.max(LEAST_PERCENT, Math.min(MOST_PERCENT, percent));
}

/** How much of the page's width the source takes. */
export function sourcePercent(): number {
  return withinBounds(Number(stored.value) || USUAL_PERCENT);
}

function moveTo(percent: number): void {
  stored.value = withinBounds(percent).toFixed(1);
}

/** The gap between the two panes, which the pointer or the arrow keys can move. */
export function Divider(): JSX.Element {
  return (
    <div
      class="divider"
      role="separator"
      aria-label="Width of the source"
      aria-orientation="vertical"
      aria-valuemin={LEAST_PERCENT}
      aria-valuemax={MOST_PERCENT}
      aria-valuenow={sourcePercent()}
      tabIndex={0}
      onKeyDown={({ key }) => moveTo(sourcePercent() + (PERCENT_FOR_KEY[key] ?? 0))}
      onDblClick={() => moveTo(USUAL_PERCENT)}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={({ currentTarget: divider, pointerId, clientX }) => {
        const panes = divider.parentElement?.getBoundingClientRect();
        if (panes && divider.hasPointerCapture(pointerId)) {
          moveTo((100 * (clientX - panes.left - divider.offsetWidth / 2)) / panes.width);
        }
      }}
    />
  );
}
