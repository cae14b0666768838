import { join } from "node:path";
import { expect, it } from "vitest";
import { expectAccessible, openApp } from "../support/app.js";
import { scratchFolder } from "../support/scratch.js";

it("makes a project, goes back to a recent one, and names a path that holds none", async (context) => {
  const { page, engine } = await openApp(context);
  const folder = scratchFolder();
  await page.getByRole("button", { name: "Project: test" }).click();
  await page.getByLabel("Path of a project").fill(join(folder, "missing.millforce"));
  await page.keyboard.press("Enter");
  expect(await page.getByRole("dialog").getByRole("alert").textContent()).toMatch(/no project at/);
  await expectAccessible(page);

  await page.getByLabel("Path of a project").fill(join(folder, "Ti & 'steel'"));
  await page.getByRole("button", { name: "New project" }).click();
  await page.getByRole("button", { name: "Project: Ti & 'steel'" }).click();
  expect(engine.session.project.path).toMatch(/Ti & 'steel'\.millforce$/);
  await page.getByRole("button", { name: /test\.millforce/ }).click();
  await page.getByRole("button", { name: "Project: test" }).waitFor();
});

it("remembers the theme, and switches screens from the keyboard", async (context) => {
  const { page } = await openApp(context);
  await page.getByRole("button", { name: "Settings" }).click();
  await page.getByLabel("Theme").selectOption("dark");
  await page.locator("html[data-theme=dark]").waitFor();
  await page.reload();
  await page.locator("html[data-theme=dark]").waitFor();
  await page.getByRole("navigation").waitFor();
  await page.keyboard.press("Alt+3");
  await expect.poll(() => page.locator("[aria-current=page]").textContent()).toBe("Calibrate");
});

it("shows and takes inches when asked to, and keeps millimetres", async (context) => {
  const { page, engine } = await openApp(context);
  await page.getByRole("button", { name: "Settings" }).click();
  await page.getByLabel("Lengths and feeds").selectOption("Inches");
  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: "New plan…" }).click();
  const field = (label: string) => page.getByRole("dialog").getByLabel(label, { exact: true });
  await expect.poll(() => field("Feed 5").inputValue()).toBe("0.0047244");
  await field("Flutes").fill("2");
  await field("Spindle speed").fill("4000");
  await field("Plan name").fill("Imperial");
  await field("Diameter").fill("0,5");
  await field("Feed 1").fill("0.002");
  await field("Depth of cut").fill("0.1");
  await field("Depth of cut").fill("deep");
  await page.getByText("Not a number").waitFor();
  await page.getByRole("button", { name: "Save plan" }).click();
  expect(await engine.call("plans.list", undefined)).not.toContainEqual(expect.objectContaining({ name: "Imperial" }));

  await field("Depth of cut").fill("2 mm");
  await page.getByRole("button", { name: "Save plan" }).click();
  await page.getByRole("columnheader", { name: "Table feed [in/min]" }).waitFor();
  const plan = (await engine.call("plans.list", undefined)).find(({ name }) => name === "Imperial")!;
  expect([plan.tool.diameter, plan.feeds[0], plan.cut.depth]).toEqual([12.7, 0.0508, 2]);
  // 0.002 in per tooth, two flutes, 4000 rpm.
  await page.getByRole("cell", { name: /^16(\.0+)?$/ }).waitFor();
});

it("drops the token from its address, and still works after a reload", async (context) => {
  const { page, app } = await openApp(context);
  await page.getByRole("link", { name: "Runs", exact: true }).click();
  await page.reload();
  await page.getByRole("button", { name: "Project: test" }).waitFor();
  expect(page.url()).toBe(`${new URL(app.url).origin}/#Runs`);
});
