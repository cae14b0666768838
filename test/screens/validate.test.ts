import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import { EXAMPLES, scratchFile, storedCut } from "../app/studies/studies.js";
import { chooseFiles, expectAccessible, fillIn, goTo, openApp, press, savedFile, submit } from "../support/app.js";
import { projectWith } from "../support/runs.js";

const CURVE = readFileSync(join(EXAMPLES, "curve-0.10.csv"), "utf8");
const TRUTH = { Ktc: "800", Krc: "250", Kac: "150", Kte: "25", Kre: "30", Kae: "5" };
const best = (page: Page) => page.getByRole("region", { name: "The best model" });

it("sets a curve and typed coefficients against the fit, proposes the curve's signs, and keeps the list", async (context) => {
  const { page, engine } = await openApp(context);
  await engine.call("study.keep", { study: await engine.call("study.openExample", undefined) });
  await goTo(page, "Validate");
  await page.getByRole("img", { name: /Example 0.10/ }).waitFor();
  const onWorkpiece = CURVE.replace(/,(-?)(?=\d)/g, (_, minus) => (minus ? "," : ",-"));
  await chooseFiles(page, "Add curves…", [scratchFile("<FE>.csv", onWorkpiece)]);
  await page.getByText("Axes, units and columns").click();
  await expectAccessible(page);
  await submit(page, "Add");
  await best(page).getByText("That is the force on the workpiece").waitFor();
  await press(page, "Use -x,-y,-z");
  await best(page)
    .getByText(/against 11\.\d % for "<FE>", on one run that no model was fitted on/)
    .waitFor();
  await page.getByText(/"<FE>" is one tooth period, repeated for 2 flutes. Its angle of 2\d\.\d° was laid/).waitFor();

  await press(page, "Add a model…");
  await fillIn(page, { Name: "Handbook", ...TRUTH });
  await expectAccessible(page);
  await submit(page, "Add");
  await best(page).getByText("cannot tell the two apart").waitFor();
  await expectAccessible(page);
  await page.getByRole("tab", { name: "Errors" }).click();
  expect(await page.getByRole("table", { name: "Errors of the models" }).locator("tbody tr").count()).toBe(14);
  const report = await savedFile(page, () => press(page, "Save report"));
  expect(String(report.bytes)).toMatch(/Coefficients.*Models compared.*Handbook/s);

  await page.reload();
  await goTo(page, "Validate");
  await page.getByLabel("This study's fit").uncheck();
  await best(page)
    .getByText(/^"Handbook" is best, .* for "<FE>"/)
    .waitFor();
  await press(page, "Remove <FE>");
  await best(page).getByText('"Handbook" misses the forces of 5 runs').waitFor();
});

it("validates on one run, which cannot be fitted, and names what is wrong with a curve", async (context) => {
  const { page } = await openApp(context, { projectPath: projectWith(storedCut(0.1)) });
  await goTo(page, "Validate");
  await page.getByText("needs runs at two or more feeds").waitFor();
  await chooseFiles(page, "Add curves…", [scratchFile("fe.csv", CURVE.replace("Fx [N],Fy [N],Fz [N]", "a,b,c"))]);
  await press(page, "Add");
  await page.getByRole("alert").getByText("No column is Fx, Fy or Fz").waitFor();
  await page.getByText("Axes, units and columns").click();
  await fillIn(page, { Columns: "angle,x,y,z" });
  await submit(page, "Add");
  await chooseFiles(page, "Add curves…", [scratchFile("rad.csv", CURVE.replace("[deg]", "[rad]"))]);
  await submit(page, "Add");
  await best(page)
    .getByText(/rad: .* would fit as degrees/)
    .waitFor();
  await best(page).getByText('"fe" misses the forces of one run').waitFor();
  expect(String((await savedFile(page, () => press(page, "Save report"))).bytes)).toContain("Validation report");
});
