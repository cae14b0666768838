import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import type { Engine } from "../../app/engine/engine.js";
import { labCase, writeCase } from "../lab/lab.js";
import { expectAccessible, goTo, openApp, savedFile } from "../support/app.js";
import { referenceData } from "../support/reference-data.js";
import { scratchFolder } from "../support/scratch.js";

const button = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true });
const verdict = (page: Page) => page.getByRole("region", { name: "Verdict" });
const ktc = async (page: Page, name = "Coefficients") =>
  Number(await page.getByRole("table", { name, exact: true }).locator("td:nth-child(2)").first().textContent());

async function importFolder(engine: Engine, folder: string) {
  const { sources } = await engine.call("import.gather", { paths: [folder] });
  for (const source of sources) await engine.call("import.file", source);
  return engine.call("runs.list", undefined);
}

it("names the real slot whose feed was mistyped, and corrects the stored run with one click or by typing", async (context) => {
  const folder = referenceData(context, "slot-5-feeds");
  const { page, engine } = await openApp(context);
  const { id, conditions } = (await importFolder(engine, folder))[2];
  await engine.call("runs.update", {
    changes: [{ id, conditions: { ...conditions, cut: { ...conditions.cut, feed: 0.75 } } }],
  });
  const storedFeed = async () => (await engine.call("runs.list", undefined))[2].conditions.cut!.feed;

  await goTo(page, "Calibrate");
  await verdict(page)
    .getByText(/Do not use these coefficients, because one run's feed/)
    .waitFor();
  await verdict(page)
    .getByText(/The forces of \S*f900\S* are those of 0.075/)
    .waitFor();
  await expectAccessible(page);
  await button(page, "Use 0.075 mm/tooth").click();
  await expect.poll(() => ktc(page)).toBeCloseTo(958.8, 0);
  expect(await storedFeed()).toBe(0.075);
  await button(page, "Undo").click();
  await expect.poll(storedFeed).toBe(0.75);

  await verdict(page).getByLabel("Its feed").fill("0.075");
  await verdict(page).getByLabel("Its feed").press("Enter");
  await verdict(page)
    .getByText(/with care, because runout biases them/)
    .waitFor();
  await page.getByRole("tab", { name: "Refined" }).click();
  await page.getByText(/The refined fit allows for .*runout/).waitFor();
  expect(await ktc(page, "Refined coefficients")).not.toBeCloseTo(958.8, 0);
  await goTo(page, "Validate");
  await button(page, "Show 5 warnings").click();
  await verdict(page)
    .getByText(/peaks are up to \d\d % too low/)
    .waitFor();
  const report = (await savedFile(page, () => button(page, "Save report").click())).bytes.toString();
  expect(report).toMatch(/Caution\..*runout biases them.*no air in any recording.*too low.*header promises/s);
});

it("applies a proposed width, and follows a zero that is moved out of the coolant", async (context) => {
  const made = labCase(["wrong-width", "coolant"], 3, { rate: 5000 });
  const folder = join(writeCase(made, scratchFolder()), "..");
  const { page, engine } = await openApp(context, { colorScheme: "dark" });
  await importFolder(engine, folder);
  await goTo(page, "Calibrate");
  await button(page, /^Use a width of/).click();
  await verdict(page).getByText("Good.").waitFor();
  const right = await ktc(page);
  expect(right / made.truth.Ktc).toBeCloseTo(1, 1);

  await button(page, "run-1").click();
  await page.getByRole("slider", { name: "End of the zero after the cut" }).waitFor();
  for (const [end, presses] of [
    ["Start", 12],
    ["End", 6],
  ] as const) {
    const handle = page.getByRole("slider", { name: `${end} of the zero before the cut` });
    for (let i = 0; i < presses; i++) await handle.press("Shift+ArrowLeft");
  }
  await expect.poll(async () => Math.abs((await ktc(page)) / right - 1)).toBeGreaterThan(0.01);
  await expect.poll(async () => (await engine.call("study.working", undefined))?.runs[0].air?.[0][0]).toBe(0);
  await button(page, "Find them automatically").click();
  await expect.poll(() => ktc(page)).toBe(right);
});
