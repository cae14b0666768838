// What a user may do to the window during a cut. Each act fails if the desktop does not show its effect.
import { setTimeout as delay } from "node:timers/promises";
import type { AppWindow } from "./app-window.js";
import { type Desk, until } from "./desk.js";

export const MAIN_WINDOW = "millforce$";
export const PROBLEM = "^millforce: a problem$";
export const QUIT_QUESTION = "^Quit millforce\\?$";

/** A menu is a window with no title, which the window manager leaves alone. */
export async function menuIsOpen(desk: Desk): Promise<boolean> {
  for (const id of await desk.windows("")) {
    const kind = await desk.run("xprop", "-id", id, "_NET_WM_WINDOW_TYPE").catch(() => "");
    if (kind.includes("_MENU")) return true;
  }
  return false;
}

async function resize(desk: Desk, window: string): Promise<void> {
  for (let step = 0; step <= 30; step++) {
    await desk.run("xdotool", "windowsize", window, `${1020 + 10 * step}`, `${620 + 3 * step}`);
    await delay(40);
  }
  await until("the new size", async () =>
    (await desk.run("xdotool", "getwindowgeometry", window)).includes("1320x710"),
  );
}

async function resizeBehind(desk: Desk, dialog: string, window: string): Promise<void> {
  await desk.focus(dialog);
  await resize(desk, window);
  await until(`${dialog} to close`, async () => {
    if ((await desk.windows(dialog)).length === 0) return true;
    await desk.keys("Escape");
    await delay(500);
  });
}

export const FIDGETS: Record<string, (desk: Desk, app: AppWindow) => Promise<void>> = {
  async "a menu"(desk) {
    await desk.focus(MAIN_WINDOW);
    await desk.keys("alt+v");
    await until("the menu", () => menuIsOpen(desk));
    await desk.keys(...Array<string>(20).fill("Down"), "Escape", "Escape");
    await until("the menu to close", async () => !(await menuIsOpen(desk)));
  },
  async resizing(desk) {
    await resize(desk, await desk.focus(MAIN_WINDOW));
  },
  async "a file dialog and resizing"(desk, { page }) {
    const window = await desk.focus(MAIN_WINDOW);
    await page.getByRole("link", { name: "Runs", exact: true }).click();
    await page.getByRole("button", { name: "Import files…" }).click();
    await resizeBehind(desk, "^Open Files$", window);
    await page.getByRole("link", { name: "Record", exact: true }).click();
  },
  async "the question before quitting and resizing"(desk) {
    const window = await desk.focus(MAIN_WINDOW);
    await desk.keys("alt+F4");
    await resizeBehind(desk, QUIT_QUESTION, window);
  },
};
