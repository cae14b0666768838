import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { withJob } from "../../../../app/runtime/job.js";
import { readSignalFile } from "../../../../app/formats/reading/signal-file.js";
import { storeFile } from "../../../../app/runs/import/store-file.js";
import { ProjectReader } from "../../../../native-bridge/store/project-reader.js";
import { scratchFolder } from "../../../support/scratch.js";
import { lines, saved } from "../../formats/text-file.js";

const cycle = (number: number, rows: number, time = (i: number) => i) =>
  `Cycle No:,${number}\nTime,Fx,Fy\nms,kN,N\n${lines(rows, (i) => `${time(i)},${(i % 977) / 8},${number}`)}`;

async function importInto(content: string, cancelAt = Infinity) {
  const projectPath = join(scratchFolder(), "test.millforce");
  const path = saved(content);
  const outcome = await withJob({ projectPath }, (job) => {
    const progress = (fraction: number) => {
      if (fraction >= cancelAt) throw new Error("Cancelled.");
    };
    return storeFile({ path, options: {} }, { ...job, progress });
  }).catch((error: Error) => error);
  const reader = new ProjectReader(projectPath);
  onTestFinished(() => reader.close());
  const rows = (table: string) => reader["select"](`SELECT 1 FROM ${table}`).length;
  return { outcome, reader, path, leftBehind: rows("runs") + rows("blocks") };
}

it("stores each cycle as a run, sample for sample, with its gaps in place", async () => {
  const { reader, path } = await importInto(cycle(1, 250_000, (i) => (i < 123_456 ? i : i + 3)) + cycle(2, 10));
  const [first, second] = reader.runs();
  expect(first).toMatchObject({ name: "cut Cycle 1", samples: 250_003, rate: 1000, lost: 3, source: "imported" });
  expect(first.marks).toEqual([{ kind: "gap", from: 123_456, to: 123_459 }]);
  expect(second).toMatchObject({ name: "cut Cycle 2", samples: 10, lost: 0, warnings: [] });
  const [stored] = reader.readChannels(first, 0, first.samples).channels;
  const [read] = readSignalFile(path).signal.forces;
  expect(stored.findIndex((value, i) => !Object.is(value, read![i]))).toBe(-1);
  expect(stored[8]).toBe(1000);
});

it("keeps nothing of a file whose last cycle is damaged", async () => {
  const { outcome, leftBehind } = await importInto(`${cycle(1, 5000)}${cycle(2, 5)}5,x,1\n6,1,1\n`);
  expect(String(outcome)).toContain("cut.csv: Line 5012");
  expect(leftBehind).toBe(0);
});

it("keeps nothing of a file whose import is cancelled", async () => {
  const { outcome, leftBehind } = await importInto(cycle(1, 300_000), 0.9);
  expect(String(outcome)).toContain("Cancelled");
  expect(leftBehind).toBe(0);
});
