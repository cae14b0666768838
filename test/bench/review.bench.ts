// Analysis: analyseRun on air, cut and air at 10 kHz, against the recorded time and against a run a tenth as long.
// Review: the peak memory of a fresh process that finds the cuts in a stored run and draws all of it low-passed,
// for 20 million samples against 2 million.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { analyseRun } from "../../calibration/signal/index.js";
import { ProjectWriter } from "../../native-bridge/store/project-writer.js";
import { diagonalScaling } from "../../native-bridge/store/scaling.js";
import { allCut, syntheticCut } from "../calibration/signal/synthetic-cut.js";
import { type Figure, medianTime, peakIn, REPORT_PEAK } from "./figure.js";

const REVIEW = `
  import { withJob } from "#built/app/runtime/job.js";
  import { view } from "#built/app/runs/review/stretch-jobs.js";
  import { summary } from "#built/app/runs/review/summary-job.js";
  await withJob({ projectPath: process.argv[1] }, (job) => {
    const id = Number(process.argv[2]);
    const { zero, window } = summary({ id }, job);
    const filters = [{ kind: "low-pass", cutoff: 500 }];
    view({ id, window, zero, filters, channels: ["Fx", "Fy", "Fz"], width: 1000 }, job);
  });`;

function analysisTime(seconds: number): Promise<number> {
  const feeds = [0, 0.1, 0.15, 0.85, 0.9, 1].map((share, i) => [share * seconds, i === 2 || i === 3 ? 1 : 0]);
  const { signal } = syntheticCut({ rpm: 5990, feeds });
  return medianTime(() => analyseRun(signal, { rpm: 6000, flutes: 2 }), 9);
}

function reviewMemory(lengths: number[]): number[] {
  const folder = mkdtempSync(join(tmpdir(), "millforce-bench-"));
  try {
    const path = join(folder, "long.millforce");
    const writer = new ProjectWriter(path, { create: true });
    const block = syntheticCut({ feeds: allCut(20) }).signal.forces.map((axis) => axis.map(Math.round));
    const channels = (["x", "y", "z"] as const).map((role) => ({ name: `F${role}`, unit: "N", role }));
    const setup = { source: "recorded", origin: "bench", simulated: true, rate: 10_000, channels } as const;
    const ids = lengths.map((length) => {
      const labels = { name: String(length), conditions: { cut: { rpm: 3000 } } };
      const id = writer.beginRun({ ...setup, ...labels, scaling: diagonalScaling([1, 1, 1]) });
      while (writer.append(id, block) < length);
      return writer.finishRun(id, "complete").id;
    });
    writer.close();
    return ids.map((id) => {
      const command = ["--import", REPORT_PEAK, "--input-type=module", "-e", REVIEW, path, String(id)];
      const { status, stderr } = spawnSync(process.execPath, command, { encoding: "utf8" });
      if (status !== 0) throw new Error(`The review failed: ${stderr}`);
      return peakIn(stderr);
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export default async function (): Promise<Figure[]> {
  const [long, short] = [await analysisTime(100), await analysisTime(10)];
  const [small, large] = reviewMemory([2e6, 2e7]);
  return [
    {
      name: "analysis of a 10 s run, against its length",
      value: 10_000 / short,
      unit: "× faster",
      atLeast: 250,
      detail: `${short.toFixed(1)} ms`,
    },
    {
      name: "analysis of ten times the samples",
      value: long / short,
      unit: "× the time",
      atMost: 12,
      detail: `${long.toFixed(0)} ms`,
    },
    {
      name: "review of ten times the samples",
      value: large / small,
      unit: "× the memory",
      atMost: 1.5,
      detail: `${large.toFixed(0)} MB against ${small.toFixed(0)} MB`,
    },
  ];
}
