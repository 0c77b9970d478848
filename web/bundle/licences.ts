import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Plugin } from "vite";

export const LICENCES_FILE = "licences.txt";

interface LockFile {
  packages: Record<string, { dev?: boolean; devOptional?: boolean; optional?: boolean }>;
}

function titled(title: string, path: string): string {
  return `======== ${title}\n\n${readFileSync(path, "utf8")}`;
}

/**
 * The fonts and libraries in the page may be passed on only together with their licences.
 * `engineLicences` is a folder with those of the libraries that are compiled into the engine.
 */
export function licences(engineLicences: string): Plugin {
  const web = resolve(import.meta.dirname, "..");
  const licenceOf = (folder: string): string[] =>
    readdirSync(`${web}/${folder}`)
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => titled(folder.replace(/.*node_modules\//, ""), `${web}/${folder}/${name}`));
  return {
    name: "licences",
    buildStart() {
      const lock = JSON.parse(readFileSync(`${web}/package-lock.json`, "utf8")) as LockFile;
      const source = Object.entries(lock.packages)
        .filter(([folder, use]) => folder !== "" && !use.dev && !use.devOptional && !use.optional)
        .flatMap(([folder]) => licenceOf(folder))
        .concat(
          readdirSync(engineLicences).map((name) => titled(name, `${engineLicences}/${name}`)),
        )
        .join("\n\n");
      this.emitFile({ type: "asset", fileName: LICENCES_FILE, source });
    },
  };
}
