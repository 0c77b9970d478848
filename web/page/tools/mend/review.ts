// What the user has decided about the changes to one listing, and the text that results.
import type { Change, Listing, Mending } from "../../../engine/protocol.ts";

export interface Review {
  listing: Listing;
  /** The listing's place in the document, from 1. */
  number: number;
  mending: Mending;
  /** The changes that are accepted, and the readings that are chosen for doubts. None overlap. */
  accepted: readonly Change[];
}

/** A reading may take in a change, so accepting either drops the other. */
export function accepting(review: Review, change: Change): Review {
  const others = review.accepted.filter(
    ({ begin, end }) => end <= change.begin || change.end <= begin,
  );
  return { ...review, accepted: [...others, change].sort((a, b) => a.begin - b.begin) };
}

export function rejecting(review: Review, changes: readonly Change[]): Review {
  return { ...review, accepted: review.accepted.filter((each) => !changes.includes(each)) };
}

/** A change's offsets count bytes of UTF-8. */
function textBetween({ listing }: Review): (begin: number, end?: number) => string {
  const bytes = new TextEncoder().encode(listing.text);
  const decoder = new TextDecoder();
  return (begin, end) => decoder.decode(bytes.subarray(begin, end));
}

export function mendedText(review: Review): string {
  const between = textBetween(review);
  let text = "";
  let done = 0;
  for (const change of review.accepted) {
    text += between(done, change.begin) + change.new;
    done = change.end;
  }
  return text + between(done);
}

/** The rest of a change's line, on each side of it. */
export function surroundings(review: Review, change: Change): { before: string; after: string } {
  const between = textBetween(review);
  const before = between(0, change.begin).split("\n").at(-1) ?? "";
  const after = change.old.endsWith("\n") ? "" : (between(change.end).split("\n")[0] ?? "");
  return { before: before.trimStart(), after };
}
