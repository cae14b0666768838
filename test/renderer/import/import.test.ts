import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, it, onTestFinished } from "vitest";
import { ProjectReader } from "../../../native-bridge/store/project-reader.js";
import { lines, saved } from "../../app/formats/text-file.js";
import { drop, expectAccessible, fillIn, goTo, openApp } from "../../support/app.js";
import { referenceData } from "../../support/reference-data.js";
import { newRun, projectWith } from "../../support/runs.js";
import { scratchFolder } from "../../support/scratch.js";

/** As the system's file manager drops them. */
async function saveConditions(page: Page, projectPath: string) {
  await page.getByRole("button", { name: "Save conditions" }).click();
  await page.getByRole("dialog").waitFor({ state: "detached" });
  const reader = new ProjectReader(projectPath);
  onTestFinished(() => reader.close());
  return reader;
}

it("five real files, dropped on any screen, become runs that are ready to calibrate", async (context) => {
  const folder = referenceData(context, "slot-5-feeds");
  const projectPath = projectWith();
  const { page } = await openApp(context, { projectPath });
  await drop(
    page,
    readdirSync(folder).flatMap((name) => (name.endsWith(".csv") ? join(folder, name) : [])),
  );
  await page.getByRole("button", { name: "Import 5 files" }).waitFor();
  await expectAccessible(page);
  await page.getByRole("button", { name: "Import 5 files" }).click();
  await page.getByRole("button", { name: "Enter the cutter" }).waitFor();
  await page.getByRole("button", { name: "Enter the cutter" }).click();
  await fillIn(page, { Diameter: "10", Flutes: "2" });
  await page.getByText("exceeds the cutter's 10 mm diameter").first().waitFor();
  await page.getByRole("dialog").getByLabel("Diameter").fill("25");
  await page.getByRole("dialog").getByLabel("Axes").fill("y,x,-z");
  await expectAccessible(page);
  const runs = (await saveConditions(page, projectPath)).runs();
  expect(runs.map(({ conditions }) => conditions.cut)).toEqual(
    [0.025, 0.05, 0.075, 0.1, 0.125].map((feed) => ({ rpm: 6000, feed, depth: 3 })),
  );
  expect(runs[4]).toMatchObject({ samples: 10_001, axes: "y,x,-z", conditions: { tool: { diameter: 25, flutes: 2 } } });
  await page.getByText("Ready to calibrate: 5 of 5").waitFor();
});

it("a text that cannot be read shows its lines, and is read once the user has pointed at them", async (context) => {
  const rows = lines(
    400,
    (i) => `${i / 1000};${(1.5 + Math.sin(i / 9)).toFixed(3)};${i === 200 ? "<b>x</b>" : -2.5};0.75`,
  );
  const header = "Slot 4, second pass\nTime;Fx;Fy;Fz\ns;N;N;N\nTime;Fz;Fy;Fx\nas wired;-;-;-\ns;kN;kN;kN\n0;10;10;10\n";
  const projectPath = projectWith();
  const { page } = await openApp(context, { projectPath });
  await drop(page, [saved(header + rows)]);
  await page.getByRole("alert").getByText("Line 208").waitFor();
  await page.getByRole("group", { name: "Lines of the file" }).getByText("Slot 4, second pass").waitFor();
  await expectAccessible(page);
  await page.getByLabel("First data: line 7", { exact: true }).check();
  await page.keyboard.press("ArrowDown");
  await expect.poll(() => page.getByLabel("Names: line 4", { exact: true }).isChecked()).toBe(true);
  await page.getByLabel("Names: line 2", { exact: true }).check();
  await page.getByLabel("Units: line 3", { exact: true }).check();
  await expect.poll(() => page.getByLabel("Unit of Fx").inputValue()).toBe("N");
  await page.getByLabel("Units: line 6", { exact: true }).check();
  await expect.poll(() => page.getByLabel("Unit of Fx").inputValue()).toBe("kN");
  await page.getByText("Damaged lines, which count as lost samples: 1").waitFor();
  await expectAccessible(page);
  await page.getByRole("button", { name: "Import 1 file" }).click();

  const reader = await saveConditions(page, projectPath);
  const [run] = reader.runs();
  expect(run).toMatchObject({ samples: 400, lost: 1, rate: 1000 });
  expect(reader.readSignal(run, 0, 1).signal.forces.map((force) => force![0])).toEqual([1500, -2500, 750]);
});

