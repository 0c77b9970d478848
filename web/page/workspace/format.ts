// The form in which saved work and links hold a file. People keep both for years, so every version
// that has been released must stay readable: tests/fixtures has a sample of each.
import type { Notation } from "../../engine/protocol.ts";
import { dialectNamed } from "../dialects.ts";
import { faultInName, type NewFile } from "./file.ts";

export const FORMAT_VERSION = 1;

export function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

export function asObject(data: unknown): Record<string, unknown> {
  if (typeof data !== "object" || data === null) {
    throw new Error("an object is missing");
  }
  return data as Record<string, unknown>;
}

export function asString(data: unknown): string {
  if (typeof data !== "string") {
    throw new Error("a text is missing");
  }
  return data;
}

function optional<T>(data: unknown, read: (data: unknown) => T): T | undefined {
  return data === undefined ? undefined : read(data);
}

function asNotation(data: unknown): Notation | undefined {
  return data === "card" || data === "cdc-ascii" || data === "publication" ? data : undefined;
}

function asOriginal(data: unknown): NewFile["original"] {
  const { bytes, encoding } = asObject(data);
  return { bytes: fromBase64(asString(bytes)), encoding: asString(encoding) };
}

export function writeFile({ name, text, original, dialect, notation, example }: NewFile): object {
  const stored = original && { bytes: toBase64(original.bytes), encoding: original.encoding };
  return { name, text, original: stored, dialect, notation, example };
}

export function readFile(data: unknown): NewFile {
  const record = asObject(data);
  const file: NewFile = {
    name: asString(record.name),
    text: optional(record.text, asString)?.replace(/\r\n?/g, "\n"),
    original: optional(record.original, asOriginal),
    dialect: dialectNamed(optional(record.dialect, asString))?.name,
    notation: asNotation(record.notation),
    example: optional(record.example, asString),
  };
  if (faultInName(file.name) !== undefined || (file.text ?? file.original) === undefined) {
    throw new Error("a file lacks its name or its contents");
  }
  return file;
}
