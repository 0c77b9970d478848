// A link holds its files after the `#`, which a browser never sends to a server. That part is
// `program=VERSION.DATA`, where DATA is JSON, compressed as by zlib and written in base64url.
// Other kinds of link differ only in the first word and in what the JSON holds.
import type { NewFile } from "./file.ts";
import {
  asObject,
  asString,
  FORMAT_VERSION,
  fromBase64,
  readFile,
  toBase64,
  writeFile,
} from "./format.ts";

export interface LinkContents {
  files: NewFile[];
  settings: Record<string, string>;
}

const PREFIX = "#program=";
/** Every browser in use takes an address of this length. */
const MOST_CHARACTERS = 64_000;
/** Compression can hide a thousandfold, so what a link expands to has limits of its own. */
const MOST_BYTES = 1_000_000;
const MOST_FILES = 100;

/** Its message is a whole sentence for the user. */
export class LinkError extends Error {}

const tooLarge = (): LinkError =>
  new LinkError(
    "This is too large for a link, which holds at most 100 files, 1 MB of text and 64,000 characters once that is compressed. Send the files themselves.",
  );

/** Yields the part of a link from its `#` on, which starts with `prefix`. */
export async function packLink(prefix: string, contents: object): Promise<string> {
  const json = new Blob([JSON.stringify(contents)]);
  const compressed = new Response(json.stream().pipeThrough(new CompressionStream("deflate")));
  const data = toBase64(new Uint8Array(await compressed.arrayBuffer()));
  const safeData = data.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  const hash = `${prefix}${FORMAT_VERSION}.${safeData}`;
  if (hash.length > MOST_CHARACTERS || json.size > MOST_BYTES) {
    throw tooLarge();
  }
  return hash;
}

export async function writeLink({ files, settings }: LinkContents): Promise<string> {
  if (files.length > MOST_FILES) {
    throw tooLarge();
  }
  // A file that came by a link is the receiver's to keep, and no example may replace it.
  const records = files.map((file) => writeFile({ ...file, example: undefined }));
  return packLink(PREFIX, { files: records, settings });
}

async function expand(data: string): Promise<string> {
  const bytes = fromBase64(data.replaceAll("-", "+").replaceAll("_", "/"));
  const reader = new Blob([bytes])
    .stream()
    .pipeThrough(new DecompressionStream("deflate"))
    .getReader();
  const pieces: BlobPart[] = [];
  let size = 0;
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    pieces.push(piece.value);
    size += piece.value.length;
    if (size > MOST_BYTES) {
      throw tooLarge();
    }
  }
  return new Blob(pieces).text();
}

function readContents(data: unknown): LinkContents {
  const record = asObject(data);
  const files = (record.files as unknown[]).map(readFile);
  if (files.length > MOST_FILES) {
    throw tooLarge();
  }
  if (files.length === 0) {
    throw new Error("there are no files");
  }
  const settings = Object.entries(asObject(record.settings));
  return {
    files,
    settings: Object.fromEntries(settings.map(([name, value]) => [name, asString(value)])),
  };
}

export function isLink(hash: string): boolean {
  return hash.startsWith(PREFIX);
}

/** Fails with a `LinkError`, also if `read` throws at what the link holds. */
export async function unpackLink<T>(hash: string, read: (contents: unknown) => T): Promise<T> {
  const [, version, data = ""] = /^#\w+=(\d+)\.(.*)$/.exec(hash) ?? [];
  if (Number(version) > FORMAT_VERSION) {
    throw new LinkError(
      "This link was made by a newer Polysetl, and this copy cannot open it. Reload the page while you are online, or ask for the files.",
    );
  }
  if (hash.length > MOST_CHARACTERS) {
    throw tooLarge();
  }
  try {
    return read(JSON.parse(await expand(data)));
  } catch (error) {
    throw error instanceof LinkError
      ? error
      : new LinkError(
          "This link is damaged. It may have been cut short in a message; ask for it again.",
        );
  }
}

export function readLink(hash: string): Promise<LinkContents> {
  return unpackLink(hash, readContents);
}
