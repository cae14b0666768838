import type { Page } from "playwright-core";
import { expect, it, onTestFinished, type TestContext } from "vitest";
import { ProjectReader } from "../../native-bridge/store/project-reader.js";
import { lines, saved } from "../app/formats/text-file.js";
import { chooseFiles, goTo, openApp, press } from "../support/app.js";
import { projectWith } from "../support/runs.js";

const point = (page: Page, label: string) => page.getByLabel(label, { exact: true }).check();
const soon = <Value>(look: () => Value) => expect.poll(look, { timeout: 60_000 });
const samples = lines(60, (i) => `${i / 1000};1.5;2.5;${3.5 + (i % 2)}`);

async function openImport(context: TestContext, texts: string[]) {
  const projectPath = projectWith();
  const { page } = await openApp(context, { projectPath });
  await goTo(page, "Runs");
  await chooseFiles(
    page,
    "Import files…",
    texts.map((text, i) => saved(text, `${"abcd"[i]}.csv`)),
  );
  const imported = async (button: string) => {
    await press(page, button);
    await page.getByRole("button", { name: "Save conditions" }).waitFor();
    const reader = new ProjectReader(projectPath);
    onTestFinished(() => reader.close());
    return reader
      .runs()
      .map((run) => ({ ...run, first: reader.readSignal(run, 0, 1).signal.forces.map((force) => force![0]) }));
  };
  return { page, imported };
}

it("pointed rows reach files with longer headers, and leave swapped columns as they are", async (context) => {
  const table = `Time;Fx;Fy;Fz\ns;kN;kN;kN\ns;N;N;N\n${samples}`;
  const { page, imported } = await openImport(context, [
    table,
    `Second pass\nDry\n${table}`,
    table.replace("s;N;N;N\n", ""),
  ]);
  await page.getByLabel("Apply corrections to 2 other files").waitFor();
  await page.getByLabel("Role of Fx").selectOption("Fy");
  await page.getByText("Point at the names").click();
  await point(page, "Units: line 3");
  await point(page, "First data: line 14");
  await press(page, "c.csv");
  await page.getByText("The rows that you pointed at in a.csv are not in this file").waitFor();
  await page.getByLabel("Include c.csv").uncheck();
  expect(await imported("Import 2 files")).toMatchObject(Array(2).fill({ samples: 50, first: [2.5, 1.5, 3.5] }));
});

it("files that could not be read are opened by pointing in one of them", async (context) => {
  const text = `Time;Fx;Fy;Fz\ns;N;N;N\n${samples.replace("0.03;1.5", "0.03;x")}`;
  const { page, imported } = await openImport(context, [text, `Second pass\n${text}`]);
  await page.getByLabel("Look for the same rows in 1 other unreadable file").waitFor();
  await point(page, "First data: line 3");
  expect(await imported("Import 2 files")).toMatchObject(Array(2).fill({ samples: 60, lost: 1 }));
});

it("names in a second table do not keep the first one's units", async (context) => {
  const first = "Time;Fx;Fy;Fz\ns;N;N;N\n0;1;1;1\n0.001;1;2;1\n0.002;2;1;1\n";
  const { page, imported } = await openImport(context, [`${first}Time [s];Fx [lbf];Fy [lbf];Fz [lbf]\n${samples}`]);
  await page.getByText("Point at the names").waitFor();
  await page.locator("details.import-lines").evaluate((details: HTMLDetailsElement) => (details.open = true));
  await point(page, "Units: line 2");
  await point(page, "Names: line 6");
  await soon(() => page.getByLabel("Unit of Fx").inputValue()).toBe("lbf");
  expect((await imported("Import 1 file"))[0].first[0]).toBeCloseTo(6.672, 3);
});

it("scales survive being retyped, and guessed columns can be confirmed", async (context) => {
  const { page, imported } = await openImport(context, [lines(60, (i) => `${1.5 + (i % 3)};2.5;${3.5 + (i % 2)}`)]);
  const scale = (axis: string) => page.getByLabel(`Scale of F${axis}`);
  await page.getByLabel("Sample rate").fill("1000");
  await scale("x").fill("100");
  await scale("y").pressSequentially("1000");
  await scale("z").pressSequentially("0.5");
  await scale("x").fill("");
  await page.getByText("Needed", { exact: true }).waitFor();
  await scale("x").pressSequentially("0.2");
  await press(page, "These columns are right");
  await page.getByText("Ready", { exact: true }).waitFor();
  expect(await imported("Import 1 file")).toMatchObject([{ first: [expect.closeTo(0.3), 2500, 1.75], warnings: [] }]);
});
