import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { chatteringForces } from "../../calibration/dynamics/chattering-forces.js";
import { mode } from "../../calibration/dynamics/check-cases.js";
import { randomFrom } from "../../lab/random.js";
import { commandJson, runCommand } from "../../support/command-here.js";
import { newRun, projectWith } from "../../support/runs.js";
import { scratchFolder } from "../../support/scratch.js";

const BENCHMARK = {
  tool: { shape: "flat" as const, diameter: 10, flutes: 2 },
  cut: { width: 0.5, direction: "down" as const },
  coefficients: { Ktc: 600, Krc: 200 },
  toolTip: { x: [mode(922, 0.011, 1.34005)], y: [] },
};

function study(change = {}): string {
  const path = join(scratchFolder(), "study.json");
  writeFileSync(path, JSON.stringify({ ...BENCHMARK, ...change }));
  return path;
}

it("gives the limit at each speed in the order asked for, exactly unless told otherwise", async () => {
  expect((await commandJson("lobes", study(), "--rpm", "17500,8400")).limits).toEqual([
    { rpm: 17_500, depth: expect.closeTo(2.283, 2), kind: "flip" },
    { rpm: 8400, depth: expect.closeTo(1.633, 2), kind: "hopf" },
  ]);
  const { limits } = await commandJson(
    "lobes",
    study({ cut: undefined }),
    "--rpm",
    "5000:25000",
    "--method",
    "zero-order",
  );
  expect([limits.length, limits[0].rpm, limits.at(-1).rpm]).toEqual([400, 5000, 25_000]);
  expect(Math.min(...limits.map(({ depth }: { depth: number }) => depth))).toBeCloseTo(0.29805, 3);
});

it("judges the project's own cuts of that kind, and calls none stable that flips", async () => {
  const { tool, cut, coefficients, toolTip } = BENCHMARK;
  const record = (name: string, rpm: number, depth: number, other = {}, simulated = false) => {
    const conditions = { tool, cut: { ...cut, rpm, depth, feed: 0.1, ...other } };
    const forces = chatteringForces(
      { ...tool, ...cut, ...coefficients, ...toolTip },
      conditions.cut,
      10_000,
      randomFrom(name),
    );
    return [newRun(name, { conditions, simulated }), forces] as Parameters<typeof projectWith>[0];
  };
  const project = projectWith(
    record("shallow", 12_000, 1),
    record("deep", 12_000, 2.5),
    record("flips", 10_000, 5),
    record("wider", 12_000, 1, { width: 3 }),
    record("upwards", 12_000, 1, { direction: "up" }),
    record("rehearsed", 12_000, 1, {}, true),
  );
  const report = join(scratchFolder(), "lobes.html");
  const { cuts } = await commandJson(
    "lobes",
    study(),
    "--rpm",
    "9000:13000:100",
    "--project",
    project,
    "--report",
    report,
  );
  expect(cuts).toEqual([
    { name: "shallow", rpm: 12_000, depth: 1, chatters: false },
    { name: "deep", rpm: 12_000, depth: 2.5, chatters: true },
    { name: "flips", rpm: 10_000, depth: 5, chatters: null },
  ]);
  expect(readFileSync(report, "utf8")).toMatch(/Recorded, stable[^]*Recorded, chatters[^]*Recorded, unclear/);
});

it("charts a material, within the spindle's limits, and reports what it ignores", async () => {
  const report = join(scratchFolder(), "lobes.html");
  const path = study({ coefficients: undefined, material: "Ti6Al4V", spindle: { maxRpm: 9000 } });
  const { best, warnings } = await commandJson(
    "lobes",
    path,
    "--rpm",
    "8000:10000:50",
    "--torque",
    "0.02",
    "--report",
    report,
  );
  expect(best[0]).toMatchObject({ rpm: 9000, torque: expect.closeTo(0.02, 4), limitedBy: "torque" });
  expect(warnings[0].code).toBe("feed-assumed");
  expect(readFileSync(report, "utf8")).toMatch(/<svg[^]*Best speeds[^]*Process damping is ignored[^]*rigid in y/);
});

it.each<[object, RegExp, string?]>([
  [{ toolTip: { x: [mode(922, 3, 1.3)] } }, /toolTip.x\[0\].damping: is a ratio, not a percentage; for 3 % write 0.03/],
  [{ toolTip: { x: [mode(922, 0.03, 1.34e6)] } }, /stiffness: is too high for N\/µm/],
  [{ toolTip: { x: [mode(922, 0.03, -2)] } }, /wrong sign/],
  [{ toolTip: { x: [mode(0.922, 0.03, 2)] } }, /not kHz/],
  [{ toolTip: { x: [], y: [] } }, /rigid tool never chatters/],
  [{ toolTip: undefined }, /no "toolTip"/],
  [{ coefficients: { Ktc: 600 } }, /Krc: is missing/],
  [{ coefficients: { Ktc: 6e8, Krc: 2e8 } }, /N\/mm² \(MPa\)/],
  [{ coefficients: undefined }, /"coefficients" or a "material"/],
  [{ cut: { width: 3 } }, /direction: is missing/],
  [{ cut: { width: 30, direction: "up" } }, /width: exceeds/],
  [{}, /rising range/, "9000:5000"],
  [{ cut: {} }, /too low for the exact method/, "2"],
])("names the cause in %j", async (change, cause, rpm = "9000") => {
  const { code, stderr } = await runCommand("lobes", study(change), "--rpm", rpm);
  expect([code, stderr]).toEqual([2, expect.stringMatching(cause)]);
});

it.each<[string, object, RegExp]>([
  ["1000:25000:1", {}, /at most 20,000 for one chart/],
  ["2000000", {}, /at most 1,000,000 rpm/],
  ["0.5", {}, /at least 1 rpm/],
  ["9000", { toolTip: { x: Array.from({ length: 41 }, (_, i) => mode(500 + 50 * i, 0.03, 20)) } }, /at most 40 modes/],
])("names the limit that it refuses --rpm %s for", async (rpm, change, limit) => {
  const { code, stderr } = await runCommand("lobes", study(change), "--rpm", rpm);
  expect([code, stderr]).toEqual([2, expect.stringMatching(limit)]);
});

it.each([0.00011, 0.4])("doubts a damping ratio of %d", async (damping) => {
  const { warnings } = await commandJson(
    "lobes",
    study({ toolTip: { x: [mode(922, damping, 1.34)] } }),
    "--rpm",
    "9000",
  );
  expect(warnings).toContainEqual(expect.objectContaining({ code: "odd-damping" }));
});
