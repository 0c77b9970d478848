import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Plugin } from "vite";

export const LICENCES_FILE = "licences.txt";

interface LockFile {
  packages: Record<string, { dev?: boolean; devOptional?: boolean; optional?: boolean }>;
}

/** The fonts and libraries in the page may be passed on only together with their licences. */
export function licences(): Plugin {
  const web = resolve(import.meta.dirname, "..");
  const licenceOf = (folder: string): string[] =>
    readdirSync(`${web}/${folder}`)
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => readFileSync(`${web}/${folder}/${name}`, "utf8"))
      .map((text) => `======== ${folder.replace(/.*node_modules\//, "")}\n\n${text}`);
  return {
    name: "licences",
    buildStart() {
      const lock = JSON.parse(readFileSync(`${web}/package-lock.json`, "utf8")) as LockFile;
      const source = Object.entries(lock.packages)
        .filter(([folder, use]) => folder !== "" && !use.dev && !use.devOptional && !use.optional)
        .flatMap(([folder]) => licenceOf(folder))
        .join("\n\n");
      this.emitFile({ type: "asset", fileName: LICENCES_FILE, source });
    },
  };
}
