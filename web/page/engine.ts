// The one engine that the whole page shares.
import { createEngine } from "../engine/client.ts";
import EngineWorker from "../engine/worker.ts?worker&inline";
import { messageOf, notify } from "./ui/notices.ts";

/** The link leads to a file on the site. In the single file, it holds the bytes itself. */
async function fetchEngine(): Promise<ArrayBuffer> {
  const link = document.getElementById("engine") as HTMLLinkElement;
  const response = await fetch(link.href);
  if (!response.ok || response.body === null) {
    throw new Error(`the server answered with status ${response.status}`);
  }
  return new Response(response.body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

const wasm = fetchEngine();
wasm.catch((error: unknown) =>
  notify(`The interpreter could not be loaded (${messageOf(error)}). Reload to try again.`),
);

export const engine = createEngine({ wasm, startWorker: () => new EngineWorker() });
