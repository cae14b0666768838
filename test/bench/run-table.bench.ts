// A project of 1,000 runs of 4 s at 10 kHz, against one of 50, in headless Chromium at 1366 × 768. Each figure is the
// median time from a click, key or scroll to the end of the next frame, taken in the page while the mean forces are
// still being measured. The slowest of the table's actions counts.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { startApp } from "../../app/server/server.js";
import { ProjectWriter } from "../../native-bridge/store/project-writer.js";
import { diagonalScaling } from "../../native-bridge/store/scaling.js";
import { syntheticCut } from "../calibration/signal/synthetic-cut.js";
import { launchChromium } from "../support/chromium.js";
import type { Figure } from "./figure.js";

const ACTIONS = {
  sort: `document.querySelectorAll(".run-table th button")[i % 2 ? 0 : 10].click()`,
  group: `enter("select", i % 2 ? "Material" : "Feed", "change")`,
  "tick all": `document.querySelector(".ticked-actions input").click()`,
  search: `enter(".run-tools input", i % 2 ? "steel" : "", "input")`,
  scroll: `const box = document.querySelector(".run-table");
    box.scrollTop = (i % 2) * box.scrollHeight;
    box.dispatchEvent(new Event("scroll"))`,
};

const timed = (action: string): string => `(async () => {
  const enter = (selector, value, event) =>
    Object.assign(document.querySelector(selector), { value }).dispatchEvent(new Event(event, { bubbles: true }));
  const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const times = [];
  for (let i = 0; i < 9; i++) {
    await frame();
    const start = performance.now();
    ${action};
    await frame();
    times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[4];
})()`;

function fillProject(path: string, count: number): void {
  const writer = new ProjectWriter(path, { create: true });
  const { rate, forces } = syntheticCut().signal;
  const block = forces.map((axis) => axis.map(Math.round));
  const channels = (["x", "y", "z"] as const).map((role) => ({ name: `F${role}`, unit: "N", role }));
  const setup = { source: "imported", origin: "bench", simulated: true, rate, channels } as const;
  for (let i = 0; i < count; i++) {
    const tool = { shape: "flat", diameter: 10 + (i % 40), flutes: 2 } as const;
    const conditions = { tool, cut: { rpm: 3000, feed: (1 + (i % 7)) / 50, depth: 2 }, material: `Steel ${i % 8}` };
    const id = writer.stageRun({ ...setup, name: `Cut ${i + 1}`, conditions, scaling: diagonalScaling([1, 1, 1]) });
    writer.append(id, block);
    writer.publishRuns([id]);
  }
  writer.close();
}

async function slowestAction(browser: Browser, count: number): Promise<{ time: number; detail: string }> {
  const home = mkdtempSync(join(tmpdir(), "millforce-bench-"));
  const projectPath = join(home, "many.millforce");
  fillProject(projectPath, count);
  const app = await startApp({ home, projectPath });
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  try {
    await page.goto(app.url);
    await page.getByRole("link", { name: "Runs" }).click();
    await page.getByRole("button", { name: "Table", exact: true }).click();
    const times = new Map<string, number>();
    for (const [name, action] of Object.entries(ACTIONS)) times.set(name, await page.evaluate<number>(timed(action)));
    const detail = [...times].map(([name, time]) => `${name} ${time.toFixed(0)} ms`).join(", ");
    return { time: Math.max(...times.values()), detail };
  } finally {
    await page.close();
    await app.close();
    rmSync(home, { recursive: true, force: true });
  }
}

export default async function (): Promise<Figure[]> {
  const browser = await launchChromium();
  try {
    const [few, many] = [await slowestAction(browser, 50), await slowestAction(browser, 1000)];
    const name = "The table's slowest action at 1,000 runs, against 50";
    return [
      { name, value: many.time / few.time, unit: "×", atMost: 2, detail: `${many.detail}; at 50, ${few.detail}` },
    ];
  } finally {
    await browser.close();
  }
}
