import { unzipSync } from "fflate";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { beginSlot, corruptBlock, duckdb, sampleProject } from "../app/runs/export/sample-project.js";
import { expectAccessible, goTo, openApp, savedFile } from "../support/app.js";
import { commandJson } from "../support/command-here.js";

async function openExport(page: Page) {
  await goTo(page, "Runs");
  await page.getByRole("button", { name: "Export…" }).click();
  const dialog = page.getByRole("dialog", { name: "Export" });
  const button = dialog.getByRole("button", { name: "Save" });
  return { dialog, button, save: () => savedFile(page, () => button.click()) };
}

test("a user saves a run, a window, every run and a backup from the Runs screen", async (context) => {
  const { project } = sampleProject(10_000, (writer) => {
    writer.deleteRuns([1]);
    writer.finishRun(beginSlot(writer, 10_000, { name: "<b>a/b</b>", simulated: true }), "complete");
  });
  const { page } = await openApp(context, { projectPath: project });

  const csv = await (await openExport(page)).save();
  expect(csv.name).toBe("_b_a_b__b_ (simulated).csv");
  const lines = csv.bytes.toString().trim().split("\n");
  expect([lines[0], lines.length]).toEqual(["Time [s],Fx [N],Fy [N],Fz [N],Tach [V]", 10_001]);

  const part = await openExport(page);
  await part.dialog.getByLabel("What").selectOption("window");
  await part.dialog.getByLabel("Format").selectOption("parquet");
  await part.dialog.getByLabel("From").fill("0,25");
  await part.dialog.getByLabel("To", { exact: true }).fill("0.2");
  await part.dialog.getByText("Must be after the start").waitFor();
  expect(await part.button.isDisabled()).toBe(true);
  await expectAccessible(page);
  await part.dialog.getByLabel("To", { exact: true }).fill("0.5");
  const parquet = await savedFile(page, () => page.keyboard.press("Enter"));
  expect(await duckdb(`SELECT min(time_s) AS start, count(*)::INT AS rows FROM '${parquet.path}'`)).toEqual({
    start: [0.25],
    rows: [2500],
  });

  const all = await openExport(page);
  await all.dialog.getByLabel("What").selectOption("project");
  expect(Object.keys(unzipSync((await all.save()).bytes))).toEqual(["_runs.csv", "run-0002.parquet"]);

  const backup = await openExport(page);
  await backup.dialog.getByLabel("What").selectOption("backup");
  expect(await commandJson("runs", "--project", (await backup.save()).path)).toMatchObject([
    { name: "<b>a/b</b>", samples: 10_000 },
  ]);
});

test("a corrupt block is named on screen, and the rest is saved with its conditions", async (context) => {
  const { project } = sampleProject(10_000);
  corruptBlock(project, 1);
  const { page } = await openApp(context, { projectPath: project, colorScheme: "dark" });
  const { dialog, save } = await openExport(page);
  await dialog.getByLabel("Format").selectOption("zip");
  expect(Object.keys(unzipSync((await save()).bytes))).toEqual(["slot.csv", "slot.csv.json"]);
  await dialog.getByText('Stored block 1 of run "slot" is corrupt').waitFor();
  await expectAccessible(page);
});
