// Files on their way between the workspace and the user's disk, or from a program that wrote them.
import type { RunResult } from "../../engine/protocol.ts";
import { engine } from "../engine.ts";
import { messageOf, notify } from "../ui/notices.ts";
import { faultInName, toEngineFile, type NewFile, type WorkFile } from "./file.ts";
import { addFile, ensureFile, fileNamed, showFile, updateFile } from "./workspace.ts";

const MOST_MEGABYTES = 16;
const MOST_BYTES = MOST_MEGABYTES * 1024 * 1024;

function isUtf8Of(text: string, bytes: Uint8Array): boolean {
  const encoded = new TextEncoder().encode(text);
  return encoded.length === bytes.length && encoded.every((byte, at) => byte === bytes[at]);
}

/** The engine says what the bytes mean, so that the editor shows what a run would read. */
async function decodeFile(name: string, bytes: Uint8Array): Promise<NewFile> {
  const { text, encoding } = await engine.request("decode", {
    file: { path: name, content: bytes },
  });
  const isPlain = text !== null && isUtf8Of(text, bytes);
  return { name, text: text ?? undefined, original: isPlain ? undefined : { bytes, encoding } };
}

/** The dialect that the command line would choose, or nothing if this is no program. */
export async function dialectOf({ name, text }: NewFile): Promise<string | undefined> {
  const found =
    text === undefined ? undefined : await engine.request("identify", { path: name, text });
  return found?.dialect ?? undefined;
}

export async function decodeFromDisk(chosen: File): Promise<NewFile> {
  const fault =
    chosen.size > MOST_BYTES
      ? `The page takes files of up to ${MOST_MEGABYTES} MB.`
      : faultInName(chosen.name);
  if (fault !== undefined) {
    throw new Error(fault);
  }
  return decodeFile(chosen.name, new Uint8Array(await chosen.arrayBuffer()));
}

async function openFromDisk(chosen: File): Promise<void> {
  const file = await decodeFromDisk(chosen);
  const { name } = ensureFile({ ...file, dialect: await dialectOf(file) });
  showFile(name);
  if (name !== chosen.name) {
    notify(`You had a file named ${chosen.name}, so the new one is ${name}.`);
  }
}

export async function openFiles(chosen: readonly File[]): Promise<void> {
  for (const file of chosen) {
    await openFromDisk(file).catch((error: unknown) =>
      notify(`${file.name} could not be opened. ${messageOf(error)}`),
    );
  }
}

/**
 * Takes in a file that a run wrote, and yields its name here. It replaces data of the same name, as
 * it would on disk, but never a program: the page has no other copy of that.
 */
export async function takeWrittenFile({
  path,
  content,
}: RunResult["written"][number]): Promise<string> {
  const fault = faultInName(path);
  if (fault !== undefined) {
    throw new Error(`The program wrote a file that the page cannot keep. ${fault}`);
  }
  const file = await decodeFile(path, content);
  const present = fileNamed(path);
  if (present && present.dialect === undefined) {
    updateFile(present.id, { ...file, example: undefined });
    return path;
  }
  return addFile(file).name;
}

export function download(name: string, contents: Blob): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(contents);
  link.download = name;
  link.click();
  // No event tells when the browser has finished with the address.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function downloadFile(file: WorkFile): void {
  // With a type for text, a browser would add `.txt` to the name.
  const type = "application/octet-stream";
  download(file.name, new Blob([toEngineFile(file).content as BlobPart], { type }));
}
