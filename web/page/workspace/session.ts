// A tab shows either the user's saved work or the files of a link. The two never mix unless the
// user asks, so opening a link cannot harm what is saved.
import { batch, effect, signal } from "@preact/signals";

import { messageOf, notify } from "../ui/notices.ts";
import type { NewFile, WorkFile } from "./file.ts";
import { isLink, readLink } from "./link.ts";
import { leaveLinkSettings, takeLinkSettings } from "./settings.ts";
import { FileStore, hasUnsavedWork } from "./store.ts";
import { activeFile, addFile, ensureFile, files, showFile } from "./workspace.ts";

/** The files as the link gave them, while this tab shows a link. */
const linkedFiles = signal<readonly WorkFile[] | undefined>(undefined);

export const isEmbedded = window.self !== window.top;

export function isShowingLink(): boolean {
  return linkedFiles.value !== undefined;
}

function wouldLoseWork(): boolean {
  return isShowingLink() ? files.value !== linkedFiles.value : hasUnsavedWork();
}

export function pageAddress(): string {
  return location.href.replace(/#.*/, "");
}

function resumeSavedWork(): void {
  const store = new FileStore();
  const merge = (): void => {
    files.value = store.merge(files.peek());
  };
  files.value = [];
  files.subscribe(merge);
  addEventListener("storage", merge);
  // A page that the Back button revives has heard nothing while it slept.
  addEventListener("pageshow", merge);
}

/** Adds the link's files to the saved work. One whose name is taken gets another. */
export function keepLinkedFiles(): void {
  const kept = files.value;
  const shown = activeFile.value;
  linkedFiles.value = undefined;
  history.replaceState(null, "", pageAddress());
  leaveLinkSettings();
  resumeSavedWork();
  for (const file of kept) {
    const { name } = ensureFile(file);
    if (file === shown) {
      showFile(name);
    }
    if (name !== file.name) {
      notify(`You had a file named ${file.name}, so the link's is now ${name}.`);
    }
  }
}

async function showLink(hash: string): Promise<void> {
  try {
    const link = await readLink(hash);
    batch(() => {
      takeLinkSettings(link.settings);
      link.files.forEach(addFile);
      linkedFiles.value = files.value;
    });
  } catch (error) {
    notify(messageOf(error));
  }
}

/** `firstFile` is what a new user starts with. */
export async function openWorkspace(firstFile: NewFile): Promise<void> {
  if (isLink(location.hash)) {
    await showLink(location.hash);
  }
  if (!isShowingLink()) {
    resumeSavedWork();
    if (files.value.length === 0) {
      addFile(firstFile);
    }
  }
  // A browser does not load the page again when only what follows the `#` changes.
  addEventListener("hashchange", () => location.reload());
  effect(() => {
    const warns = wouldLoseWork() && !isEmbedded;
    window.onbeforeunload = warns ? (event): void => event.preventDefault() : null;
  });
}
