// Small values that outlast a reload, such as the theme or what a tool's field holds.
import { signal, type Signal } from "@preact/signals";

import { loadSetting, saveSetting } from "./store.ts";

/**
 * A "work" setting is part of the program, as its input is: links carry it, and tabs share it.
 * A "view" setting says what is on the screen: links carry it, and each tab has its own.
 * A "personal" setting is the user's alone: no link carries or changes it, and tabs share it.
 */
export type SettingKind = "work" | "view" | "personal";

interface Setting {
  kind: SettingKind;
  initial: string;
  value: Signal<string>;
}

const settings = new Map<string, Setting>();
let holdsLinkSettings = false;

/** Declares a setting. Call this once for each name, as its module loads. */
export function setting(name: string, kind: SettingKind, initial = ""): Signal<string> {
  const value = signal(loadSetting(name) ?? initial);
  settings.set(name, { kind, initial, value });
  value.subscribe((text) => {
    if ((kind === "personal" || !holdsLinkSettings) && text !== (loadSetting(name) ?? initial)) {
      saveSetting(name, text);
    }
  });
  addEventListener("storage", (event) => {
    const isShared = kind === "personal" || (kind === "work" && !holdsLinkSettings);
    if (isShared && event.key?.endsWith(`/${name}`)) {
      value.value = loadSetting(name) ?? initial;
    }
  });
  return value;
}

export function settingsForLink(): Record<string, string> {
  return Object.fromEntries(
    [...settings]
      .filter(([, { kind, initial, value }]) => kind !== "personal" && value.value !== initial)
      .map(([name, { value }]) => [name, value.value]),
  );
}

/** Until `leaveLinkSettings`, only personal settings are saved. */
export function takeLinkSettings(linked: Record<string, string>): void {
  holdsLinkSettings = true;
  for (const [name, { kind, initial, value }] of settings) {
    if (kind !== "personal") {
      value.value = linked[name] ?? initial;
    }
  }
}

/** Keeps the link's settings, except where that would replace saved work. */
export function leaveLinkSettings(): void {
  holdsLinkSettings = false;
  for (const [name, { kind, initial, value }] of settings) {
    const saved = loadSetting(name) ?? initial;
    if (kind === "work" && saved !== initial) {
      value.value = saved;
    } else if (value.value !== saved) {
      saveSetting(name, value.value);
    }
  }
}
