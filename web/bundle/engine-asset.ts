import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import type { Plugin } from "vite";

/**
 * Adds the engine to the site, and a link by which the page finds it. A plain file server
 * compresses nothing, so the file is compressed here and the page expands it. Its name does not end
 * in `.gz`, because some servers would then have the browser expand it first.
 */
export function engineAsset(wasmPath: string): Plugin {
  const name = "engine.bin";
  return {
    name: "engine-asset",
    buildStart() {
      this.emitFile({
        type: "asset",
        name,
        source: gzipSync(readFileSync(wasmPath), { level: 9 }),
      });
    },
    transformIndexHtml(_html, { bundle = {} }) {
      return Object.values(bundle)
        .filter((file) => file.type === "asset" && file.names.includes(name))
        .map(({ fileName }) => ({
          tag: "link",
          attrs: {
            id: "engine",
            rel: "preload",
            as: "fetch",
            crossorigin: true,
            href: `./${fileName}`,
          },
          injectTo: "head",
        }));
    },
  };
}

/** Emscripten's script names the module's file, so the bundler would add a second copy of it. */
export function withoutPlainEngine(): Plugin {
  return {
    name: "without-plain-engine",
    enforce: "pre",
    transform: (code) => code.replace("new URL('polysetl.wasm', import.meta.url).href", '""'),
  };
}
