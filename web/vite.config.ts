import { resolve } from "node:path";
import { defineConfig } from "vite";

import { engineAsset, withoutPlainEngine } from "./bundle/engine-asset.ts";
import { licences } from "./bundle/licences.ts";
import { offline } from "./bundle/offline.ts";
import { signFont } from "./bundle/sign-font.ts";
import { singleFile } from "./bundle/single-file.ts";

const build = resolve(import.meta.dirname, "../build");
const engine = resolve(process.env.POLYSETL_ENGINE ?? `${build}/wasm/engine`);
const engineLicences = process.env.POLYSETL_LICENSES ?? `${build}/toolchain/prefix/licenses`;

export default defineConfig({
  // Every address is relative, so that the site works under any path.
  base: "./",
  resolve: { alias: { "polysetl-wasm": `${engine}/polysetl.mjs` } },
  worker: { format: "iife", plugins: () => [withoutPlainEngine()] },
  build: {
    outDir: `${build}/web`,
    emptyOutDir: true,
    modulePreload: false,
    // The page is one script by design: it then works offline and from disk with no more to load.
    chunkSizeWarningLimit: 2000,
    reportCompressedSize: false,
    rolldownOptions: { checks: { pluginTimings: false } },
  },
  plugins: [
    engineAsset(`${engine}/polysetl.wasm`),
    signFont(),
    licences(engineLicences),
    offline(),
    singleFile(`${build}/polysetl.html`),
  ],
});
