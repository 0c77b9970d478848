// The engine as the page uses it, in Chromium. A function given to `evaluate` runs in the browser.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import { buildSync } from "esbuild";

import { BUILD, launchBrowser, serveSite } from "../browser.js";

const engineFolder = process.env.POLYSETL_ENGINE ?? join(BUILD, "wasm/engine");
let browser, site;

function scriptOf(file, options) {
  return buildSync({
    entryPoints: [join(import.meta.dirname, "../../engine", file)],
    alias: { "polysetl-wasm": join(engineFolder, "polysetl.mjs") },
    define: { "import.meta.url": "location.href" },
    bundle: true,
    write: false,
    ...options,
  }).outputFiles[0].text;
}

before(async () => {
  [browser, site] = await Promise.all([launchBrowser(), serveSite()]);
  const worker = scriptOf("worker.ts");
  site.pages.set("/index.html", '<script src="client.js"></script>');
  site.pages.set("/client.js", scriptOf("client.ts", { globalName: "client" }));
  site.pages.set("/suspending.js", worker);
  site.pages.set("/repeating.js", `delete WebAssembly.Suspending;\n${worker}`);
  site.pages.set("/polysetl.wasm", readFileSync(join(engineFolder, "polysetl.wasm")));
});

after(async () => {
  await browser?.close();
  site?.close();
});

/** Gives a page the globals `engine` and `run`. */
function startEngine(workerScript) {
  const wasm = fetch("polysetl.wasm").then((response) => response.arrayBuffer());
  window.engine = client.createEngine({ wasm, startWorker: () => new Worker(workerScript) });
  window.run = async (content, { lines = [], stopAt, files = [], options } = {}) => {
    const stopper = new AbortController();
    let shown = "";
    const result = await engine.request(
      "run",
      { sources: ["a.stl"], files: [{ path: "a.stl", content }, ...files], options },
      {
        signal: stopper.signal,
        onOutput(text) {
          shown += text;
          if (shown === stopAt) {
            stopper.abort();
          }
        },
        async onInput() {
          shown += "<asked>";
          return lines.shift() ?? null;
        },
      },
    );
    const written = result.written.map((file) => [file.path, String.fromCharCode(...file.content)]);
    return { ...result, written, shown, error: result.diagnostics.at(-1) };
  };
}

/** The tests of one group share a page. */
function usePage(workerScript) {
  let page;
  before(async () => {
    page = await browser.newPage();
    await page.goto(site.origin);
    await page.evaluate(startEngine, workerScript);
  });
  after(() => page.close());
  return {
    evaluate: (body) => page.evaluate(body),
    run: (...values) => page.evaluate((given) => run(...given), values),
    request: (...values) => page.evaluate((given) => engine.request(...given), values),
  };
}

// Some browsers can suspend a module while it waits for a line. The others run the program again.
for (const way of ["suspending", "repeating"]) {
  describe(`programs, in a browser that waits by ${way}`, () => {
    const { evaluate, run } = usePage(`${way}.js`);

    test("each line is asked for when it is read, and nothing is shown twice", async () => {
      const program = `r := random(1000000); nprint(r, "?"); read(a); nprint("?"); read(b);
        print(a + b, " ", r); read(c); print(c);`;
      const { shown } = await run(program, {
        lines: ["40", "2"],
        options: { dialect: "setl" },
      });
      assert.match(shown, /^(\d+) \?<asked>\?<asked>42 +\1\n<asked>\*\n$/);
    });

    test("recursion goes 100,000 deep, and one without end gets the usual error", async () => {
      const { shown, error } = await run(`program p; print(f(100000)); print(f(-1));
        procedure f(n); return if n = 0 then 0 else f(n - 1) + 1 end if; end f; end p;`);
      assert.equal(shown, "100000\n");
      assert.match(error.message, /the calls are nested too deeply/);
    });

    test("a deeply nested value is printed, or else refused with its line", async () => {
      const { shown, error } = await run(
        "t := []; for i in [1 .. 20000] loop t := [t]; end loop;\nprint(#str(t));",
      );
      if (way === "suspending") {
        assert.equal(error?.text ?? shown, "40002\n");
      } else {
        assert.match(error.text, /^a\.stl:2:.*nested too deeply/);
      }
    });

    test("the prompt keeps its definitions through a read and a stop", async () => {
      const shown = await evaluate(async () => {
        const prompt = engine.openPrompt("setl2");
        const stopper = new AbortController();
        const seen = [];
        const terminal = { onOutput: (text) => seen.push(text), onInput: async () => "6" };
        await prompt.enter("read(number);", terminal);
        seen.push((await prompt.enter("print(1); while true loop")).needsMore);
        const stopping = { onOutput: () => stopper.abort(), signal: stopper.signal };
        seen.push((await prompt.enter("null; end loop;", stopping)).ending);
        await prompt.enter("number * 7", terminal);
        seen.push((await prompt.complete("é + numb")).start);
        prompt.close();
        return seen.join("");
      });
      assert.equal(shown, "truestopped42\n4");
    });
  });
}

