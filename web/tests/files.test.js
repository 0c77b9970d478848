import assert from "node:assert/strict";

import { fillStore, fixture, pageTest } from "./support.js";

pageTest("files open as people save them, and download unchanged", async (tab) => {
  await tab.open();
  const files = {
    "latin.stl": Buffer.from('print(#"é");\r\n', "latin1"),
    "notepad.setlb": Buffer.from("\ufeffPRINT. ≤1,2≥;\r\n", "utf16le"),
    "table.bin": Buffer.from([0, 1, 2, 0, 255, 0, 0, 7, 128, 3]),
  };
  await tab.openFiles(files);
  await tab.sees(tab.source, /table.bin has 10 bytes that are not text/);
  await tab.page.reload();
  await tab.show("notepad.setlb");
  await tab.seesText("PRINT. ≤1,2≥;\n");
  await tab.run();
  await tab.seesOutput("≤1 2≥\n");
  await tab.show("latin.stl");
  await tab.seesText('print(#"é");\n');
  await tab.sees(tab.source, /If you edit it, it becomes UTF-8/);
  await tab.run();
  await tab.seesOutput("1\n");
  for (const [name, bytes] of Object.entries(files)) {
    await tab.show(name);
    assert.deepEqual(await tab.downloaded(() => tab.menu("File", "Download")), { name, bytes });
  }
});

pageTest("a program reads a dropped file and writes a new one", async (tab) => {
  await tab.open();
  await tab.write(
    'input := open("numbers.txt", "text-in"); reada(input, a, b);\noutput := open("sum.txt", "text-out"); printa(output, a + b); close(output);',
  );
  const dataTransfer = await tab.page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["20 22\n"], "numbers.txt"));
    return transfer;
  });
  await tab.editor.dispatchEvent("drop", { dataTransfer });
  await tab.seesText("20 22\n");
  await tab.click("Run welcome.stl");
  await tab.seesOutput("Wrote sum.txt.");
  await tab.seesFiles("welcome.stl", "numbers.txt", "sum.txt");
  await tab.show("sum.txt");
  await tab.seesText("42\n");
  await tab.show("welcome.stl");
  await tab.seesText(/^input := .*close\(output\);$/s);
});

pageTest("a file can be renamed, and deleting it can be undone", async (tab) => {
  await tab.open();
  await tab.click("New file");
  await tab.write("PRINT. 7;");
  await tab.menu("File", "Rename…");
  const refusals = { "welcome.stl": /already a file/, "../up.stl": /cannot lead out/ };
  for (const [name, refusal] of Object.entries(refusals)) {
    await tab.dialog.getByLabel("New name").fill(name);
    await tab.click("Rename", tab.dialog);
    await tab.sees(tab.dialog.getByRole("alert"), refusal);
  }
  await tab.dialog.getByLabel("New name").fill("seven.setlb");
  await tab.click("Rename", tab.dialog);
  await tab.seesFiles("welcome.stl", "seven.setlb");
  await tab.menu("File", "Delete");
  await tab.seesFiles("welcome.stl");
  await tab.click("Undo");
  await tab.run();
  await tab.seesOutput("7\n");
});

pageTest("work survives a reload, and two tabs keep each other's changes", async (first) => {
  await first.open();
  await first.write("print(1);");
  await first.page.reload();
  await first.seesText("print(1);");

  const second = await (await first.another()).open();
  await second.write("print(2);");
  await first.seesText("print(2);");
  await second.click("New file");
  await second.write("print(3);");
  await first.write("print(4);");
  await first.page.close();
  await second.page.reload();
  await second.seesText("print(3);");
  await second.show("welcome.stl");
  await second.seesText("print(4);");
});

pageTest("a full store is reported, and the work is saved once there is room", async (tab) => {
  await tab.open();
  await tab.write("print(1);");
  await fillStore(tab);
  const longer = `print(2); -- ${"long ".repeat(40)}`;
  await tab.write(longer);
  await tab.sees(tab.banners, /not saved/);
  await tab.sees(tab.source.locator(".saved"), "Not saved");
  await tab.show("Prompt");

  const other = await (await tab.another()).open();
  await other.write("print(3);");
  await tab.seesFiles("welcome.stl", "welcome-2.stl");
  await other.page.evaluate(() => localStorage.removeItem("filler 0"));
  await tab.sees(tab.source.locator(".saved"), "Saved");
  await tab.page.reload();
  await tab.seesText("print(3);");
  await tab.show("welcome-2.stl");
  await tab.seesText(longer);
});

pageTest("a browser that keeps nothing still runs programs, and says so", async (tab) => {
  await tab.page.addInitScript(() =>
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("The store is turned off.", "SecurityError");
      },
    }),
  );
  await tab.open();
  await tab.run("print(1);");
  await tab.seesOutput("1\n");
  await tab.sees(tab.banners, /not saved/);
});

pageTest(
  "work that version 1 saved opens whole, and what cannot be read is left alone",
  async (tab) => {
    const unreadable = {
      "polysetl/file/1-newer": '{"version":999,"name":"future.stl"}',
      "polysetl/file/2-damaged": '{"version":1,"na',
    };
    await tab.open();
    await tab.page.evaluate(
      (records) => {
        localStorage.clear();
        Object.assign(localStorage, records);
      },
      { ...JSON.parse(fixture("saved-work-1.json")), ...unreadable },
    );
    await tab.page.reload();
    await tab.seesFiles("sets.setlb", "latin.stl", "table.bin");
    await tab.sees(tab.banners, /damaged, or was saved by a newer Polysetl/);
    await tab.run();
    await tab.seesOutput("1 5\n");
    await tab.show("sets.setlb");
    await tab.seesText("PRINT. ≤1,2≥;\n");
    await tab.write("PRINT. 1;");
    const store = await tab.store();
    assert.deepEqual(store, { ...store, ...unreadable });
  },
);