it("a dropped folder is corrected as a batch, and a bad file in it keeps no other out", async (context) => {
  const folder = scratchFolder();
  const volts = `A [V];B [V];C [V]\n${lines(2000, (i) => `${Math.sin(i / 20).toFixed(3)};2.5;${i % 7}`)}`;
  for (const name of ["a.csv", "b.csv"]) saved(volts, name, folder);
  saved("t,Fx [N],Fy [N]\n0,1.5,2\n0.001,3,4\n", "c.csv", folder);
  saved("t,Fx,Fy\n0,1.5,2\n1,<b>x</b>,4\n2,3,4\n", "d.csv", folder);
  const study = {
    tool: { shape: "ball", diameter: 6, flutes: 2 },
    runs: [{ file: "c.csv", rpm: 900, feed: 0.1, depth: 1 }],
  };
  saved(JSON.stringify(study), "study.json", folder);
  const projectPath = projectWith();
  const { page } = await openApp(context, { projectPath, colorScheme: "dark" });
  await drop(page, [folder]);
  await page.getByRole("alert").getByText("Give the scale in N per V").waitFor();
  await page.getByText("Unreadable").waitFor();
  await page.getByLabel("Sample rate").fill("2000");
  await page.getByLabel("Scale of Fx").fill("100");
  await page.getByLabel("Scale of Fz").fill("-0,5");
  await page.getByLabel("Role of A").selectOption("Fy");
  await page.getByRole("button", { name: "Import 3 files" }).click();
  await page.getByRole("alert").getByText('d.csv: Line 3, column Fx: "<b>x</b>" is not a number').waitFor();
  await expectAccessible(page);
  await page.keyboard.press("Escape");

  const reader = await saveConditions(page, projectPath);
  const [, b, c] = reader.runs();
  expect(b).toMatchObject({ name: "b", rate: 2000, channels: [{ role: "y" }, { role: "x" }, { role: "z" }] });
  expect(reader.readChannels(b, 0, 5).channels.map((values) => values[4])).toEqual([0.199 * 100, 250, -2]);
  expect(c).toMatchObject({ rate: 1000, conditions: { tool: study.tool, cut: { rpm: 900 } } });
  expect(reader.readChannels(c, 0, 1).channels[0][0]).toBe(1.5);
});

it("the conditions of a picked file are pasted from a spreadsheet, with the cutter of a stored run", async (context) => {
  const tool = { shape: "flat", diameter: 12, flutes: 4 } as const;
  const projectPath = projectWith([newRun("earlier", { conditions: { tool } }), [[1], [1], [1]]]);
  const { page } = await openApp(context, { projectPath });
  await goTo(page, "Runs");
  const cycles = [1, 2].map((number) => `Cycle No:,${number}\nTime,Fx,Fy\ns,N,N\n0,1.5,2\n0.001,3,4\n`);
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    page.getByRole("button", { name: "Import files" }).click(),
  ]);
  await chooser.setFiles(saved(cycles.join("")));
  await page.getByRole("button", { name: "Import 1 file" }).click();
  await page.getByRole("button", { name: /^Use .*12/ }).click();
  await page.getByLabel("Depth of All runs").fill("1,5");
  await page.context().grantPermissions(["clipboard-write"]);
  await page.evaluate(() => navigator.clipboard.writeText("n\tvf [mm/min]\r\n5000\t1000\r\n2500\t1000\r\n"));
  await page.getByLabel("Speed of cut Cycle 1").press("ControlOrMeta+V");
  await expect.poll(() => page.getByLabel("Feed of cut Cycle 2", { exact: true }).inputValue()).toBe("0.1");
  expect(
    (await saveConditions(page, projectPath))
      .runs()
      .slice(1)
      .map(({ conditions }) => conditions),
  ).toEqual([
    { tool, cut: { rpm: 5000, feed: 0.05, depth: 1.5 }, entered: { tableFeed: 1000 } },
    { tool, cut: { rpm: 2500, feed: 0.1, depth: 1.5 }, entered: { tableFeed: 1000 } },
  ]);
});

it("a DynoWare folder of raw channels gives one run for each cycle, chosen or dropped", async (context) => {
  const folder = scratchFolder();
  const rows = `Fx 1+2,Fx 3+4,Fy 1+4,Fy 2+3,Fz 1,Fz 2,Fz 3,Fz 4\nN,N,N,N,N,N,N,N\n${lines(50, () => "1.5,2,3,4,5,6,7,8")}`;
  for (const name of ["cut_000.dwd", "cut_000.cfg"]) saved("\0", name, folder);
  saved("DynoWare,Version 3.2.5.0\nSampling rate [Hz]:,2000\n", "cut_000_hdr.csv", folder);
  for (const cycle of [1, 2]) saved(`Cycle No:,${cycle}\n${rows}`, `cut_000_${cycle}.csv`, folder);
  const projectPath = projectWith();
  const { page } = await openApp(context, { projectPath });
  await goTo(page, "Runs");
  await page.locator("input[webkitdirectory]").first().setInputFiles(folder);
  await page.getByRole("button", { name: "Import 2 files" }).waitFor();
  await page.getByLabel("Role of Fz4").waitFor();
  await page.keyboard.press("Escape");
  await page.getByRole("dialog").waitFor({ state: "detached" });
  await drop(page, [folder]);
  await page.getByRole("button", { name: "Import 2 files" }).click();

  const reader = await saveConditions(page, projectPath);
  const runs = reader.runs();
  expect(runs).toMatchObject([1, 2].map((cycle) => ({ name: `cut_000_${cycle}`, rate: 2000 })));
  const { channels } = reader.readChannels(runs[1], 0, 1);
  expect(channels.slice(-3).map(([first]) => first)).toEqual([3.5, 7, 26]);
});
