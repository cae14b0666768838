import type { MenuItemConstructorOptions } from "electron";
import { SCREEN_NAMES, type ScreenName, type Session } from "../app/contract/project.js";

export interface MenuActions {
  chooseProject(create: boolean): void;
  openProject(path: string): void;
  show(screen: ScreenName): void;
  showInFolder(path: string): void;
  showLog(): void;
}

export function menuTemplate(
  session: Pick<Session, "project" | "recentProjects" | "activity">,
  platform: NodeJS.Platform,
  actions: MenuActions,
): MenuItemConstructorOptions[] {
  const enabled = session.activity !== "recording";
  const onMac = (...items: MenuItemConstructorOptions[]): MenuItemConstructorOptions[] =>
    platform === "darwin" ? items : [];
  const elsewhere = (...items: MenuItemConstructorOptions[]): MenuItemConstructorOptions[] =>
    platform === "darwin" ? [] : items;
  return [
    ...onMac({ role: "appMenu" }),
    {
      label: "&File",
      submenu: [
        { label: "New Project…", accelerator: "CmdOrCtrl+N", enabled, click: () => actions.chooseProject(true) },
        { label: "Open Project…", accelerator: "CmdOrCtrl+O", enabled, click: () => actions.chooseProject(false) },
        {
          label: "Open Recent",
          enabled: enabled && session.recentProjects.length > 0,
          // A single & would mark a shortcut letter.
          submenu: session.recentProjects.map((path) => ({
            label: path.replaceAll("&", "&&"),
            click: () => actions.openProject(path),
          })),
        },
        { label: "Show Project in Folder", click: () => actions.showInFolder(session.project.path) },
        ...elsewhere({ type: "separator" }, { role: "quit" }),
      ],
    },
    { role: "editMenu" },
    {
      label: "&View",
      submenu: [
        ...SCREEN_NAMES.map((name, i) => ({
          label: name,
          accelerator: `CmdOrCtrl+${i + 1}`,
          click: () => actions.show(name),
        })),
        { type: "separator" },
        { role: "reload" },
        { role: "resetZoom" },
        { role: "zoomIn" },
        { role: "zoomOut" },
        { role: "togglefullscreen" },
      ],
    },
    ...onMac({ role: "windowMenu" }),
    { role: "help", submenu: [{ label: "Show Log File", click: actions.showLog }, ...elsewhere({ role: "about" })] },
  ];
}
