import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

import { visibleEditors } from "../editor/places.ts";
import { CODE_FIELD } from "../ui/controls.tsx";
import { showDialog } from "../ui/dialog.tsx";
import { messageOf } from "../ui/notices.ts";
import type { WorkFile } from "../workspace/file.ts";
import { writeLink } from "../workspace/link.ts";
import { pageAddress } from "../workspace/session.ts";
import { settingsForLink } from "../workspace/settings.ts";
import { activeFile, files } from "../workspace/workspace.ts";

async function linkTo(shared: readonly WorkFile[]): Promise<string> {
  return pageAddress() + (await writeLink({ files: [...shared], settings: settingsForLink() }));
}

export async function openInFullPage(): Promise<void> {
  window.open(await linkTo(files.value), "_blank", "noopener");
}

export function Copyable({ label, text }: { label: string; text: string }): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  const [copied, setCopied] = useState("");
  const copy = async (): Promise<void> => {
    // The selection stays for copying by hand, since a page without HTTPS may have no clipboard.
    field.current?.select();
    await navigator.clipboard.writeText(text);
    setCopied(text);
  };
  return (
    <div class="copyable">
      <label class="field">
        {label}
        <input ref={field} type="text" {...CODE_FIELD} readOnly value={text} />
      </label>
      <button onClick={() => void copy().catch(console.warn)}>
        {copied === text ? "Copied" : "Copy"}
      </button>
    </div>
  );
}

function Share(): JSX.Element {
  // Only what is on the screen is chosen at first, so that nobody shares other work unawares.
  const [ids, setIds] = useState(() => new Set([activeFile.value?.id, ...visibleEditors.keys()]));
  const [made, setMade] = useState<{ link?: string; fault?: string }>({});
  useEffect(() => {
    let isWanted = true;
    const chosen = files.value.filter(({ id }) => ids.has(id));
    const making = chosen.length > 0 ? linkTo(chosen) : Promise.reject(new Error("Choose a file."));
    making.then(
      (link) => isWanted && setMade({ link }),
      (error: unknown) => isWanted && setMade({ fault: messageOf(error) }),
    );
    return () => void (isWanted = false);
  }, [ids]);
  const toggle = (id: string): void =>
    setIds(new Set(ids.has(id) ? [...ids].filter((each) => each !== id) : [...ids, id]));
  const frame = `<iframe src="${made.link?.replaceAll("&", "&amp;")}" title="Polysetl" width="100%" height="480"></iframe>`;
  return (
    <div class="stack">
      <p class="note">
        The link itself holds the files and the prepared input, so no server keeps them. Opening it
        runs nothing.
        {location.protocol === "file:" &&
          " This page was opened from a disk, so its links work only on this computer."}
      </p>
      <fieldset>
        <legend>Files in the link</legend>
        {files.value.map(({ id, name }) => (
          <label>
            <input type="checkbox" checked={ids.has(id)} onChange={() => toggle(id)} /> {name}
          </label>
        ))}
      </fieldset>
      {made.fault && (
        <p class="fault" role="alert">
          {made.fault}
        </p>
      )}
      {made.link && <Copyable label="Link" text={made.link} />}
      {made.link && <Copyable label="Frame for a course page" text={frame} />}
    </div>
  );
}

export function showShareDialog(): void {
  showDialog("Share", <Share />);
}
