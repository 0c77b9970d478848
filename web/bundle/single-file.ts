import assert from "node:assert";
import { readFileSync, writeFileSync } from "node:fs";
import type { Plugin } from "vite";

import { LICENCES_FILE } from "./licences.ts";

/** Folds the finished site into one file, which works when it is opened from disk. */
export function singleFile(path: string): Plugin {
  return {
    name: "single-file",
    writeBundle({ dir = "" }) {
      const read = (name: string): string => readFileSync(`${dir}/${name}`, "utf8");
      const dataUrl = (type: string, name: string): string =>
        `data:${type};base64,${readFileSync(`${dir}/${name}`, "base64")}`;

      const inlineTag = (tag: string, name: string): string => {
        if (name.endsWith(".js")) {
          // Either of these would change where the browser finds the end of the script.
          const code = read(name).replace(/<(?=\/script|!--)/gi, "\\x3C");
          return `<script type="module">${code}`;
        }
        if (name.endsWith(".css")) {
          const rules = read(name).replace(
            /url\(\.\/([^)]+\.woff2)\)/g,
            (_, font: string) => `url(${dataUrl("font/woff2", `assets/${font}`)})`,
          );
          return `<style>${rules}</style>`;
        }
        if (name.endsWith(".svg")) {
          return `<link rel="icon" href="${dataUrl("image/svg+xml", name)}">`;
        }
        assert(tag.includes('id="engine"'), `there is no way to put ${name} in the single file`);
        return `<link id="engine" href="${dataUrl("application/octet-stream", name)}">`;
      };

      const page = read("index.html").replace(/<\w+ [^>]*"\.\/(assets\/[^"]+)"[^>]*>/g, inlineTag);
      const notice = read(LICENCES_FILE).replaceAll("-->", "-- >");
      writeFileSync(path, `${page}<!--\n${notice}\n-->\n`);
    },
  };
}
