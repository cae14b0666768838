import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import { PLATE } from "../app/programs/plate.js";
import { chooseFiles, expectAccessible, fillIn, goTo, openApp, press, savedFile, submit } from "../support/app.js";
import { referenceData } from "../support/reference-data.js";
import { scratchFolder } from "../support/scratch.js";

const fact = (page: Page, name: string) => page.locator(".part-facts div", { hasText: name }).locator("dd").innerText();
const place = (page: Page) => page.locator(".part-place").innerText();
const settled = { timeout: 120_000 };

it("shows one place in all three views, lays a recording over the part, and calibrates from it", async (context) => {
  const { page } = await openApp(context);
  await goTo(page, "Part");
  await press(page, "Try an example");
  await page.getByRole("heading", { name: /^Forces from the oblique/ }).waitFor();
  await page.getByRole("listbox").press("End");
  for (let i = 0; i < 5; i++) await page.keyboard.press("ArrowUp");
  await expect.poll(() => place(page)).toMatch(/^Line 26, Z -4/);
  // Pointing at the dot or at the rule must find the line that they stand for.
  for (const mark of [".part-rule", ".part-dot"]) {
    await page.getByRole("option", { name: /^14/ }).hover();
    await expect.poll(() => place(page)).toMatch(/^Line 14/);
    await page.getByRole("option", { name: /^11/ }).hover();
    const box = (await page.locator(mark).boundingBox())!;
    await page.getByRole("option", { name: /^13/ }).hover();
    await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2);
    await expect.poll(() => place(page)).toMatch(/^Line 1[12]/);
  }
  await expectAccessible(page);

  await press(page, "Cut it on the simulated rig");
  await expect.poll(() => fact(page, "Feed override"), settled).toMatch(/^(89\.\d|90\.\d) %/);
  await fillIn(page, { Axes: "y,x,z" });
  await press(page, "Use x,y,z");
  await fillIn(page, { "Y to": "49" });
  await press(page, "Try that stock");
  await expect.poll(async () => Number(await page.getByLabel("Y to").inputValue())).toBeCloseTo(50, 0.5);
  await fillIn(page, { "Y to": "50" });
  await page.getByText("trust these coefficients").waitFor();
  const report = await savedFile(page, () => press(page, "Save report"));
  expect(report.bytes.toString()).toMatch(/SIMULATED[^]*Mean error/);
  const table = await savedFile(page, () => page.getByRole("button", { name: /^Save Mean forces.* as CSV/ }).click());
  expect(table.bytes.toString()).toContain("Measured Fx [N]");

  await page.waitForTimeout(500);
  await page.reload();
  await press(page, "Calibrate from this part");
  await page.getByText("as far as its stock was measured").waitFor();
  await page.getByText("Predicted against measured mean force").waitFor();
  await expectAccessible(page);
});

it("writes a plan as a program, and makes its runs from one recording", async (context) => {
  const { page } = await openApp(context);
  await goTo(page, "Part");
  await press(page, "From a test plan…");
  await fillIn(page, { "Block's length": "30", "Block's width": "90", "Free height": "3" });
  await press(page, "Write");
  await page.getByText(/must stand at least 4.mm above its clamps/).waitFor();
  await fillIn(page, { "Free height": "10" });
  await submit(page, "Write");
  const { path } = await savedFile(page, () => press(page, "Save the program"));
  expect(readFileSync(path, "utf8")).toMatch(/^%\n\(PROVE THIS PROGRAM IN AIR FIRST/);
  await press(page, "Cut it on the simulated rig");
  await press(page, "Make the plan's runs");
  await press(page, "Calibrate from the plan's runs");
  await page.getByText("These coefficients can be trusted").waitFor();
  expect(
    Number(await page.getByRole("row", { name: /^Ktc/ }).first().getByRole("cell").nth(1).innerText()),
  ).toBeCloseTo(800, -1.4);
});

it("names a line that it cannot read, and draws a long program as it goes until it is stopped", async (context) => {
  const plate = referenceData(context, "programs", "mastercam-plate.nc");
  const { page } = await openApp(context);
  await goTo(page, "Part");
  const turned = join(scratchFolder(), "turned.nc");
  writeFileSync(turned, "G0 X0 Y0\nG68 R30 (<b>)\n");
  await chooseFiles(page, "Open a program…", [turned]);
  await page.getByText("turned.nc, line 2 (G68 R30 (<b>)): G68 is not understood").waitFor();
  await chooseFiles(page, "Open a program…", [plate]);
  for (const [number, { diameter, flutes }] of Object.entries(PLATE.tools)) {
    await page.getByLabel("Tool number").selectOption(number);
    await fillIn(page, { Diameter: String(diameter), Flutes: String(flutes) });
  }
  await page.getByText("Give the block").waitFor();
  for (const [axis, name] of ["X", "Y", "Z"].entries())
    await fillIn(page, {
      [`${name} from`]: String(PLATE.stock.from[axis]),
      [`${name} to`]: String(PLATE.stock.to[axis]),
    });
  await page.getByText("Peak force from above").waitFor();
  await press(page, "Stop");
  expect(await page.locator(".part-facts").count()).toBe(0);
  await press(page, "Start again");
  await expect.poll(() => fact(page, "Feed moves"), settled).toMatch(/^14344.mm in 10 min 50 s/);
});
