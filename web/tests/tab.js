// The page as a user handles it. Each step waits for what should appear and never for a time, so a
// busy machine only makes it slower.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";

export const PATIENCE_MILLISECONDS = Number(process.env.PATIENCE_SECONDS ?? 60) * 1000;

/** Waits until `read` yields `expected`, or a text that matches it. */
export async function eventually(read, expected) {
  const check = expected instanceof RegExp ? assert.match : assert.deepEqual;
  const deadline = Date.now() + PATIENCE_MILLISECONDS;
  for (;;) {
    const actual = await read();
    try {
      return check(actual, expected);
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
    }
    await setTimeout(25);
  }
}

/** One tab of the browser, or one frame, with the things that a user does there. */
export class Tab {
  constructor(page, address, root = page) {
    this.page = page;
    this.address = address;
    this.root = root;
    this.source = root.getByRole("region", { name: "Source" });
    this.tools = root.getByRole("region", { name: "Tools" });
    this.editor = this.source.locator(".cm-content");
    this.banners = root.locator(".banners");
    this.dialog = root.getByRole("dialog");
    this.transcript = this.tools.getByRole("log");
  }

  /** Yields the tab once it has loaded the page. */
  async open(hash = "", address = this.address) {
    await this.page.goto("about:blank");
    await this.page.goto(address + hash);
    await this.source.getByRole("tabpanel").waitFor();
    return this;
  }

  another() {
    return this.page
      .context()
      .newPage()
      .then((page) => new Tab(page, this.address));
  }

  button(name, within = this.root) {
    return within.getByRole("button", { name, exact: true });
  }

  click(name, within) {
    return this.button(name, within).click();
  }

  choose(label, option) {
    return this.root
      .getByRole("combobox", { name: label, exact: true })
      .selectOption({ label: option });
  }

  show(tab) {
    return this.root.getByRole("tab", { name: tab, exact: true }).click();
  }

  async menu(menu, item) {
    await this.click(menu);
    await this.root.locator(".menu-items").getByRole("button", { name: item }).click();
  }

  async write(text, editor = this.editor) {
    await editor.press("ControlOrMeta+a");
    await (text === "" ? editor.press("Delete") : this.page.keyboard.insertText(text));
  }

  async run(text) {
    if (text !== undefined) {
      await this.write(text);
    }
    await this.source.getByRole("button", { name: /^Run/ }).click();
  }

  async openFiles(files) {
    const chooser = this.page.waitForEvent("filechooser");
    await this.menu("File", "Open…");
    const chosen = Object.entries(files).map(([name, contents]) => ({
      name,
      mimeType: "application/octet-stream",
      buffer: Buffer.from(contents),
    }));
    await (await chooser).setFiles(chosen);
    await this.source.getByRole("tab", { name: chosen.at(-1).name, selected: true }).waitFor();
  }

  async downloaded(action) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  store() {
    return this.page.evaluate(() => ({ ...localStorage }));
  }

  sees(locator, expected) {
    return eventually(async () => (await locator.allTextContents()).join("\n"), expected);
  }

  seesOutput(expected) {
    return this.sees(this.transcript, expected);
  }

  seesStatus(expected) {
    return this.sees(this.tools.getByRole("status"), expected);
  }

  seesText(expected) {
    return this.sees(this.editor.locator(".cm-line"), expected);
  }

  seesFiles(...names) {
    return eventually(() => this.source.getByRole("tab").allTextContents(), names);
  }

  seesCursorOnLine(number) {
    return this.sees(this.root.locator(".cm-focused .cm-activeLineGutter"), String(number));
  }
}
