// Measures what a first visit costs: the compressed size of the site, and the time from the start
// of loading to the opening program's first output, with Run pressed as soon as it exists.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";

import { BUILD, launchBrowser, serveSite } from "../tests/browser.js";

const VISITS = 7;

function reportSizes() {
  const paths = readdirSync(`${BUILD}/web`, { recursive: true }).map(
    (name) => `${BUILD}/web/${name}`,
  );
  const files = paths.filter((path) => statSync(path).isFile()).map((path) => readFileSync(path));
  const megabytes = (all) =>
    `${(all.reduce((sum, each) => sum + each.length, 0) / 1e6).toFixed(2)} MB`;
  console.log(`site, compressed       ${megabytes(files.map((file) => gzipSync(file)))}`);
  console.log(`site, as stored        ${megabytes(files)}`);
  console.log(`single file            ${megabytes([readFileSync(`${BUILD}/polysetl.html`)])}`);
}

/** Runs in the page, so that the time does not include talking to the browser. */
function timeFirstOutput() {
  window.firstOutput = new Promise((resolve) => {
    let hasPressed = false;
    new MutationObserver(() => {
      const run = document.querySelector("button.primary");
      if (run && !hasPressed) {
        hasPressed = true;
        run.click();
      } else if (document.querySelector("[role=log] .output")) {
        resolve(performance.now());
      }
    }).observe(document, { childList: true, subtree: true });
  });
}

async function reportTimes(browser, label, address) {
  const times = [];
  while (times.length < VISITS) {
    // A new context has nothing cached.
    const context = await browser.newContext();
    const page = await context.newPage();
    await page.addInitScript(timeFirstOutput);
    await page.goto(address);
    times.push(Math.round(await page.evaluate(() => window.firstOutput)));
    await context.close();
  }
  times.sort((a, b) => a - b);
  const median = times[Math.floor(VISITS / 2)];
  console.log(
    `${label.padEnd(22)} ${median} ms (median of ${VISITS}; ${times[0]} to ${times.at(-1)})`,
  );
}

reportSizes();
const [browser, site] = await Promise.all([launchBrowser(), serveSite()]);
try {
  await reportTimes(browser, "first output, site", site.address);
  await reportTimes(browser, "first output, file", pathToFileURL(`${BUILD}/polysetl.html`).href);
} finally {
  await browser.close();
  site.close();
}
