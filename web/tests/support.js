// What the page's tests share. Each test has a fresh profile, and acts as a user would.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { deflateSync } from "node:zlib";

import { launchBrowser, serveSite } from "./browser.js";
import { PATIENCE_MILLISECONDS, Tab } from "./tab.js";

let browser;
export let site;

before(async () => {
  [browser, site] = await Promise.all([launchBrowser(), serveSite()]);
});

after(async () => {
  await browser?.close();
  site?.close();
});

export function fixture(name) {
  return readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");
}

/** The part of a link from its `#` on. */
export function linkTo(files, settings = {}) {
  return `#program=1.${deflateSync(JSON.stringify({ files, settings })).toString("base64url")}`;
}

export async function fillStore(tab) {
  await tab.page.evaluate(() => {
    for (let size = 1 << 22, count = 0; size > 0; ++count) {
      try {
        localStorage.setItem(`filler ${count}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
}

/** A test also fails if the page throws, or asks for anything from another host. */
export function pageTest(name, body, options = {}) {
  test(name, async () => {
    const context = await browser.newContext({
      viewport: { width: 1280, height: 800 },
      serviceWorkers: "block",
      ...options,
    });
    context.setDefaultTimeout(PATIENCE_MILLISECONDS);
    const faults = [];
    context.on("weberror", (error) => faults.push(error.error().stack));
    context.on(
      "console",
      (message) =>
        message.text().includes("Content Security Policy") && faults.push(message.text()),
    );
    context.on("request", (request) => {
      const { protocol, hostname } = new URL(request.url());
      if (protocol.startsWith("http") && hostname !== "127.0.0.1") {
        faults.push(`asked for ${request.url()}`);
      }
    });
    try {
      await body(new Tab(await context.newPage(), site.address));
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}
