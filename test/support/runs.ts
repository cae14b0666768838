import { join } from "node:path";
import { ProjectWriter } from "../../native-bridge/store/project-writer.js";
import type { NewRun } from "../../native-bridge/store/run.js";
import { diagonalScaling } from "../../native-bridge/store/scaling.js";
import { scratchFolder } from "./scratch.js";

/** Three unscaled force channels at 10 kHz. */
export function newRun(name: string, changes: Partial<NewRun> = {}): NewRun {
  return {
    name,
    source: "recorded",
    origin: "test",
    simulated: false,
    rate: 10_000,
    channels: (["x", "y", "z"] as const).map((role) => ({ name: `F${role}`, unit: "N", role })),
    scaling: diagonalScaling([1, 1, 1]),
    ...changes,
  };
}

/** Makes a project that holds these complete runs, and returns its path. */
export function projectWith(...runs: [run: NewRun, raw: ArrayLike<number>[]][]): string {
  const path = join(scratchFolder(), "test.millforce");
  const writer = new ProjectWriter(path, { create: true });
  for (const [run, raw] of runs) {
    const id = writer.beginRun(run);
    writer.append(
      id,
      raw.map((readings) => Float64Array.from(readings)),
    );
    writer.finishRun(id, "complete");
  }
  writer.close();
  return path;
}
