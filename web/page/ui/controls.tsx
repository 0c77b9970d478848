// The small controls that several parts of the page use.
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

import type { Action } from "./notices.ts";

/** The attributes of a field for code, which a phone must not correct as if it were prose. */
export const CODE_FIELD = {
  class: "code",
  autocapitalize: "off",
  autocomplete: "off",
  spellcheck: false,
} as const;

export function countOf(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

interface ChoiceProps {
  label: string;
  value: string;
  options: readonly { value: string; text: string }[];
  onChoose: (value: string) => void;
}

export function Choice({ label, value, options, onChoose }: ChoiceProps): JSX.Element {
  return (
    <select
      aria-label={label}
      title={label}
      value={value}
      onChange={(event) => onChoose(event.currentTarget.value)}
    >
      {options.map((option) => (
        <option value={option.value}>{option.text}</option>
      ))}
    </select>
  );
}

/** Moves the focus among the buttons of the element that handles this event, and yields the new one. */
export function followArrowKey(
  event: KeyboardEvent,
  back: string,
  forward: string,
): HTMLElement | undefined {
  const buttons = [...(event.currentTarget as HTMLElement).querySelectorAll("button")];
  const at = buttons.indexOf(document.activeElement as HTMLButtonElement);
  const next = { [back]: at - 1, [forward]: (at + 1) % buttons.length, Home: 0, End: -1 }[
    event.key
  ];
  const button = next === undefined ? undefined : buttons.at(next);
  if (button) {
    event.preventDefault();
    button.focus();
  }
  return button;
}

export interface MenuItem extends Action {
  /** The key that does the same. */
  shortcut?: string;
}

export function Menu({ label, items }: { label: string; items: readonly MenuItem[] }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  const opener = useRef<HTMLButtonElement>(null);
  const close = (): void => {
    setOpen(false);
    opener.current?.focus();
  };
  useEffect(() => {
    const closeIfOutside = (event: Event): void => {
      if (!opener.current?.parentElement?.contains(event.target as Node)) {
        setOpen(false);
      }
    };
    const listening = new AbortController();
    addEventListener("pointerdown", closeIfOutside, listening);
    addEventListener("focusin", closeIfOutside, listening);
    return () => listening.abort();
  }, []);
  return (
    <div
      class="menu"
      onKeyDown={(event) =>
        event.key === "Escape" ? close() : followArrowKey(event, "ArrowUp", "ArrowDown")
      }
    >
      <button ref={opener} class="quiet" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        {label}
      </button>
      {isOpen && (
        <div class="menu-items">
          {items.map((item) => (
            <button
              onClick={() => {
                close();
                item.perform();
              }}
            >
              {item.label}
              {item.shortcut && <kbd aria-hidden="true">{item.shortcut}</kbd>}
            </button>
          ))}
        </div>
      )}
    </div>
  );
}

interface TabsProps {
  label: string;
  tabs: readonly { id: string; title: string }[];
  selected: string | undefined;
  onSelect: (id: string) => void;
}

/** When the tabs do not all fit, they scroll, and a menu beside them lists them all. */
export function Tabs({ label, tabs, selected, onSelect }: TabsProps): JSX.Element {
  const list = useRef<HTMLDivElement>(null);
  const [overflows, setOverflows] = useState(false);
  useEffect(() => {
    // Scrolling the tab itself into view would also scroll a course page that embeds this one.
    const tab = list.current?.querySelector<HTMLElement>("[aria-selected=true]");
    if (list.current && tab) {
      list.current.scrollLeft = tab.offsetLeft - (list.current.clientWidth - tab.offsetWidth) / 2;
    }
  }, [selected, overflows]);
  useEffect(() => {
    const element = list.current as HTMLElement;
    const observer = new ResizeObserver(() => {
      const menuWidth = element.parentElement?.querySelector(".menu")?.clientWidth ?? 0;
      setOverflows(element.scrollWidth > element.clientWidth + menuWidth + 1);
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, [tabs]);
  const items = tabs.map(({ id, title }) => ({ label: title, perform: () => onSelect(id) }));
  return (
    <>
      <div
        ref={list}
        class="tabs"
        role="tablist"
        aria-label={label}
        onKeyDown={(event) => followArrowKey(event, "ArrowLeft", "ArrowRight")?.click()}
      >
        {tabs.map(({ id, title }) => (
          <button
            key={id}
            role="tab"
            aria-selected={id === selected}
            tabIndex={id === selected ? 0 : -1}
            onClick={() => onSelect(id)}
          >
            {title}
          </button>
        ))}
      </div>
      {overflows && <Menu label="All" items={items} />}
    </>
  );
}

/** What a tool says while it has nothing else to show. */
export function Introduction({
  title,
  children,
}: {
  title: string;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class="introduction prose">
      <h2>{title}</h2>
      {children}
    </div>
  );
}

/** A part that scrolls. It takes the focus, so that the keyboard can scroll it too. */
export function Scroller({
  label,
  children,
}: {
  label: string;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class="scroller" role="group" aria-label={label} tabIndex={0}>
      {children}
    </div>
  );
}
