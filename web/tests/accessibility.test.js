import assert from "node:assert/strict";
import { AxeBuilder } from "@axe-core/playwright";

import { pageTest } from "./support.js";

async function audit({ page }, view) {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  assert.deepEqual(
    serious.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`)),
    [],
    view,
  );
  const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  assert.equal(overflow, 0, `${view} is wider than the screen`);
}

async function auditEveryView(tab) {
  await tab.open();
  await tab.choose("Dialect", "SETLB");
  await tab.run("/* A NOTE */ EDGES = {<1,2>};\nPRINT. 'A', EDGES, EDGSE;\nPRINT. 1/0;");
  await tab.seesOutput(/error/);
  await tab.source.getByRole("list", { name: /^Problems/ }).waitFor();
  await tab.click("Input and options");
  await audit(tab, "the output");
  await tab.write("EDGES = {<1,2>};");
  await tab.show("Prompt");
  await tab.click("File");
  await audit(tab, "the prompt");
  await tab.page.keyboard.press("Escape");
  await tab.show("Explain");
  await tab.tools.locator(".rule").first().waitFor();
  await audit(tab, "an explanation");
  await tab.show("Graph");
  await tab.click("EDGES");
  await tab.tools.getByRole("img").waitFor();
  await audit(tab, "a graph");
  await tab.show("Words");
  await tab.click("<1, 2.5>");
  await tab.tools.getByRole("figure").waitFor();
  await audit(tab, "the words");
  await tab.show("Compare");
  await tab.click("Slices by length or by end");
  await tab.root.locator(".verdict").waitFor();
  await audit(tab, "a comparison");
  await tab.show("Course");
  await audit(tab, "the course");
  await tab.choose("Part of the course", "Make an exercise");
  await audit(tab, "a teacher's draft");
  await tab.choose("Part of the course", "1. Sets");
  await tab.button("Start in SETL2").first().click();
  await tab.click("Check");
  await tab.seesStatus(/passed 0 of/);
  await audit(tab, "a lesson");
  await tab.show("Manual");
  await audit(tab, "the manual");
  for (const dialog of ["Examples", "Share"]) {
    await tab.click(dialog);
    await audit(tab, dialog);
    await tab.click("Close");
  }
}

pageTest("axe finds nothing serious on a desktop in the light theme", auditEveryView);

pageTest("axe finds nothing serious on a phone in the dark theme", auditEveryView, {
  viewport: { width: 360, height: 740 },
  hasTouch: true,
  colorScheme: "dark",
});

pageTest("the keyboard alone writes, runs, and reaches the tools", async (tab) => {
  await tab.open();
  const { keyboard } = tab.page;
  const tabTo = async (target) => {
    for (
      let presses = 0;
      !(await target.evaluate((it) => it === document.activeElement));
      ++presses
    ) {
      assert.ok(presses < 30, `Tab does not reach ${target}`);
      await keyboard.press("Tab");
    }
  };
  await tabTo(tab.editor);
  await keyboard.press("ControlOrMeta+a");
  await keyboard.type("print(6 * 7);");
  await keyboard.press("ControlOrMeta+Enter");
  await tab.seesOutput("42\n");
  await tab.seesText("print(6 * 7);");
  await tabTo(tab.root.getByRole("tab", { name: "Output" }));
  await keyboard.press("ArrowRight");
  await tabTo(tab.root.getByLabel("Entry at the prompt"));
  await keyboard.type("1 + 1\n");
  await tab.seesOutput(/\n2\n$/);
  await tabTo(tab.button("File"));
  await keyboard.press("Enter");
  await tab.button("New").waitFor();
  await keyboard.press("ArrowDown");
  await keyboard.press("Enter");
  await tab.seesFiles("welcome.stl", "untitled.stl");
});

pageTest("a chosen theme overrules the system's, and is remembered", async (tab) => {
  const background = () => tab.page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  await tab.open();
  const light = await background();
  await tab.choose("Theme", "Dark");
  await tab.open();
  assert.notEqual(await background(), light);
  await tab.page.emulateMedia({ colorScheme: "dark" });
  await tab.choose("Theme", "Light");
  assert.equal(await background(), light);
});
