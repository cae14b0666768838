import { resolve } from "node:path";
import type { MenuItemConstructorOptions } from "electron";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { hasDisplay } from "../../app/cli/launch.js";
import type { Activity } from "../../app/contract/project.js";
import { contextMenuTemplate } from "../../main/context-menu.js";
import { reloadDelay } from "../../main/crash-recovery.js";
import { projectFromArguments } from "../../main/launch-arguments.js";
import { menuTemplate } from "../../main/menu.js";
import { guardQuit } from "../../main/quit-guard.js";
import { mayNavigate, mayRequest } from "../../main/security.js";
import { stayAwake } from "../../main/stay-awake.js";
import { FIRST_PLACEMENT, placeWindow } from "../../main/window-placement.js";

it.for([
  [["millforce", "steel.MILLFORCE"], "steel.MILLFORCE"],
  [["electron", "index.js", "--project=a b.db"], "a b.db"],
  [["millforce", "--project", "--some-switch", "lab"], "lab"],
  [["electron", "index.js", "--inspect=0"], undefined],
] as const)("a start with %j opens %s", ([words, project]) => {
  expect(projectFromArguments(words, "/lab")).toBe(project && resolve("/lab", project));
});

it("tries the window everywhere but on Linux with no display", () => {
  expect(hasDisplay("linux", {})).toBe(false);
  expect([hasDisplay("linux", { WAYLAND_DISPLAY: "w" }), hasDisplay("win32", {})]).toEqual([true, true]);
});

describe("the window", () => {
  const laptop = { x: 0, y: 0, width: 1366, height: 728 };
  const monitor = { x: 1366, y: -200, width: 1920, height: 1040 };
  const saved = { x: 1500, y: 0, width: 1200, height: 700, maximized: false };

  it("returns to its place, or to the primary screen if its own is gone", () => {
    expect(placeWindow(saved, [laptop, monitor])).toEqual({ x: 1500, y: 0, width: 1200, height: 700 });
    expect(placeWindow(saved, [laptop])).toEqual({ x: 83, y: 14, width: 1200, height: 700 });
    expect(placeWindow(FIRST_PLACEMENT, [laptop])).toEqual(laptop);
  });

  it("always lies wholly on one screen", () => {
    const [place, size] = [fc.integer({ min: -3000, max: 4000 }), fc.integer({ min: 1, max: 4000 })];
    fc.assert(
      fc.property(fc.record({ x: place, y: place, width: size, height: size }), (bounds) => {
        const { x, y, width, height } = placeWindow({ ...bounds, maximized: false }, [laptop, monitor]);
        return [laptop, monitor].some(
          (s) => x >= s.x && y >= s.y && x + width <= s.x + s.width && y + height <= s.y + s.height,
        );
      }),
    );
  });

  it("reloads at once after one crash, and slowly after many", () => {
    expect([reloadDelay([0], 0), reloadDelay([0, 1, 2, 3, 4], 4), reloadDelay([0, 1, 2, 90_000], 90_000)]).toEqual([
      250, 30_000, 250,
    ]);
  });
});

describe("the page", () => {
  const app = "http://127.0.0.1:4100/?token=t";

  it("may go only to itself", () => {
    expect([`${app}#Runs`, "http://127.0.0.1:4100/#Runs"].map((url) => mayNavigate(url, app))).toEqual([true, true]);
    const others = ["http://127.0.0.1:4100/download/1", "file:///dropped.csv", "https://example.invalid/"];
    expect(others.filter((url) => mayNavigate(url, app))).toEqual([]);
  });

  it("may ask only the engine", () => {
    const own = ["http://127.0.0.1:4100/api/x", "ws://127.0.0.1:4100/events", "blob:http://127.0.0.1:4100/1", "data:,"];
    const others = ["http://127.0.0.1:41000/", "http://127.0.0.1:4100@example.invalid/", "file:///a", "nonsense"];
    expect([...own, ...others].filter((url) => mayRequest(url, app))).toEqual(own);
  });
});

