// A link holds its files after the `#`, which a browser never sends to a server. That part is
// `program=VERSION.DATA`, where DATA is JSON, compressed as by zlib and written in base64url.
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

/** The part of the link from its `#` on. */
export async function writeLink({ files, settings }: LinkContents): Promise<string> {
  // A file that came by a link is the receiver's to keep, and no example may replace it.
  const records = files.map((file) => writeFile({ ...file, example: undefined }));
  const json = new Blob([JSON.stringify({ files: records, settings })]);
  const compressed = new Response(json.stream().pipeThrough(new CompressionStream("deflate")));
  const data = toBase64(new Uint8Array(await compressed.arrayBuffer()));
  const safeData = data.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  const hash = `${PREFIX}${FORMAT_VERSION}.${safeData}`;
  if (hash.length > MOST_CHARACTERS || json.size > MOST_BYTES || files.length > MOST_FILES) {
    throw tooLarge();
  }
  return hash;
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

function readContents(json: string): LinkContents {
  const record = asObject(JSON.parse(json));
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

/** Fails with a `LinkError`. */
export async function readLink(hash: string): Promise<LinkContents> {
  const [, version, data = ""] = /^(\d+)\.(.*)$/.exec(hash.slice(PREFIX.length)) ?? [];
  if (Number(version) > FORMAT_VERSION) {
    throw new LinkError(
      "This link was made by a newer Polysetl, and this copy cannot open it. Reload the page while you are online, or ask for the files.",
    );
  }
  if (hash.length > MOST_CHARACTERS) {
    throw tooLarge();
  }
  try {
    return readContents(await expand(data));
  } catch (error) {
    throw error instanceof LinkError
      ? error
      : new LinkError(
          "This link is damaged. It may have been cut short in a message; ask for it again.",
        );
  }
}
