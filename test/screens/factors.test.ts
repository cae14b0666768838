import { expect, it } from "vitest";
import { storedCut } from "../app/studies/studies.js";
import { expectAccessible, fillIn, goTo, openApp, paste, press, savedFile, submit } from "../support/app.js";
import { projectWith } from "../support/runs.js";

it("a pasted table gives the runs their factors, which are edited, shown, saved and undone", async (context) => {
  const stored = [1, 2, 3, 4].map((pass) => storedCut(0.08, { name: `p${pass}`, origin: `cut-${pass}.csv` }));
  const { page } = await openApp(context, { projectPath: projectWith(...stored) });
  await goTo(page, "Runs");
  await press(page, "Table");
  await paste(
    page,
    "File\tPass\tVB [µm]\tNote\ncut-3.csv\t3\t300\t\ncut-1.csv\t1\t100\t<b>new</b>\ncut-2.csv\t2\t\t\ncut-4.csv\t4\t\t\ncut-5.csv\t5\t\t\n",
  );
  await page.getByText('no run here has the name: "cut-5.csv"').waitFor();
  await press(page, "Remove the factor Note");
  await press(page, "Add a factor");
  await page.keyboard.type("coolant\n");
  await fillIn(page, { "coolant of All runs": "dry", "coolant of p4": "oil 5 %" });
  await expectAccessible(page);
  await submit(page, "Save conditions");

  await page.getByRole("cell", { name: "≈0.2" }).waitFor();
  await page.getByLabel("Grouping").selectOption("coolant");
  await page.getByText("coolant dry (3)").waitFor();
  await page.getByText("Still measuring").waitFor({ state: "detached" });
  const { bytes } = await savedFile(page, () => press(page, "Save Runs as CSV"));
  expect(String(bytes)).toContain("pass,VB [mm],VB is,coolant,cut length [m],cutting time [min]");
  expect(String(bytes)).toMatch(/,2,0\.2\d*,interpolated,dry,0\.00[78]\d*,/);
  expect(String(bytes)).toContain(",4,,,oil 5 %,");
  await page.keyboard.press("Control+Z");
  await page.getByRole("columnheader", { name: "coolant" }).waitFor({ state: "detached" });
});
