import type { Page } from "playwright-core";
import { savedFile } from "./app.js";

/** Saves the plot whose title starts so, after `setUp` has filled in the figure's dialog. */
export async function savedFigure(page: Page, title: string, format = "SVG", setUp?: () => Promise<unknown>) {
  await page.getByRole("button", { name: new RegExp(`^Save ${title}.* as a figure`) }).click();
  const dialog = page.getByRole("dialog", { name: "Save a figure" });
  await setUp?.();
  const file = await savedFile(page, () => dialog.getByRole("button", { name: `Save ${format}` }).click());
  await dialog.waitFor({ state: "detached" });
  return file;
}
