import { createHash } from "node:crypto";
import { resolve } from "node:path";
import { build } from "esbuild";
import type { Plugin } from "vite";

/** Writes the service worker, with the list of the site's files and a digest of their contents. */
export function offline(): Plugin {
  return {
    name: "offline",
    async writeBundle({ dir = "" }, bundle) {
      const digest = createHash("sha256");
      for (const file of Object.values(bundle)) {
        digest.update(file.type === "chunk" ? file.code : file.source);
      }
      await build({
        entryPoints: [resolve(import.meta.dirname, "../page/offline/service-worker.ts")],
        outfile: `${dir}/service-worker.js`,
        format: "iife",
        define: {
          SITE_FILES: JSON.stringify(Object.keys(bundle)),
          SITE_DIGEST: JSON.stringify(digest.digest("hex")),
        },
      });
    },
  };
}