describe("quitting", () => {
  function quitWhile(recording: boolean, answer: boolean, flush = async () => undefined) {
    const steps: string[] = [];
    const guard = guardQuit({
      isRecording: () => recording,
      confirm: async () => (steps.push("ask"), answer),
      flush: () => flush().then(() => void steps.push("flushed")),
      exit: (code) => steps.push(`exit ${code}`),
    });
    return { guard, steps };
  }

  it.for([
    ["when idle flushes and exits", false, false, ["flushed", "exit 0"]],
    ["during a recording asks once, then flushes", true, true, ["ask", "flushed", "exit 0"]],
    ["can be declined", true, false, ["ask"]],
  ] as const)("%s", async ([, recording, answer, expected]) => {
    const { guard, steps } = quitWhile(recording, answer);
    await Promise.all([guard.request(), guard.request()]);
    expect(steps).toEqual(expected);
  });

  it("at a shutdown asks nothing, and still exits if the flush fails", async () => {
    const { guard, steps } = quitWhile(true, false, () => Promise.reject(new Error("disk")));
    await guard.force();
    expect(steps).toEqual(["exit 1"]);
  });
});

it("keeps the machine awake from connecting to disconnecting", () => {
  const steps: unknown[] = [];
  const blocker = { start: () => (steps.push("block"), 0), stop: (id: number) => steps.push(`free ${id}`) > 0 };
  const follow = stayAwake(blocker, (allowed) => steps.push(allowed ? "throttle" : "full speed"));
  for (const activity of ["idle", "connected", "recording", "connected", "idle"] as const) follow(activity);
  expect(steps).toEqual(["block", "full speed", "free 0", "throttle"]);
});

describe("the menu", () => {
  function menu(activity: Activity, platform: NodeJS.Platform) {
    const actions = { chooseProject: vi.fn(), openProject: vi.fn(), show: vi.fn(), showInFolder() {}, showLog() {} };
    const session = { project: { path: "/a", name: "a", readOnly: false }, recentProjects: ["/R&D"], activity };
    const flatten = (items: MenuItemConstructorOptions[]): MenuItemConstructorOptions[] =>
      items.flatMap((item) => [item, ...flatten((item.submenu ?? []) as MenuItemConstructorOptions[])]);
    return { actions, items: flatten(menuTemplate(session, platform, actions)) };
  }

  it("opens projects and screens", () => {
    const { actions, items } = menu("connected", "win32");
    const chosen = items.filter((i) => i.label === "/R&&D" || ["CmdOrCtrl+N", "CmdOrCtrl+3"].includes(i.accelerator!));
    for (const item of chosen) (item.click as () => void)();
    expect([actions.chooseProject, actions.openProject, actions.show].map((action) => action.mock.calls)).toEqual([
      [[true]],
      [["/R&D"]],
      [["Calibrate"]],
    ]);
  });

  it("offers no other project during a recording", () => {
    const disabled = menu("recording", "linux").items.filter((item) => item.enabled === false);
    expect(disabled.map((item) => item.label)).toEqual(["New Project…", "Open Project…", "Open Recent"]);
  });

  it("has Quit where each system keeps it", () => {
    const roles = (platform: NodeJS.Platform) =>
      menu("idle", platform).items.flatMap(({ role }) => (role === "quit" || role === "appMenu" ? [role] : []));
    expect([roles("darwin"), roles("win32")]).toEqual([["appMenu"], ["quit"]]);
  });
});

it("offers at a right click only what can be done there", () => {
  const offered = (isEditable: boolean, selectionText: string) =>
    contextMenuTemplate({ isEditable, selectionText, editFlags: { canPaste: true } as never })
      .filter((item) => item.role && ("enabled" in item ? item.enabled : true))
      .map(({ role }) => role);
  expect([offered(true, ""), offered(false, "Ktc"), offered(false, " ")]).toEqual([["paste"], ["copy"], []]);
});
