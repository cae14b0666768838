// What every screen may read. A screen keeps its own state in module-level signals too, so that it outlives a visit to
// another screen; opening another project reloads the page, which resets them all.
import { computed, signal } from "@preact/signals";
import { type Run, SCREEN_NAMES, type ScreenName, type Session } from "../../app/contract/project.js";
import { callEngine, listenToEngine, onEvent } from "./api.js";
import { unlessEdited } from "./unsaved-edits.js";

export const session = signal<Session | undefined>(undefined);
export const runs = signal<Run[]>([]);
export const runsById = computed(() => new Map(runs.value.map((run) => [run.id, run])));
/** Rises whenever the project changes: list it in a `useCall`'s dependencies to stay current. */
export const revision = signal(0);
/** Why the engine cannot be reached; empty while it can. */
export const linkFault = signal("");

export const lengthUnit = computed(() => session.value?.preferences.lengthUnit ?? "mm");

const darkSystem = matchMedia("(prefers-color-scheme: dark)");
const systemIsDark = signal(darkSystem.matches);
darkSystem.addEventListener("change", () => (systemIsDark.value = darkSystem.matches));
export const isDark = computed(() => {
  const theme = session.value?.preferences.theme ?? "system";
  return theme === "system" ? systemIsDark.value : theme === "dark";
});

const screenInAddress = (): ScreenName => SCREEN_NAMES.find((name) => `#${name}` === location.hash) ?? "Record";
export const screen = signal(screenInAddress());
addEventListener("hashchange", () => {
  const wanted = screenInAddress();
  if (wanted === screen.value) return;
  // The browser's Back button works behind a dialog too, and the address must not move unless the screen does.
  unlessEdited(() => showScreen(wanted));
  if (wanted !== screen.value) location.hash = screen.value;
});

export function showScreen(name: ScreenName): void {
  screen.value = name;
  location.hash = name;
}

function adoptSession(latest: Session): void {
  if (session.value && session.value.project.path !== latest.project.path) location.reload();
  else session.value = latest;
}

let [latestRefresh, shownRefresh] = [0, 0];

/** Resolves once `runs` holds what the project holds now. */
export async function refreshRuns(): Promise<void> {
  const refresh = ++latestRefresh;
  const listed = await callEngine("runs.list", undefined);
  if (refresh < shownRefresh) return;
  shownRefresh = refresh;
  runs.value = listed;
  revision.value++;
}

export function followEngine(): void {
  const report = (error: Error): void => void (linkFault.value = error.message);
  onEvent("session.changed", adoptSession);
  onEvent("session.show", (name) => name !== screen.value && unlessEdited(() => showScreen(name)));
  onEvent("project.changed", () => void refreshRuns().catch(report));
  // Also when the socket has closed: a call's failure says why, and a socket's does not.
  listenToEngine(() => {
    Promise.all([callEngine("session.get", undefined), refreshRuns()]).then(([latest]) => {
      adoptSession(latest);
      linkFault.value = "";
    }, report);
  });
}
