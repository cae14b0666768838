import { join } from "node:path";
import { BrowserWindow, Menu, nativeTheme, screen } from "electron";
import { builtPath } from "../app/runtime/built-path.js";
import { SettingsFile } from "../app/runtime/settings-file.js";
import { userFolder } from "../app/runtime/user-folder.js";
import { contextMenuTemplate } from "./context-menu.js";
import { reloadDelay } from "./crash-recovery.js";
import type { HostedEngine } from "./hosted-engine.js";
import { confineContents, WEB_PREFERENCES } from "./security.js";
import { FIRST_PLACEMENT, placementSchema, placeWindow } from "./window-placement.js";

export interface AppWindow {
  window: BrowserWindow;
  rememberPlacement(): Promise<void>;
}

export async function openWindow({ url, log }: HostedEngine): Promise<AppWindow> {
  const placement = await SettingsFile.load(join(userFolder(), "window.json"), placementSchema, FIRST_PLACEMENT);
  const screens = [screen.getPrimaryDisplay(), ...screen.getAllDisplays()].map((display) => display.workArea);
  const window = new BrowserWindow({
    ...placeWindow(placement.value, screens),
    minWidth: 1000,
    minHeight: 600,
    title: "millforce",
    icon: builtPath("renderer/icon.png"),
    backgroundColor: nativeTheme.shouldUseDarkColors ? "#11161d" : "#eef1f5",
    webPreferences: WEB_PREFERENCES,
  });
  if (placement.value.maximized) window.maximize();
  confineContents(window.webContents, url);
  window.webContents.on("context-menu", (_, clicked) => {
    const template = contextMenuTemplate(clicked);
    if (template.length > 0) Menu.buildFromTemplate(template).popup({ window, x: clicked.x, y: clicked.y });
  });

  const load = (): void => {
    if (!window.isDestroyed()) window.loadURL(url).catch(() => log.write("The page did not load"));
  };
  const crashTimes: number[] = [];
  window.webContents.on("render-process-gone", (_, { reason }) => {
    log.write(`The page is gone (${reason}); reloading it`);
    crashTimes.push(Date.now());
    setTimeout(load, reloadDelay(crashTimes, Date.now()));
  });
  load();

  return {
    window,
    rememberPlacement: () => placement.update({ ...window.getNormalBounds(), maximized: window.isMaximized() }),
  };
}
