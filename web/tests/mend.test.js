import { pageTest } from "./support.js";

const SCAN = `THIS DECK WAS WRITTEN FOR A TEST OF THE PAGE.

I = 2; TOTAL = #{X, X € {1,2,3}};

SETL 99-2

PR1NT. T0TAL * I + l;
`;

pageTest("a scan is mended change by change, and then runs", async (tab) => {
  await tab.open();
  await tab.show("Mend");
  await tab.tools.getByLabel("Scanned text").fill(SCAN);
  await tab.click("Find listings");
  await tab.seesStatus(/3 changes, 1 doubt, 0 errors left/);

  const mended = tab.tools.locator("pre");
  const change = tab.tools.getByRole("checkbox", { name: /has TOTAL elsewhere/ });
  await change.uncheck();
  await tab.sees(mended, /X ∈ .*\nPRINT\. T0TAL \* I \+ l;/);
  await change.check();
  await tab.tools.getByRole("radio", { name: /a number fits/ }).check();
  await tab.sees(mended, /PRINT\. TOTAL \* I \+ 1;/);

  await tab.click("Run the listing");
  await tab.seesOutput("7\n");
});
