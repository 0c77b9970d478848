import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";

import { BUILD, serveSite } from "./browser.js";
import { pageTest } from "./support.js";
import { eventually } from "./tab.js";

pageTest("each dialect has an opening program that runs at one click", async (tab) => {
  await tab.open();
  await tab.run();
  await tab.seesOutput(/^Primes: \{2, 3, 5, [^]*The twin of 17 is 19\n$/);
  const outputs = {
    SETL: /^Primes: \{2 3 5/,
    SETLB: /^Primes: ≤2 3 5/,
    BALM: "SQUARES (1 4 9 16 25)\n",
    LITTLE: "8\n",
    EXALT: "42\n",
  };
  for (const [dialect, output] of Object.entries(outputs)) {
    await tab.choose("Dialect", dialect);
    await tab.run();
    await tab.seesOutput(output);
  }
  await tab.seesFiles("welcome.exalt");
});

pageTest(
  "an example opens with the files that it uses, and leaves edited work alone",
  async (tab) => {
    await tab.open();
    await tab.write("print(1);");
    await tab.click("Examples");
    await tab.click("Queens in SETLB");
    await tab.seesFiles("welcome.stl", "queens.setlb");
    await tab.click("Examples");
    await tab.click("Mixed in SETL2");
    await tab.seesFiles("welcome.stl", "main.stl", "counting.balm", "ranges.setlb");
    await tab.run();
    await tab.seesOutput("[20, 30] by end, [20, 30, 40] by length\nTRUE 10\n");
  },
);

pageTest("output appears as it is printed, and Stop ends an endless loop", async (tab) => {
  await tab.open();
  const program = 'print("started");\nwhile true loop null; end loop;';
  await tab.run(program);
  await tab.seesOutput("started\n");
  await tab.seesStatus("Running…");
  await tab.click("Stop");
  await tab.seesStatus(/^Stopped/);
  await tab.seesText(program);
  await tab.run("print(2 ** 70);");
  await tab.seesOutput("1180591620717411303424\n");
});

pageTest("endless output leaves the page alive, and all of it can be downloaded", async (tab) => {
  await tab.open();
  await tab.run(
    "for i in [1 .. 100000] loop print(i); end loop;\nwhile true loop print(0); end loop;",
  );
  await tab.seesOutput(/\n0\n0\n/);
  await tab.click("Stop");
  await tab.seesStatus(/^Stopped/);
  assert.ok((await tab.transcript.textContent()).length <= 50_000);
  const { bytes } = await tab.downloaded(() => tab.click("Download all the output"));
  assert.match(bytes.toString(), /^1\n2\n3\n[^]*\n100000\n0\n/);
});

pageTest("a refusal of memory is reported, and the next run works", async (tab) => {
  await tab.open();
  await tab.run('s := "x";\nwhile true loop s +:= s; end loop;');
  await tab.seesOutput(/memory/);
  await tab.run("print(1);");
  await tab.seesOutput("1\n");
});

pageTest("recursion goes 100,000 deep, and without end it is an error", async (tab) => {
  await tab.open();
  const depth = "procedure depth(n); return if n = 0 then 0 else 1 + depth(n - 1) end if; end;";
  await tab.run(`print(depth(100000)); print(depth(-1));\n${depth}`);
  await tab.seesOutput(/^100000\nwelcome.stl:2:\d+: error: the calls are nested too deeply/);
});

pageTest("a program reads typed lines, pasted lines, or prepared input", async (tab) => {
  await tab.open();
  await tab.run(
    'print("Numbers?"); sum := 0; read(n);\nwhile n /= om loop sum +:= n; read(n); end loop; print(sum);',
  );
  const field = tab.root.getByLabel("Input for the program");
  await field.fill("1");
  await field.press("Enter");
  await tab.seesOutput("Numbers?\n1\n");
  await field.fill("20\n300");
  await field.press("Enter");
  await tab.seesOutput("Numbers?\n1\n20\n300\n");
  await tab.click("End input");
  await tab.seesOutput("Numbers?\n1\n20\n300\n321\n");

  await tab.run();
  await tab.seesStatus("Waiting for input");
  await tab.click("Stop");
  await tab.seesStatus(/^Stopped/);

  await tab.click("Input and options");
  await tab.root.getByLabel("Input, if you").fill("4 5");
  await tab.run();
  await tab.seesOutput("Numbers?\n9\n");
});

pageTest("an error links to its line, even in another file", async (tab) => {
  await tab.open();
  await tab.openFiles({
    "my tools.stl":
      "package tools;\n  procedure half(n);\nend tools;\npackage body tools;\n  procedure half(n);\n    return n / 0;\n  end half;\nend tools;\n",
    "main.stl": "program main;\n  use tools;\n  print(half(4));\nend main;\n",
  });
  await tab.run();
  await tab.transcript
    .getByRole("button", { name: /^my tools.stl:6/ })
    .first()
    .click();
  await tab.seesCursorOnLine(6);
  await tab.sees(tab.source.locator(".mark-error"), "    return n / 0;");
  await tab.transcript.getByRole("button", { name: /^main.stl:3/ }).click();
  await tab.seesCursorOnLine(3);
});

pageTest("what a program holds and prints stays text", async (tab) => {
  await tab.open();
  const markup = "<b id=made>&amp;</b>";
  await tab.openFiles({
    "<b id=made>.stl": `f := {["${markup}", 1]};\nprint("${markup}");\nprint("${markup}" - 1);`,
  });
  await tab.run();
  await tab.seesOutput(/^<b id=made>&amp;<\/b>\n<b id=made>.stl:3:\d+: error/);
  assert.equal(await tab.root.locator("#made").count(), 0);
  await tab.write(`f := {["${markup}", 1]};`);
  await tab.show("Graph");
  await tab.click("f");
  await tab.sees(tab.tools.locator(".node text"), `${markup}\n1`);
  assert.equal(await tab.root.locator("#made").count(), 0);
});

pageTest(
  "the site works offline after the first visit",
  async (tab) => {
    const ownSite = await serveSite();
    try {
      await tab.open("", ownSite.address);
      await eventually(
        () => tab.page.evaluate(() => navigator.serviceWorker.controller?.state),
        "activated",
      );
    } finally {
      ownSite.close();
    }
    await tab.open("", ownSite.address);
    await tab.run('print("offline");');
    await tab.seesOutput("offline\n");
  },
  { serviceWorkers: "allow" },
);

pageTest("the single file works from disk, and loads nothing else", async (tab) => {
  const address = pathToFileURL(`${BUILD}/polysetl.html`).href;
  const loaded = [];
  tab.page.on(
    "request",
    (request) => /^(file|http)/.test(request.url()) && loaded.push(request.url()),
  );
  await tab.open("", address);
  await tab.run("read(n); print(n + 1);");
  await tab.root.getByLabel("Input for the program").fill("41");
  await tab.page.keyboard.press("Enter");
  await tab.seesOutput("41\n42\n");
  await tab.sees(tab.editor.locator(".token-number"), "1");
  assert.deepEqual(loaded, [address]);
  await tab.page.reload();
  await tab.seesText("read(n); print(n + 1);");
});
