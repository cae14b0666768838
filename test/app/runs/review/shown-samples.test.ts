import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { applyFilter } from "../../../../calibration/signal/filters.js";
import { startTestApp } from "../../../support/app.js";
import { newRun, projectWith } from "../../../support/runs.js";

it("saves every sample on view as it is shown: zeroed, filtered and of the chosen channels", async () => {
  const forces = [1, 2, 3].map((step) => Float64Array.from({ length: 5000 }, (_, i) => (i * step) % 37));
  const { engine } = await startTestApp(projectWith([newRun("cut"), forces]));
  const filter = { kind: "low-pass", cutoff: 300 } as const;
  const zero = [{ time: 0, level: [0, 5, 0] as [number, number, number] }];
  const input = { id: 1, zero, filters: [filter], channels: ["Fy"], title: "Signal" };
  const { url } = await engine.call("review.csv", { ...input, window: [0.1, 0.2] });
  let lines: string[] = [];
  await engine.transfers.deliver(url.split("/")[2], async (path) => {
    lines = readFileSync(path, "utf8").trim().split("\n");
  });
  const shown = applyFilter(forces[1], 10_000, filter).subarray(1000, 2000);
  expect(lines[0]).toBe("Time [s],Fy [N]");
  expect(lines.slice(1).map((line) => line.split(",").map(Number))).toEqual(
    Array.from(shown, (force, i) => [(1000 + i) / 10_000, expect.closeTo(force - 5, 3)]),
  );
});
