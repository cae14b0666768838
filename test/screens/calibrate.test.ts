import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import { expectWithin, scratchFile, SLOT_COEFFICIENTS } from "../app/studies/studies.js";
import { expectAccessible, goTo, openApp, savedFile } from "../support/app.js";
import { referenceData } from "../support/reference-data.js";

const PATIENT = { timeout: 60_000 };
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const table = (page: Page, name: string) => page.getByRole("table", { name, exact: true });

async function coefficients(page: Page) {
  return (await table(page, "Coefficients").locator("td:nth-child(2)").allTextContents()).map(Number);
}

async function expectCoefficients(page: Page, expected: number[], share: number) {
  await expect
    .poll(async () => (await coefficients(page)).slice(0, expected.length), PATIENT)
    .toEqual(expected.map((value) => expect.toSatisfy((found: number) => Math.abs(found / value - 1) < share)));
}

/** Does something, and waits for the fit that answers it. */
async function refit(page: Page, action: () => Promise<unknown>) {
  await Promise.all([page.waitForResponse(/study\.calibrate/), action()]);
  await page.locator(".column[aria-busy=false]").waitFor();
}

it("imports five real files, mends their axes with one click, calibrates and opens the comparison", async (context) => {
  const folder = referenceData(context, "slot-5-feeds");
  const { page } = await openApp(context);
  await goTo(page, "Runs");
  const files = readdirSync(folder).filter((name) => name.endsWith(".csv"));
  await page
    .locator("input[type=file]")
    .first()
    .setInputFiles(files.map((name) => join(folder, name)));
  await button(page, "Import 5 files").click();
  await page.getByRole("button", { name: "Enter the cutter" }).click();
  for (const [label, value] of Object.entries({ Diameter: "25", Flutes: "2", Helix: "45" })) {
    await page.getByRole("dialog").getByLabel(label, { exact: true }).fill(value);
  }
  await button(page, "Save conditions").click();
  await page.getByRole("dialog").waitFor({ state: "detached" });

  await goTo(page, "Calibrate");
  await button(page, "Use y,x,-z").click();
  await expectCoefficients(page, SLOT_COEFFICIENTS, 0.005);
  await expectAccessible(page);
  await refit(page, () => page.getByLabel(/Only predict .*f1500/).check());

  await button(page, "Validate").click();
  await page.getByText(/Outside the calibrated range\. The feed/).waitFor();
  await page.getByRole("img", { name: /f1500.*Force \[N\] by Cutter angle/ }).waitFor();
  await page.getByRole("tab", { name: "Errors" }).click();
  expect(await table(page, "Errors").locator("tbody tr").count()).toBe(15);
  await button(page, "Add a model…").click();
  await page.getByLabel("Model", { exact: true }).selectOption("material");
  await page.getByLabel("Material", { exact: true }).selectOption("1045");
  await button(page, "Add").click();
  await page.getByText(/is best, .* for "Cutting data of 1045"/).waitFor();
  await page.getByRole("tab", { name: "Errors" }).click();
  expect(await table(page, "Errors of the models").locator("tbody tr").count()).toBe(12);
  await expectAccessible(page);
  const report = await savedFile(page, () => button(page, "Save report").click());
  expect(report.bytes.toString()).toMatch(/y,x,-z.*Models compared.*Cutting data of 1045/s);
});

