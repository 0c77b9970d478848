// Bundles the command line into build/npm, and packs that as build/polysetl.tgz.
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const here = fileURLToPath(new URL(".", import.meta.url));
const build = join(here, "../../build");
const folder = join(build, "npm");

/** Makes one ES module for Node 18 of a TypeScript file and all that it imports. */
export function bundle(source, outfile) {
  buildSync({
    entryPoints: [source],
    outfile,
    bundle: true,
    platform: "node",
    target: "node18",
    format: "esm",
    alias: { "polysetl-wasm": join(build, "wasm/node/polysetl.mjs") },
    logLevel: "warning",
  });
}

function pack() {
  rmSync(folder, { recursive: true, force: true });
  bundle(join(here, "main.ts"), join(folder, "polysetl.js"));
  bundle(join(here, "worker.ts"), join(folder, "worker.js"));
  cpSync(join(build, "wasm/node/polysetl.wasm"), join(folder, "polysetl.wasm"));
  cpSync(process.env.POLYSETL_LICENSES, join(folder, "licenses"), { recursive: true });
  cpSync(join(here, "README.md"), join(folder, "README.md"));

  const project = readFileSync(join(here, "../../CMakeLists.txt"), "utf8");
  const manifest = {
    name: "polysetl",
    version: /^ {2}VERSION (\S+)/m.exec(project)[1],
    description: /DESCRIPTION "(.*)"/.exec(project)[1],
    type: "module",
    bin: { polysetl: "polysetl.js" },
    engines: { node: ">=18" },
  };
  writeFileSync(join(folder, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);

  const words = ["pack", "--loglevel=error", "--pack-destination", build];
  const packed = execFileSync("npm", words, { cwd: folder, encoding: "utf8" }).trim();
  renameSync(join(build, packed), join(build, "polysetl.tgz"));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  pack();
}
