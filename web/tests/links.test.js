import assert from "node:assert/strict";
import { createHash } from "node:crypto";

import { fixture, linkTo, pageTest, site } from "./support.js";
import { eventually, Tab } from "./tab.js";

pageTest("a link neither runs nor overwrites, and its files can be kept", async (tab) => {
  await tab.open();
  await tab.write('print("≤shared≥");');
  await tab.click("Share");
  const link = await tab.dialog.getByRole("textbox", { name: "Link" }).inputValue();
  await tab.click("Close");
  await tab.write('print("mine");');
  const saved = await tab.store();

  // Only the part after the # changes, so it is the page itself that loads anew.
  await Promise.all([tab.page.waitForEvent("load"), tab.page.goto(link)]);
  await tab.seesText('print("≤shared≥");');
  await tab.editor.locator(".token-string").waitFor();
  await tab.seesStatus("");
  await tab.run('print("changed");');
  await tab.seesOutput("changed\n");
  assert.deepEqual(await tab.store(), saved);

  await tab.click("Keep these files");
  await tab.page.reload();
  await tab.seesFiles("welcome.stl", "welcome-2.stl");
  await tab.seesText('print("changed");');
  await tab.show("welcome.stl");
  await tab.seesText('print("mine");');
});

pageTest("a link of version 1 opens whole", async (tab) => {
  await tab.open(fixture("link-1.txt").trim());
  await tab.seesFiles("sets.setlb", "latin.stl", "table.bin");
  await tab.run();
  await tab.seesOutput("1 5\n");
});

pageTest("a link that cannot be opened says why, and the saved work is shown", async (tab) => {
  await tab.open();
  await tab.write("print(1);");
  const sound = fixture("link-1.txt").trim();
  const links = [
    [sound.slice(0, -10), /damaged/],
    [`${sound.slice(0, 60)}AAAA${sound.slice(64)}`, /damaged/],
    [linkTo([{ name: "../up.stl", text: "" }]), /damaged/],
    [sound.replace("=1.", "=2."), /newer Polysetl/],
    [linkTo([{ name: "big.stl", text: " ".repeat(5_000_000) }]), /too large/],
  ];
  for (const [link, message] of links) {
    await tab.open(link);
    await tab.sees(tab.banners, message);
    await tab.seesText("print(1);");
  }
  await tab.openFiles({ "noise.bin": createHash("shake256", { outputLength: 100_000 }).digest() });
  await tab.click("Share");
  await tab.sees(tab.dialog.getByRole("alert"), /too large/);
});

pageTest("a link works in a frame of a course page", async (tab) => {
  await tab.open();
  await tab.write("print({1} + {2});");
  await tab.click("Share");
  const frame = await tab.dialog.getByLabel("Frame for a course page").inputValue();
  site.pages.set("/lesson.html", `<!doctype html><title>A lesson</title>${frame}`);
  await tab.page.goto(`${site.origin}/lesson.html`);
  const embedded = new Tab(tab.page, site.address, tab.page.frameLocator("iframe"));
  await embedded.run();
  await embedded.seesOutput("{1, 2}\n");
  const [opened] = await Promise.all([
    tab.page.context().waitForEvent("page"),
    embedded.click("Open in a full page"),
  ]);
  await eventually(() => opened.url(), /#program=1\./);
  await new Tab(opened, site.address).seesText("print({1} + {2});");
});