it("follows a dragged window, keeps the study, and saves it to the library and to a zip", async (context) => {
  const { page, engine } = await openApp(context, { colorScheme: "dark" });
  await goTo(page, "Calibrate");
  await button(page, "Try the example").click();
  await expectCoefficients(page, [800, 250], 0.03);
  await page.getByText("Simulated", { exact: true }).waitFor();
  // Its runs are fitted as they come in, before the study itself is there.
  await page.locator("[aria-busy=false]").getByRole("heading", { name: "Simulated slot" }).waitFor();
  const found = await coefficients(page);

  await button(page, "Example 0.12").click();
  await page.getByRole("slider", { name: "Start of the window" }).hover();
  await page.mouse.down();
  // Into the air cut, which lowers this run's mean.
  await page.mouse.move(490, 300, { steps: 5 });
  await page.mouse.up();
  await expect.poll(async () => (await coefficients(page))[0], PATIENT).toBeLessThan(0.95 * found[0]);
  await expectAccessible(page);
  await button(page, "Find them automatically").click();
  await expectCoefficients(page, found, 1e-9);

  await button(page, "Edit the tool and cut").click();
  await page.getByLabel("Depth of cut").fill("6");
  await button(page, "Apply").click();
  await expectCoefficients(page, [found[0] / 2], 0.001);
  await page.getByRole("button", { name: /^Show \d warning/ }).click();
  await page.getByRole("list", { name: "Warnings" }).getByRole("button", { name: "Use the runs' own" }).click();
  await expectCoefficients(page, found, 1e-9);

  await refit(page, () => page.getByLabel("Use Example 0.04").uncheck());
  const withoutFirst = await coefficients(page);
  expect(withoutFirst).not.toEqual(found);
  await expect
    .poll(async () => (await engine.call("study.working", undefined))?.runs[0].role, PATIENT)
    .toBe("excluded");
  await page.reload();
  await expectCoefficients(page, withoutFirst, 1e-9);

  await button(page, "Save to library…").click();
  await page.getByLabel("Name", { exact: true }).fill("<b>First</b>");
  await button(page, "Save").click();
  await button(page, "Library…").click();
  await page.getByLabel("Pick <b>First</b>").check();
  await button(page, "Recompute").click();
  await page.getByText("Recomputed: the coefficients are the same.").waitFor();
  await page.getByLabel("Compare with the fit on view").check();
  await page.getByText("The two share runs.").waitFor();
  expect(await table(page, "Comparison").getByText("1.000", { exact: true }).count()).toBe(6);
  await expectAccessible(page);
  await page.getByLabel("Compare with the fit on view").uncheck();
  await button(page, "Delete…").click();
  await button(page, "Delete for good").click();
  await page.getByText("No sets yet").waitFor();
  await button(page, "Close").click();

  await button(page, "Save study…").click();
  const zip = await savedFile(page, () => button(page, "Zip with recordings").click());
  await page.locator(".study-bar input[type=file]").setInputFiles(zip.path);
  await page.getByText("The study was opened.").waitFor();
  await page.locator(".calibrate > [aria-busy=false]").waitFor();
  // The zip's recordings are the project's own, to the last digit.
  expect(await table(page, "Runs to calibrate").getByRole("row", { name: "Example" }).count()).toBe(5);
  expectWithin(await coefficients(page), withoutFirst, 1e-9);

  await page.getByLabel("Ringing").selectOption("response");
  await page
    .getByRole("dialog")
    .locator("input[type=file]")
    .first()
    .setInputFiles(scratchFile("frf.txt", "100 1 0\n900 2 -20\n"));
  await button(page, "Apply").click();
  await page.getByText("measured response of Fx, Fy").waitFor();
});

it("calibrates typed and pasted means, with forms that check the tool and the cut", async (context) => {
  const { page } = await openApp(context);
  await goTo(page, "Calibrate");
  await button(page, "Type means…").click();
  // A slot's means are Fx = −N·a·(Krc·f/4 + Kre/π) and Fy = N·a·(Ktc·f/4 + Kte/π); here N·a = 4, with no edge force.
  await page.getByLabel("Feed, row 1").evaluate((input) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text", "Feed\tFx\tFy\n0,05\t-15\t50\n0,1\t-30\t100\n");
    input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  });
  await page.getByLabel("Feed, row 3").fill("0,2");
  await button(page, "Apply").click();
  await page.getByText("Row 3 needs at least one force.").waitFor();
  await page.getByLabel("Fx, row 3").fill("-60");
  await page.getByLabel("Fy, row 3").fill("200");
  await expectAccessible(page);
  await button(page, "Apply").click();

  const dialog = page.getByRole("dialog", { name: "Tool and cut" });
  await dialog.getByLabel("Diameter").fill("10");
  await dialog.getByLabel("Flutes").fill("2");
  await dialog.getByLabel("Helix").fill("30");
  await dialog.getByLabel("Spindle speed").fill("3000");
  await dialog.getByLabel("Depth of cut").fill("2");
  await dialog.getByLabel("Width of cut").fill("2,5");
  await dialog.getByText("Down: 120° to 180°").waitFor();
  await dialog.getByLabel("Width of cut").fill("");
  await dialog.getByLabel("Shape").selectOption("bull-nose");
  await dialog.getByLabel("Corner radius").fill("6");
  await dialog.getByText("Exceeds half the diameter").waitFor();
  await button(page, "Apply").click();
  await dialog.getByLabel("Shape").selectOption("flat");
  await dialog.getByText("Rake, edge, pitch and runout").click();
  await dialog.getByLabel("Pitch angles").fill("170 180");
  await dialog.getByText("Adds up to 350°, not 360°").waitFor();
  await expectAccessible(page);
  await dialog.getByLabel("Pitch angles").fill("170, 190");
  await button(page, "Apply").click();
  await expectCoefficients(page, [1000, 300], 0.001);
  expect((await coefficients(page))[2]).toBeNaN();
  await button(page, "Validate").click();
  await page.getByRole("img", { name: /Predicted against measured/ }).waitFor();
});
