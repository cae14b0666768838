import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { BLOCK_SAMPLES } from "../../native-bridge/store/block-table.js";
import { ProjectWriter } from "../../native-bridge/store/project-writer.js";
import { runPython } from "../support/python.js";
import { scratchFolder } from "../support/scratch.js";

/** A block's worth of each makes the store use each of its encodings. */
const KINDS: ((i: number) => number)[] = [
  (i) => (i % 600) - 300,
  (i) => (i * 37 - 90_000) / 1000,
  (i) => (i % 50 === 0 ? NaN : (i - 9000) / 100),
  (i) => Math.fround(Math.sin(i)),
  (i) => Math.cos(i),
];

test("the ten lines of Python in the manual read the numbers that millforce reads, in every encoding", (context) => {
  const manual = readFileSync(join(import.meta.dirname, "../../docs/project-file.md"), "utf8");
  const recipe = /```python\n([^]*?)\n```/.exec(manual)![1];
  expect(recipe.split("\n").length).toBeLessThanOrEqual(10);

  const path = join(scratchFolder(), "lab.millforce");
  const writer = new ProjectWriter(path, { create: true });
  onTestFinished(() => writer.close());
  const setup = {
    ...({ name: "slot", source: "recorded", origin: "test", simulated: true, rate: 1000 } as const),
    channels: ["Fx", "Fy", "Fz"].map((name) => ({ name, unit: "N" })),
    scaling: {
      matrix: [
        [100, 0.3],
        [0, -50],
        [2, 0],
      ],
      zero: [0.25, -1],
    },
  };
  writer.deleteRuns([writer.finishRun(writer.beginRun(setup), "complete").id]);
  const id = writer.beginRun(setup);
  const input = (shift: number) =>
    Float64Array.from({ length: 4.5 * BLOCK_SAMPLES }, (_, i) => KINDS[Math.floor(i / BLOCK_SAMPLES)](i + shift));
  writer.append(id, [input(0), input(7)]);
  const { channels } = writer.readChannels(writer.finishRun(id, "complete"));

  const report = `encodings = [name for name, in db.execute("SELECT encoding FROM blocks ORDER BY position")]
print(json.dumps([encodings, channels.tolist()]).replace("NaN", "null"))`;
  expect(runPython(context, ["numpy"], `${recipe}\n${report}`, path, "slot")).toEqual([
    ["i2", "i4", "d4", "f4", "f8"],
    channels.map((values) => Array.from(values, (value) => (Number.isNaN(value) ? null : value))),
  ]);
});
