import assert from "node:assert/strict";

import { pageTest } from "./support.js";
import { eventually } from "./tab.js";

const PROGRAM =
  "total := double(2);\nprint(total);\n\nprocedure double(n);\n  return 2 * n;\nend double;";

pageTest("errors show as they are typed, and a quick fix mends one", async (tab) => {
  await tab.open();
  const program = (word) => `if 1 > 2 then print(1);\n${word} 2 > 1 then print(2);\nend if;`;
  await tab.write(program("elsif"));
  const problems = tab.source.getByRole("list", { name: /^Problems/ });
  await tab.sees(problems, /^Error, line 2/);
  await tab.editor.locator(".cm-lintRange-error").first().waitFor();
  await problems.getByRole("button", { name: /elseif/ }).click();
  await tab.seesText(program("elseif"));
  await problems.waitFor({ state: "detached" });
  await tab.sees(tab.editor.locator(".token-keyword"), "if\nthen\nelseif\nthen\nend\nif");
  await tab.editor.press("ControlOrMeta+z");
  await tab.seesText(program("elsif"));
});

pageTest("words are completed and explained", async (tab) => {
  await tab.open();
  await tab.write("neighbours := {1};\nprint(");
  await tab.editor.pressSequentially("nei");
  await tab.root.getByRole("option", { name: /^neighbours/ }).click();
  await tab.editor.pressSequentially(");");
  await tab.seesText("neighbours := {1};\nprint(neighbours);");

  await tab.write("x := sqrt(2.0);");
  await tab.editor.locator(".token-function", { hasText: "sqrt" }).hover();
  await tab.sees(tab.root.locator(".word-help"), /square root/);
  await tab.editor.getByText("sqrt").click();
  await tab.editor.press("F1");
  await tab.sees(tab.dialog, /square root/);
});

pageTest("Enter and Tab do what a typist means", async (tab) => {
  await tab.open();
  await tab.write("");
  await tab.editor.pressSequentially("for i in [1] loop");
  await tab.root.getByRole("option", { name: /^loop/ }).waitFor();
  await tab.page.keyboard.press("Enter");
  await tab.page.keyboard.press("Tab");
  await tab.page.keyboard.type("null;\n");
  await tab.page.keyboard.press("Shift+Tab");
  await tab.page.keyboard.type("end loop;");
  await tab.seesText("for i in [1] loop\n  null;\nend loop;");
});

pageTest("a name leads to its definition and its uses, and can be renamed", async (tab) => {
  await tab.open();
  await tab.write(PROGRAM);
  await tab.editor.locator(".token-function", { hasText: "double" }).first().click();
  await tab.editor.press("F12");
  await tab.seesCursorOnLine(4);
  await tab.menu("Code", "Find uses");
  await tab.dialog.getByRole("button", { name: /welcome.stl:1$/ }).click();
  await tab.seesCursorOnLine(1);
  await tab.menu("Code", "Outline");
  await tab.dialog.getByRole("button", { name: /double/ }).click();
  await tab.seesCursorOnLine(4);

  await tab.editor.press("F2");
  await tab.dialog.getByLabel("New name").fill("total");
  await tab.click("Rename", tab.dialog);
  await tab.sees(tab.dialog.getByRole("alert"), /total/);
  await tab.dialog.getByLabel("New name").fill("twice");
  await tab.click("Rename", tab.dialog);
  await tab.seesText(PROGRAM.replaceAll("double", "twice"));
});

pageTest("SETLB's signs come from the palette and the keyboard, in each notation", async (tab) => {
  await tab.open();
  await tab.choose("Dialect", "SETLB");
  await tab.write("");
  await tab.button("{ open set").waitFor();
  await tab.choose("Notation", "As punched");
  await tab.editor.pressSequentially("PRINT. ");
  await tab.click("≤ open set");
  await tab.editor.pressSequentially("X, 1<=X<=3 \\such");
  await tab.root.getByRole("option", { name: "such that" }).click();
  await tab.editor.pressSequentially(" X GT. 1");
  await tab.click("≥ close set");
  await tab.editor.pressSequentially(";");
  await tab.seesText("PRINT. ≤X, 1<=X<=3 ↑ X GT. 1≥;");

  const notations = [
    ["In ASCII", "PRINT. @X, 1<=X<=3 ' X GT. 1\\;", "@2 3\\\n"],
    ["As published", "PRINT. {X, 1<=X<=3 | X GT. 1};", "{2 3}\n"],
    ["As punched", "PRINT. ≤X, 1<=X<=3 ↑ X GT. 1≥;", "≤2 3≥\n"],
  ];
  for (const [notation, text, output] of notations) {
    await tab.choose("Notation", notation);
    await tab.seesText(text);
    await tab.run();
    await tab.seesOutput(output);
  }

  await tab.write("PRINT. ≤1 ↑;");
  await tab.choose("Notation", "In ASCII");
  await tab.sees(tab.banners, /could not be put in that notation/);
  await eventually(() => tab.root.getByLabel("Notation").inputValue(), "card");
});

pageTest("the page's own fonts draw every sign, each one column wide", async (tab) => {
  await tab.open();
  await tab.choose("Dialect", "Data");
  const signs = [..."x≤≥→↑↓≠∨≡∧¬∈∀∃ΩΩ∪"];
  await tab.write(signs.join("\n"));
  await tab.seesText(signs.join("\n"));
  await tab.page.evaluate(() => document.fonts.ready);
  const widths = await tab.editor.locator(".cm-line").evaluateAll((lines) =>
    lines.map((line) => {
      const range = new Range();
      range.selectNodeContents(line);
      return range.getBoundingClientRect().width;
    }),
  );
  assert.ok(Math.max(...widths) - Math.min(...widths) < 0.1, String(widths));

  const tools = await tab.page.context().newCDPSession(tab.page);
  await tools.send("DOM.enable");
  await tools.send("CSS.enable");
  const { root } = await tools.send("DOM.getDocument");
  const { nodeIds } = await tools.send("DOM.querySelectorAll", {
    nodeId: root.nodeId,
    selector: ".cm-line",
  });
  for (const [index, nodeId] of nodeIds.entries()) {
    const { fonts } = await tools.send("CSS.getPlatformFontsForNode", { nodeId });
    assert.deepEqual(
      fonts.map((font) => font.isCustomFont),
      [true],
      signs[index],
    );
  }
});