describe("the engine", () => {
  const { evaluate, run, request } = usePage("suspending.js");
  const LOOP = "while true loop null; end loop;";

  test("output comes while a program runs, and Stop ends it", async () => {
    const { ending } = await run(`nprint("working"); ${LOOP}`, { stopAt: "working" });
    assert.equal(ending, "stopped");
  });

  test("a run ends at its limit of time, output or memory", async () => {
    for (const [program, options, ending] of [
      [LOOP, { seconds: 0.2 }, "out-of-time"],
      ["while true loop print(1); end loop;", { outputBytes: 10000 }, "too-much-output"],
      ['s := "x"; while true loop s +:= s; end loop;', {}, "out-of-memory"],
    ]) {
      const result = await run(program, { options });
      assert.deepEqual([result.ending, result.error.place.line], [ending, 1]);
    }
  });

  test("a program finds its packages, and its files come back", async () => {
    const content = "package p; const c := 7; end p; package body p; end p;";
    const program = 'program m; use p; printa(open("out.txt", "text-out"), c); end m;';
    const { written } = await run(program, { files: [{ path: "p.stl", content }] });
    assert.deepEqual(written, [["out.txt", "7\n"]]);
  });

  test("two dialects are compared", async () => {
    const files = ["a.stl", "b.setl"].map((path) => ({ path, content: "print(1); print(7 / 2);" }));
    const programs = files.map(({ path }) => ({ sources: [path] }));
    programs[1].options = { dialect: "setl" };
    const { agree, agreements } = await request("compare", { files, programs });
    assert.deepEqual([agree, agreements], [false, [true, false]]);
  });

  test("a deck changes its notation", async () => {
    const text = "DO; PRINT. ≤1, 2≥; COMPUTE; FINISH;\n";
    assert.deepEqual(await request("identify", { path: "a.setlb", text }), {
      dialect: "setlb",
      notation: "card",
    });
    assert.match(await request("convert", { text, to: "publication" }), /\{1, 2\}/);
    const signs = await request("signs", { dialect: "setlb", text });
    assert.ok(signs.some((sign) => sign.text === "≤"));
  });

  test("values are drawn as graphs and as words", async () => {
    const graph = await request("graph", { dialect: "setl2", expression: "{[1, 2]}" });
    assert.deepEqual(graph, { nodes: ["1", "2"], arrows: [{ from: 0, to: 1, label: "" }] });
    const { words } = await request("words", { dialect: "setlb", expression: "<1, 2>" });
    assert.ok(words.length > 2 && words.every((word) => /^[0-7]{20}$/.test(word.octal)));
    await assert.rejects(request("graph", { dialect: "setl2", expression: "1" }), /pairs/);
  });

  test("the manual is there for every dialect", async () => {
    assert.equal((await request("dialects", {})).length, 6);
    assert.ok((await request("topics", {})).some((topic) => topic.examples.length > 1));
    assert.notEqual((await request("reference", { dialect: "balm" }))[0].entries.length, 0);
    assert.match(await request("help", { query: "arb", dialect: "setl2" }), /arb/);
  });

  test("the language server reports an error as it is typed", async () => {
    const diagnostics = await evaluate(() => {
      return new Promise((resolve) => {
        const server = engine.openLanguageServer((text) => {
          const { method, params } = JSON.parse(text);
          return method === "textDocument/publishDiagnostics" && resolve(params.diagnostics);
        });
        const send = (message) => server.send(JSON.stringify({ jsonrpc: "2.0", ...message }));
        const textDocument = { uri: "file:///project/a.stl", version: 1, text: "\nprint(1 +);" };
        send({ id: 1, method: "initialize", params: { capabilities: {} } });
        send({ method: "textDocument/didOpen", params: { textDocument } });
      });
    });
    assert.equal(diagnostics[0].range.start.line, 1);
  });
});
