// The packed app with its fuses, run by an ordinary user on a virtual screen of 1366 × 768 with no GPU. Linux only.
// - The start runs from the command until the page shows its screens, the median of five after one that makes the project.
//   Its baseline is the same Electron, started until an empty page has loaded.
// - `millforce simulate` plays a DI-2108 at 160 kHz × 3 channels on a pseudo-terminal, and overflows if it is not read.
//   Meanwhile real keys open a menu and the system's dialogs, and the window is resized.
//   Then all that is done again, while a process for each core does nothing but compute.
// - The port's thread also answers calls. So its stall is taken as the slowest answer to a trivial call, made every 5 ms.
//   That includes the time for which this process or that one waited for a core.
import { rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { type AppWindow, startWindow } from "../desktop/app-window.js";
import { Desk } from "../desktop/desk.js";
import { FIDGETS } from "../desktop/fidgeting.js";
import { startRecording } from "../desktop/mill.js";
import { bareElectron, packApp } from "../desktop/pack.js";
import type { Figure } from "./figure.js";

const RATE = 160_000;
const EMPTY_APP = `const { app, BrowserWindow } = require("electron");
app.whenReady().then(() => new BrowserWindow().loadURL("data:text/html,")).then(() => console.log("shown"));`;

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function starts(desk: Desk, packed: string): Promise<Figure[]> {
  const bare = bareElectron(packed);
  writeFileSync(join(bare, "empty.js"), EMPTY_APP);
  const [ours, empty]: number[][] = [[], []];
  for (let i = 0; i < 6; i++) {
    let began = performance.now();
    const app = await startWindow(desk, packed);
    ours.push(performance.now() - began);
    process.kill(app.pid, "SIGTERM");
    await app.ended;
    began = performance.now();
    const baseline = desk.start(join(bare, "electron"), [join(bare, "empty.js")]);
    await baseline.printed(/shown/);
    empty.push(performance.now() - began);
    process.kill(baseline.pid, "SIGTERM");
    await baseline.ended;
  }
  const [time, least] = [ours, empty].map((times) => median(times.slice(1)) / 1000);
  const detail = `${time.toFixed(2)} s against ${least.toFixed(2)} s; the first start ${(ours[0] / 1000).toFixed(2)} s`;
  return [
    { name: "Start to a usable window, over an empty Electron", value: time / least, unit: "×", atMost: 4, detail },
  ];
}

async function slowestAnswer({ call }: AppWindow, work: Promise<unknown>): Promise<number> {
  const state = { working: true, slowest: 0 };
  const ask = async () => {
    for (; state.working; await delay(5)) {
      const asked = performance.now();
      await call("session.get");
      state.slowest = Math.max(state.slowest, performance.now() - asked);
    }
  };
  await Promise.all([ask(), work.finally(() => (state.working = false))]);
  return state.slowest;
}

/** Records while `work` lasts. Samples that never came count as lost, whether or not a gap marks them. */
async function wholeRun(app: AppWindow, name: string, work: () => Promise<unknown>): Promise<Figure[]> {
  await app.call("live.start");
  const began = performance.now();
  await work();
  const seconds = (performance.now() - began) / 1000;
  await app.call("live.stop");
  const run = (await app.call("runs.list")).at(-1)!;
  const detail = `${run.status}, with ${run.warnings.map(({ code }) => code).join(", ") || "no warning"}`;
  return [
    { name: `${name}, samples lost`, value: run.lost, unit: "samples", atMost: 0, detail },
    { name: `${name}, stored over elapsed time`, value: run.samples / RATE / seconds, unit: "×", atLeast: 0.99 },
  ];
}

async function fidgeting(desk: Desk, packed: string): Promise<Figure[]> {
  const app = await startWindow(desk, packed);
  await startRecording(desk, app, "di-2108", RATE);
  await app.call("live.stop");
  await delay(2000);
  const stalls: Figure[] = [];
  const quiet = await wholeRun(app, "160 kHz × 3 through all that", async () => {
    for (const [name, act] of Object.entries({ "the window left alone": () => delay(5000), ...FIDGETS })) {
      const value = await slowestAnswer(app, act(desk, app));
      stalls.push({ name: `160 kHz × 3, longest stall with ${name}`, value, unit: "ms", atMost: 50 });
    }
  });
  for (let core = 0; core < availableParallelism(); core++) desk.start("sh", ["-c", "while :; do :; done"]);
  const busy = await wholeRun(app, "The same with every core busy", async () => {
    for (const act of Object.values(FIDGETS)) await act(desk, app);
  });
  return [...stalls, ...quiet, ...busy];
}

export default async function (): Promise<Figure[]> {
  if (process.platform !== "linux") return [];
  const desk = await Desk.open();
  let packed: string | undefined;
  try {
    packed = packApp();
    return [...(await starts(desk, packed)), ...(await fidgeting(desk, packed))];
  } finally {
    await desk.close();
    if (packed) rmSync(dirname(packed), { recursive: true });
  }
}
