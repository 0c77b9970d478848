// The programs that the native build is tested on must print the same under WebAssembly.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { join } from "node:path";
import { describe, test } from "node:test";
import { promisify } from "node:util";

import { bundle } from "../../node/pack.js";

const root = join(import.meta.dirname, "../../..");
const batch = join(root, "build/wasm/batch.mjs");

// A process compiles the module once, so a few large shares are quicker than many small ones.
const SHARES = [
  ["language/setl2", "language/setl", "language/exalt"],
  ["language/setlb", "language/balm", "language/little", "../corpus"],
];

describe("the language tests and the corpus", { concurrency: true }, () => {
  bundle(join(import.meta.dirname, "batch.ts"), batch);
  for (const folders of SHARES) {
    test(folders.join(", "), async (context) => {
      const words = ["-B", "run_programs_in_node.py", batch, ...folders];
      const options = { cwd: join(root, "tests"), maxBuffer: Infinity };
      const { stdout } = await promisify(execFile)("python3", words, options).catch((error) =>
        assert.fail(error.stdout + error.stderr),
      );
      context.diagnostic(stdout.trim());
    });
  }
});
