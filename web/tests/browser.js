// A plain file server and a Chromium, for the page's tests and its benchmark.
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join, resolve } from "node:path";
import { chromium } from "playwright-core";

export const BUILD = resolve(import.meta.dirname, "../../build");

/** The site is served away from the root, so that every test shows that it works there. */
const SUB_PATH = "/courses/setl/";
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

/** Serves build/web with no headers but the type. `pages` may be given more, by their paths. */
export async function serveSite() {
  const pages = new Map();
  const server = createServer(async (request, response) => {
    const path = new URL(request.url, "http://127.0.0.1").pathname.replace(/\/$/, "/index.html");
    const file = path.startsWith(SUB_PATH) && join(BUILD, "web", path.slice(SUB_PATH.length));
    const body = pages.get(path) ?? (file && existsSync(file) ? await readFile(file) : undefined);
    response.writeHead(body ? 200 : 404, {
      "Content-Type": TYPES[extname(path)] ?? "application/octet-stream",
    });
    response.end(body);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const origin = `http://127.0.0.1:${server.address().port}`;
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  return { origin, address: origin + SUB_PATH, pages, close };
}

/** Starts the `chromium` on PATH, or the browser that CHROMIUM names. */
export function launchBrowser() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) {
    throw new Error("there is no chromium on PATH; install it, or name a browser in CHROMIUM");
  }
  return chromium.launch({
    executablePath,
    args: [
      "--disable-background-networking",
      "--disable-breakpad",
      "--disable-component-update",
      "--disable-domain-reliability",
      "--disable-gpu",
      "--disable-quic",
      "--disable-sync",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      "--no-first-run",
      "--no-pings",
    ],
  });
}
