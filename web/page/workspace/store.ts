// Saved work, in the browser's local storage. That is written at once, so closing the tab loses
// nothing. Each file has a key of its own, so tabs that work on different files never conflict.
import { signal } from "@preact/signals";

import { notify } from "../ui/notices.ts";
import { newId, unusedName, type WorkFile } from "./file.ts";
import { asObject, asString, FORMAT_VERSION, readFile, writeFile } from "./format.ts";

const FILE_PREFIX = "polysetl/file/";
const SETTING_PREFIX = "polysetl/setting/";

/** The keys whose last writing the browser refused, because its store is full or turned off. */
const refusedKeys = signal<ReadonlySet<string>>(new Set());

export function hasUnsavedWork(): boolean {
  return refusedKeys.value.size > 0;
}

function noteWriting(key: string, succeeded: boolean): void {
  const keys = new Set(refusedKeys.peek());
  if (keys.has(key) === succeeded) {
    keys[succeeded ? "delete" : "add"](key);
    refusedKeys.value = keys;
  }
}

/** Yields the text that was stored, or nothing if the browser refused it. */
function write(key: string, record: object): string | undefined {
  const text = JSON.stringify({ version: FORMAT_VERSION, ...record });
  try {
    localStorage.setItem(key, text);
  } catch {
    noteWriting(key, false);
    return undefined;
  }
  noteWriting(key, true);
  return text;
}

/** Yields nothing for a record that is damaged, or that a later version wrote. */
function parse<T>(text: string, read: (record: Record<string, unknown>) => T): T | undefined {
  try {
    const record = asObject(JSON.parse(text));
    return record.version === FORMAT_VERSION ? read(record) : undefined;
  } catch {
    return undefined;
  }
}

/** What is stored under a prefix, by the rest of its key. */
function storedUnder(prefix: string): Map<string, string> {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(prefix));
    return new Map(keys.map((key) => [key.slice(prefix.length), localStorage.getItem(key) ?? ""]));
  } catch {
    // A store that is turned off cannot even be read. The first writing will report it.
    return new Map();
  }
}

/** The settings that the browser refused. They are tried again whenever files are saved. */
const waitingSettings = new Map<string, string>();

export function loadSetting(name: string): string | undefined {
  const text = storedUnder(SETTING_PREFIX).get(name);
  const stored = text === undefined ? undefined : parse(text, (record) => asString(record.value));
  return waitingSettings.get(name) ?? stored;
}

export function saveSetting(name: string, value: string): void {
  if (write(SETTING_PREFIX + name, { value }) === undefined) {
    waitingSettings.set(name, value);
  } else {
    waitingSettings.delete(name);
  }
}

/** Keeps this tab's files and the store alike, whichever of the two has changed. */
export class FileStore {
  /** Each file as it was when this tab and the store last agreed on it. */
  private readonly agreed = new Map<string, { stored: string; file: WorkFile | undefined }>();

  /** Saves this tab's changes, and yields its files with the changes of other tabs. */
  merge(files: readonly WorkFile[]): readonly WorkFile[] {
    const ours = new Map(files.map((file) => [file.id, file]));
    for (const key of refusedKeys.peek()) {
      if (key.startsWith(FILE_PREFIX) && !ours.has(key.slice(FILE_PREFIX.length))) {
        noteWriting(key, true);
      }
    }
    const stored = storedUnder(FILE_PREFIX);
    for (const id of new Set([...this.agreed.keys(), ...stored.keys()])) {
      if (stored.get(id) !== this.agreed.get(id)?.stored) {
        this.takeTheirs(id, stored.get(id), ours);
      }
    }
    const merged: WorkFile[] = [];
    for (const file of [...ours.values()].sort((a, b) => (a.id < b.id ? -1 : 1))) {
      const name = unusedName(file.name, merged);
      merged.push(name === file.name ? file : { ...file, name });
    }
    this.save(merged);
    waitingSettings.forEach((value, name) => saveSetting(name, value));
    const isSame = merged.length === files.length && merged.every((file, at) => file === files[at]);
    return isSame ? files : merged;
  }

  private takeTheirs(id: string, stored: string | undefined, ours: Map<string, WorkFile>): void {
    const mine = ours.get(id);
    const isEdited = mine !== this.agreed.get(id)?.file;
    const theirs = stored && parse(stored, (record) => ({ ...readFile(record), id }));
    const isUnreadable = stored !== undefined && !theirs;
    ours.delete(id);
    this.agreed.delete(id);
    // Whatever this tab could not save under this key now goes to a copy with a key of its own.
    noteWriting(FILE_PREFIX + id, true);
    if (stored !== undefined) {
      this.agreed.set(id, { stored, file: theirs || undefined });
    }
    if (theirs) {
      ours.set(id, theirs);
    }
    if (mine && (isEdited || isUnreadable)) {
      const copy = { ...mine, id: newId(), name: unusedName(mine.name, [...ours.values()]) };
      ours.set(copy.id, copy);
      notify(`Another tab changed ${mine.name} too. This tab's version is in ${copy.name}.`);
    } else if (isUnreadable) {
      notify(
        "A saved file is damaged, or was saved by a newer Polysetl. It is not shown, and has been left as it is.",
      );
    }
  }

  /** Removing comes first, since it may make room for the rest. */
  private save(files: readonly WorkFile[]): void {
    for (const [id, { file }] of this.agreed) {
      if (file && !files.some((each) => each.id === id)) {
        localStorage.removeItem(FILE_PREFIX + id);
        this.agreed.delete(id);
      }
    }
    for (const file of files) {
      if (file !== this.agreed.get(file.id)?.file) {
        const stored = write(FILE_PREFIX + file.id, writeFile(file));
        if (stored !== undefined) {
          this.agreed.set(file.id, { stored, file });
        }
      }
    }
  }
}
