import assert from "node:assert/strict";

import { linkTo, pageTest } from "./support.js";
import { eventually } from "./tab.js";

pageTest("the prompt keeps definitions, completes, recalls, and outlasts a stop", async (tab) => {
  await tab.open();
  await tab.show("Prompt");
  const field = tab.root.getByLabel("Entry at the prompt");
  const enter = async (line) => {
    await field.fill(line);
    await field.press("Enter");
  };
  await enter("procedure triple(n);");
  await enter("return 3 * n; end;");
  await enter("triple(14)");
  await tab.seesOutput(/\.{5}> return 3 \* n; end;\nsetl2> triple\(14\)\n42\n$/);
  await field.fill("trip");
  await field.press("Tab");
  await eventually(() => field.inputValue(), /^triple/);
  await field.press("ArrowUp");
  await field.press("ArrowUp");
  await eventually(() => field.inputValue(), "procedure triple(n);\nreturn 3 * n; end;");

  await enter('print("looping"); while true loop null; end loop;');
  await tab.seesOutput(/\nlooping\n$/);
  await tab.click("Stop");
  await enter("triple(2)");
  await tab.seesOutput(/\n6\n$/);
  await tab.click("Load welcome.stl");
  await enter("#primes");
  await tab.seesOutput(/\n15\n$/);
  await tab.choose("Dialect of the prompt", "SETLB");
  await enter("NELT. {1,2};");
  await tab.seesOutput(/setlb> NELT. \{1,2\};\n2\n$/);
});

pageTest("two dialects are compared, and a difference is traced and explained", async (tab) => {
  await tab.open();
  await tab.click("Examples");
  await tab.click("Intervals in SETLB");
  await tab.show("Compare");
  await tab.choose("Compare with", "This example in SETL2");
  await tab.click("Compare");
  const result = tab.root.getByRole("region", { name: "Comparison" });
  await tab.sees(result.getByRole("heading"), "The programs agree on 1 line.");

  await result.getByText("How the dialects differ").click();
  await tab.click("Slices by length or by end");
  await tab.sees(result.getByRole("heading", { level: 2 }), "The outputs first differ at line 1.");
  await tab.sees(result.locator("tr.differs td"), "≠ 1\n<20 30 40>\n[20, 30]");
  await tab.sees(tab.root.locator(".mark-difference"), "PRINT. T(2:3);\nprint(t(2 .. 3));");
  await tab.sees(result.locator("> .prose"), /has N components/);
  await tab.sees(result.locator(".cause").first(), /cause: slices[^]*reconstructed/);

  await tab.write("print(arb {1, 2, 3, 4, 5});", tab.tools.locator(".cm-content"));
  await tab.sees(result, /A program has changed since/);
  await tab.page.keyboard.press("ControlOrMeta+Enter");
  await tab.sees(result, /What slices.stl prints depends on the order of sets/);
});

pageTest("the rules that a program relies on follow its source", async (tab) => {
  const text = "N = 7;\nPRINT. N/2;\nPRINT. N/3;";
  await tab.open(linkTo([{ name: "deck.setlb", dialect: "setlb", text }]));
  await tab.show("Explain");
  await tab.sees(tab.tools, /7 rules of SETLB\s*2 our decision, 4 reconstructed, 1 attested/);
  const division = tab.tools.locator(".rule.reconstructed", { hasText: "setlb.division" });
  await tab.click("Mark 2 lines", division);
  await tab.sees(tab.root.locator(".mark-rule"), "PRINT. N/2;\nPRINT. N/3;");
  await tab.write("PRINT. 1 IS. N;");
  await tab.sees(tab.tools, /attested in Newsletter 106/);
  await tab.write("PRINT. (1;");
  await tab.sees(tab.tools, /deck.setlb:1:10: error/);
});

pageTest("a relation is drawn as a graph", async (tab) => {
  await tab.open();
  await tab.write('moves := {[1, 2, "a"], [2, 3, "b"], [3, 1, "c"], [3, 3, "d"]};');
  await tab.show("Graph");
  await tab.click("moves");
  await tab.sees(tab.tools.locator("figcaption"), "moves has 3 nodes and 4 arrows.");
  await tab.sees(tab.tools.locator(".node text"), "1\n2\n3");
  await tab.sees(tab.tools.locator(".arrow text"), "a\nb\nc\nd");
  const refusals = { "{1, 2}": /pairs/, "{[i, i + 1] : i in [1 .. 500]}": /at most 150/ };
  for (const [expression, refusal] of Object.entries(refusals)) {
    await tab.root.getByLabel("A map or a relation").fill(expression);
    await tab.click("Draw");
    await tab.seesOutput(refusal);
  }
});

pageTest("a SETLB value is drawn as its words", async (tab) => {
  await tab.open(linkTo([{ name: "deck.setlb", dialect: "setlb", text: "PAIR = <1, 2.5>;" }]));
  await tab.show("Words");
  await tab.click("5");
  await tab.sees(tab.tools.locator(".word > p code"), "24000000000002400000");
  await tab.sees(tab.tools.locator(".word dl"), /type0 \(short integer\)value5/);
  assert.equal(await tab.tools.locator(".bits .one").count(), 4);
  await tab.root.getByLabel("A SETLB value").fill("PAIR");
  await tab.click("Draw");
  await tab.sees(tab.tools.locator("figcaption"), "<1 2.5> takes 7 words.");
});

pageTest("the manual can be searched and followed, and its examples run", async (tab) => {
  await tab.open();
  await tab.show("Manual");
  const reading = tab.tools.locator(".example", { hasText: "read(here, there)" });
  await tab.click("Run", reading);
  await tab.sees(reading.getByRole("log"), "3 roads; from town 1 to {2, 4}\n");
  await tab.tools.getByRole("link", { name: "warns" }).click();
  await tab.sees(tab.tools.locator("article h2"), /^Warnings/);
  await tab.click("Back");
  await tab.sees(tab.tools.locator("article h2"), "Tutorial");

  await tab.root.getByLabel("Search the manual").fill("lpad");
  await tab.tools.getByRole("link").first().click();
  await tab.sees(tab.tools.locator("article h2"), "SETL2 reference");
  await tab.sees(tab.tools.locator(":focus"), /lpad/);
  await tab.click("Edit", tab.tools.locator(":focus ~ .example").first());
  await tab.seesText(/lpad/);
});

pageTest("a deck is translated at one click, with its lines linked", async (tab) => {
  await tab.open();
  await tab.click("Examples");
  await tab.click("Intervals in SETLB");
  await tab.show("Translate");
  const result = tab.root.getByRole("region", { name: "Comparison with the translation" });
  await tab.sees(result.getByRole("heading"), "The programs agree on 1 line.");
  await tab.root.locator(".cm-line", { hasText: "PRINT." }).click();
  const marked = tab.root.getByLabel("Text of intervals.setl2").locator(".mark-counterpart");
  await tab.sees(marked.first(), /print\(/);
});
