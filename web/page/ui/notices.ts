// Messages to the user, which stay at the top of the page until they are dismissed.
import { signal } from "@preact/signals";

export interface Action {
  label: string;
  perform: () => void;
}

export interface Notice {
  text: string;
  action?: Action;
}

const MOST_NOTICES = 3;

export const notices = signal<readonly Notice[]>([]);

export function notify(text: string, action?: Action): void {
  const others = notices.peek().filter((notice) => notice.text !== text);
  notices.value = [...others, { text, action }].slice(-MOST_NOTICES);
}

export function dismiss(notice: Notice): void {
  notices.value = notices.value.filter((each) => each !== notice);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Starts work that nothing waits for, and tells the user if it fails. */
export function inBackground(work: Promise<unknown>): void {
  work.catch((error: unknown) => notify(messageOf(error)));
}
