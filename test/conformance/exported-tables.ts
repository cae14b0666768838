// Runs of many kinds, each exported in every format that can be read back.
import { join } from "node:path";
import fc from "fast-check";
import { FORMATS } from "../../app/formats/index.js";
import { exportRun } from "../../app/runs/export/export-jobs.js";
import { withJob } from "../../app/runtime/job.js";
import { openProject } from "../../app/io.js";
import { ProjectWriter } from "../../native-bridge/store/project-writer.js";
import type { Channel } from "../../native-bridge/store/run.js";
import { diagonalScaling } from "../../native-bridge/store/scaling.js";
import { newRun } from "../support/runs.js";
import type { Contents } from "./lab-tables.js";

const EXTRAS: Channel[] = [
  { name: "n", unit: "rpm" },
  { name: "Sample", unit: "V" },
  { name: "T", unit: "" },
  { name: "Mz", unit: "N·m" },
  { name: "AE", unit: "" },
  { name: "Tach", unit: "V", role: "tach" },
];

const runs = fc.record({
  samples: fc.constantFrom(40, 900, 6000),
  rate: fc.constantFrom(80, 1000, 4800, 51_200),
  axes: fc.constantFrom("xyz", "zxy", "xy", "z"),
  extras: fc.subarray(EXTRAS, { maxLength: 3 }),
  /** The share of the run at which a gap starts and ends. */
  gap: fc.constantFrom([0, 0], [0, 0.1], [0, 0.9], [0.3, 0.6], [0.8, 1]),
  /** The readings are rounded to this, and 0 leaves them as they are. */
  resolution: fc.constantFrom(0, 0.5, 1),
});

/** The same files on every run, in `folder`. */
export async function exportedTables(count: number, folder: string): Promise<(Contents & { path: string })[]> {
  const projectPath = join(folder, "lab.millforce");
  const recipes = fc.sample(runs, { numRuns: count, seed: 1, unbiased: true });
  const writer = new ProjectWriter(projectPath, { create: true });
  const extrasOf = recipes.map(({ samples, rate, axes, extras, gap, resolution }, i) => {
    const channels = [...[...axes].map((role) => ({ name: `F${role}`, unit: "N", role }) as Channel), ...extras];
    const values = channels.map((_, channel) =>
      Float64Array.from({ length: samples }, (_, row) => {
        const value = 40 * channel - 70 + 90 * Math.sin(row / 7 + channel);
        if (row >= gap[0] * samples && row < gap[1] * samples) return NaN;
        return resolution ? resolution * Math.round(value / resolution) + 0 : value;
      }),
    );
    const id = writer.beginRun(newRun(`${i}`, { rate, channels, scaling: diagonalScaling(channels.map(() => 1)) }));
    writer.append(id, values);
    writer.finishRun(id, "complete");
    const meanOf = (all: Float64Array) =>
      all.filter(Number.isFinite).reduce((sum, value, _, { length }) => sum + value / length, 0);
    return Object.fromEntries(extras.map(({ name }, k) => [name, meanOf(values[axes.length + k])]));
  });
  writer.close();

  const project = openProject(projectPath);
  const tables = [];
  for (const [i, others] of extrasOf.entries()) {
    const { x, y, z, rate } = project.samples(`${i}`);
    for (const { extensions } of FORMATS.filter(({ reader, writer }) => reader && writer)) {
      const path = join(folder, `export-${i}.${extensions[0]}`);
      await withJob({ projectPath }, (job) => exportRun({ run: `${i}`, output: path }, job));
      tables.push({ path, rate, options: {}, forces: [x, y, z].map((force) => force && [...force]), others });
    }
  }
  project.close();
  return tables;
}
