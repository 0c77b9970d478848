import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";

import { fillStore, fixture, pageTest } from "./support.js";

const COURSE = new URL("../../course/", import.meta.url);
const LINK = fixture("exercise-link-1.txt").trim();

function solutionIn(folder) {
  const name = readdirSync(new URL(folder, COURSE)).find((each) => each.startsWith("solution."));
  return readFileSync(new URL(`${folder}/${name}`, COURSE), "utf8");
}

/** Yields the exercise's part of the page. */
async function start(tab, title) {
  const exercise = tab.tools.getByRole("region", { name: title, exact: true });
  await exercise.getByRole("button", { name: /^Start/ }).click();
  await tab.button("Check", exercise).waitFor();
  return exercise;
}

async function check(tab, exercise, answer, status) {
  await tab.write(answer);
  await tab.page.keyboard.press("ControlOrMeta+Enter");
  await tab.sees(exercise.getByRole("status"), status);
}

async function openLesson(tab, title) {
  await tab.show("Course");
  await tab.choose("Part of the course", title);
}

pageTest("a student is told what is wrong, and keeps the answer and the pass", async (tab) => {
  await tab.open();
  await openLesson(tab, "1. Sets");
  const clubs = await start(tab, "Two clubs");
  await check(tab, clubs, "read(a, b); print(a * b); print(a - b);", /passed 1 of 3 cases/);
  await tab.sees(clubs.locator("details[open]"), /overlap: wrong.*line 2 differs/s);
  await check(tab, clubs, "while true loop null; end loop;", /Once time ran out/);
  const answer = solutionIn("01-sets/1-clubs");
  await check(tab, clubs, answer, "Your answer passed every case.");
  await tab.page.reload();
  await tab.sees(tab.tools.locator(".tally"), "1 of 2 passed");
  await tab.click("Edit my answer");
  await tab.seesText(answer);
});

pageTest("the page judges with checkers and drivers, and in each dialect", async (tab) => {
  await tab.open();
  for (const [lesson, title, folder] of [
    ["10. Choosing the next node", "A schedule", "10-choosing/1-schedule"],
    ["10. Choosing the next node", "The cheapest fares", "10-choosing/2-fares"],
    ["11. One problem, three languages", "Digits in SETL", "11-dialects/2-digits-setl"],
    ["11. One problem, three languages", "Digits in SETLB", "11-dialects/3-digits-setlb"],
    ["12. Down to the words", "Inside a root word", "12-words/2-root-word"],
  ]) {
    await openLesson(tab, lesson);
    await check(tab, await start(tab, title), solutionIn(folder), /passed every case/);
  }
});

pageTest("progress that the browser would not keep is said not to be saved", async (tab) => {
  await tab.open();
  await openLesson(tab, "2. Formers");
  const gaps = await start(tab, "Gaps");
  await tab.write(solutionIn("02-formers/1-gaps"));
  await fillStore(tab);
  await tab.click("Check");
  await tab.sees(gaps.getByRole("status"), /passed every case/);
  await tab.sees(tab.tools.locator(".tally"), "1 of 2 passed, but not saved");
});

pageTest("progress, a draft and a link of version 1 open whole", async (tab) => {
  await tab.open();
  await tab.page.evaluate(
    (saved) => Object.assign(localStorage, saved),
    JSON.parse(fixture("course-progress-1.json")),
  );
  await tab.open();
  await tab.sees(tab.tools.locator(".progress"), "Passed\nTried");
  await tab.click("Edit my answer");
  await tab.seesText(/print\(a mod b\)/);
  await tab.choose("Part of the course", "Make an exercise");
  assert.equal(await tab.tools.getByLabel("Title").inputValue(), "My draft");

  await tab.open(LINK);
  await tab.sees(tab.tools.locator(".exercise"), /^Größte Zahl Tried.*<img src=x/s);
  await tab.click("Check");
  await tab.sees(tab.tools.locator(".result"), /passed 1 of 2.*a hidden case: wrong$/s);
});

pageTest("a teacher's link runs nothing, overwrites nothing, and checks answers", async (tab) => {
  await tab.open();
  await tab.write("read(n); print(2 * n); -- the teacher's own");
  await openLesson(tab, "Make an exercise");
  await tab.tools.getByLabel("Title").fill("Twice");
  await tab.tools.getByLabel("start from").fill("read(n);");
  await tab.click("Add a case");
  await tab.tools.getByLabel("Input").nth(0).fill("2");
  await tab.tools.getByLabel("Input").nth(1).fill("5");
  await tab.click("Fill in outputs");
  await tab.sees(tab.banners, /right outputs are now/);
  await tab.tools.getByText("A checker and settings").click();
  await tab.tools.getByLabel("Settings").fill("timeuot = 1");
  await tab.click("Make the link");
  await tab.seesOutput(/timeuot/);
  await tab.tools.getByLabel("Settings").fill("");
  await tab.click("Make the link");
  const link = new URL(await tab.tools.getByRole("textbox", { name: "Link" }).inputValue());
  const saved = await tab.store();

  await tab.open(link.hash);
  await tab.sees(tab.tools, /not secret/);
  await tab.seesStatus("");
  const viewKey = "polysetl/setting/course.view";
  assert.deepEqual({ ...(await tab.store()), [viewKey]: "" }, { ...saved, [viewKey]: "" });
  const twice = await start(tab, "Twice");
  await check(tab, twice, "read(n); print(n * n);", /passed 1 of 2/);
  await check(tab, twice, "read(n); print(n + n);", /passed every case/);
  await tab.show("welcome.stl");
  await tab.seesText(/the teacher's own/);

  await tab.open(LINK.slice(0, -10));
  await tab.sees(tab.banners, /damaged/);
  await tab.open(LINK.replace("=1.", "=2."));
  await tab.sees(tab.banners, /newer Polysetl/);
});
