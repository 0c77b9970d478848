import "./mend.css";

import { signal } from "@preact/signals";
import type { JSX } from "preact";

import type { Listing } from "../../../engine/protocol.ts";
import { ColouredCode } from "../../editor/coloured-code.tsx";
import { DEFAULT_DIALECT, dialectNamed, DIALECTS, type Dialect } from "../../dialects.ts";
import { engine } from "../../engine.ts";
import { Choice, CODE_FIELD, countOf, Introduction, Scroller } from "../../ui/controls.tsx";
import { inBackground } from "../../ui/notices.ts";
import { Task } from "../../ui/task.ts";
import { StopButton, Transcript } from "../../ui/transcript.tsx";
import { setting } from "../../workspace/settings.ts";
import { decodeFromDisk } from "../../workspace/transfer.ts";
import { activeFile, ensureFile, showFile } from "../../workspace/workspace.ts";
import { runProgram } from "../output/output.tsx";
import type { Tool } from "../tool.ts";
import { Changes } from "./changes.tsx";
import { mendedText, type Review } from "./review.ts";

const scan = setting("mend.scan", "personal");
const task = new Task();
/** There is no list until the scan has been searched. */
const listings = signal<readonly Listing[] | undefined>(undefined);
const review = signal<Review | undefined>(undefined);

function dialectOf({ dialect }: Listing): Dialect {
  return dialectNamed(dialect) ?? DEFAULT_DIALECT;
}

async function mend(listing: Listing, number: number): Promise<void> {
  task.clear();
  const { text, dialect } = listing;
  const mending = await task.perform((terminal) =>
    engine.request("mend", { text, dialect }, terminal),
  );
  review.value = mending && { listing, number, mending, accepted: mending.changes };
}

/** A whole program is the likeliest to be wanted, so the first one is shown. */
async function findListings(text = scan.value): Promise<void> {
  scan.value = text;
  review.value = undefined;
  task.clear();
  const found = await task.perform((terminal) => engine.request("extract", { text }, terminal));
  listings.value = found;
  const first = found?.find(({ kind }) => kind === "program") ?? found?.[0];
  if (found && first) {
    await mend(first, found.indexOf(first) + 1);
  }
}

async function takeDropped(file: File): Promise<void> {
  const { text } = await decodeFromDisk(file);
  if (text === undefined) {
    throw new Error(`${file.name} is not text. The page needs what a scanner has read from it.`);
  }
  await findListings(text);
}

function openInEditor(chosen: Review): void {
  const { name, extension } = dialectOf(chosen.listing);
  const text = mendedText(chosen);
  showFile(ensureFile({ name: `listing-${chosen.number}${extension}`, text, dialect: name }).name);
}

function runMended(): void {
  if (review.value) {
    openInEditor(review.value);
  }
  inBackground(runProgram());
}

function describe(listing: Listing, index: number): string {
  const lines = listing.lines
    .map(({ first, last }) => (first === last ? first : `${first}–${last}`))
    .join(" and ");
  return `${index + 1}. Lines ${lines}: ${dialectOf(listing).title} ${listing.kind}`;
}

function ListingReview({ chosen }: { chosen: Review }): JSX.Element {
  const { listing, number, mending } = chosen;
  const all = listings.value ?? [];
  return (
    <>
      <div class="scan-buttons">
        <Choice
          label="Listing"
          value={String(number - 1)}
          options={all.map((each, index) => ({ value: `${index}`, text: describe(each, index) }))}
          onChoose={(index) => inBackground(mend(all[Number(index)] ?? listing, Number(index) + 1))}
        />
        <Choice
          label="Dialect of the listing"
          value={listing.dialect}
          options={DIALECTS.map(({ name, title }) => ({ value: name, text: title }))}
          onChoose={(dialect) => inBackground(mend({ ...listing, dialect }, number))}
        />
        <button onClick={() => openInEditor(chosen)}>Open in the editor</button>
        <button class="primary" onClick={runMended}>
          Run the listing
        </button>
      </div>
      <p role="status">
        {countOf(mending.changes.length, "change")}, {countOf(mending.doubts.length, "doubt")},{" "}
        {countOf(mending.errors.length, "error")} left.
        {mending.cut_short && " The search was cut short, so there may be more to find."}
      </p>
      <Changes review={chosen} onChange={(changed) => (review.value = changed)} />
      <ColouredCode dialect={dialectOf(listing)} code={mendedText(chosen)} />
    </>
  );
}

function MendPanel(): JSX.Element {
  const file = activeFile.value;
  const onDrop = (event: DragEvent): void => {
    const dropped = event.dataTransfer?.files[0];
    if (dropped) {
      inBackground(takeDropped(dropped));
    }
  };
  return (
    <Scroller label="Mending">
      <div class="stack scan" onDrop={onDrop}>
        {!listings.value && (
          <Introduction title="From a scanned page to a running program">
            <p>
              Paste or drop the text that a scanner read. The page finds its listings, and proposes
              only the repairs that the grammar and the other names decide.
            </p>
          </Introduction>
        )}
        <textarea
          {...CODE_FIELD}
          aria-label="Scanned text"
          rows={listings.value ? 3 : 10}
          value={scan.value}
          onInput={(event) => (scan.value = event.currentTarget.value)}
        />
        <div class="scan-buttons">
          <button disabled={scan.value.trim() === ""} onClick={() => inBackground(findListings())}>
            Find listings
          </button>
          {file?.text && (
            <button class="quiet" onClick={() => inBackground(findListings(file.text))}>
              Take the text of {file.name}
            </button>
          )}
          {task.isRunning.value && <StopButton task={task} />}
        </div>
        <Transcript task={task} />
        {listings.value?.length === 0 && <p role="status">No listing was found in this text.</p>}
        {review.value && <ListingReview chosen={review.value} />}
      </div>
    </Scroller>
  );
}

export const mendTool: Tool = { id: "mend", title: "Mend", Panel: MendPanel, run: runMended };
