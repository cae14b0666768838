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
