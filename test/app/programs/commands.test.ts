import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { programFile, readProgram } from "../../../app/io.js";
import { linearLaw, predictMean } from "../../../calibration/model/index.js";
import { SIMULATED } from "../../../native-bridge/simulator/truth.js";
import { commandJson, runCommand } from "../../support/command-here.js";
import { scratchFolder } from "../../support/scratch.js";
import { POCKET, pocket, pocketStudy, record } from "./recorded-part.js";

const { coefficients } = SIMULATED;
const recorded = record(pocket(), 0.85);
const slots = (scale = 1) =>
  [0.05, 0.1, 0.15].map((feed, i) => {
    const cut = { rpm: 6000, feed, depth: 2 };
    const { force } = predictMean(POCKET.tool, cut, linearLaw(coefficients));
    return { ...cut, mean: force.map((each) => scale * each + (-1) ** i * 0.3) };
  });

it("gives the example's forces along its path, as JSON, files and a report", async () => {
  const [study, folder] = ["examples/pocket/study.json", scratchFolder()];
  const [output, report] = [join(folder, "out"), join(folder, "report.html")];
  const printed = await commandJson("program", study, "--output", output, "--report", report);
  const helix = Math.hypot(8 * Math.PI, 1.6);
  expect(printed.length).toBeCloseTo(
    1.8 + 2 * helix + 8 * Math.PI + 13 + 7 + 9 + 35 + 18 + 35 + 9 + 72 + 5 * Math.PI + 52,
    6,
  );
  const shoulder = printed.path.find(({ line, at }) => line === 26 && at[0] > 30);
  const cut = { rpm: 6000, feed: 0.125, depth: 4, width: 4, direction: "down" } as const;
  const { force, torque } = predictMean(POCKET.tool, cut, linearLaw(coefficients));
  expect(shoulder.mean[1] / force[1]).toBeCloseTo(1, 2);
  expect(shoulder.power / (torque * 200 * Math.PI)).toBeCloseTo(1, 2);
  expect(printed).toEqual(await programFile(study));
  expect(readdirSync(output)).toContain("peak-force-from-above.svg");
  expect(readFileSync(join(output, "path.csv"), "utf8").trim().split("\n")).toHaveLength(printed.path.length + 1);
  expect(readFileSync(report, "utf8")).toContain("Forces of pocket.nc");
  expect((await readProgram("examples/pocket/pocket.nc")).moves.at(-1)).toMatchObject({ line: 29, kind: "rapid" });
});

it("lays a recording over it, and says when the given coefficients miss it", async () => {
  const { recording, warnings } = await commandJson("program", pocketStudy(recorded, { coefficients }));
  expect(recording.override).toBeCloseTo(0.85, 2);
  expect(recording.error).toBeLessThan(1.5);
  expect(warnings).toEqual([]);
  const weak = Object.fromEntries(Object.entries(coefficients).map(([name, value]) => [name, value / 1.25]));
  const { stderr } = await runCommand("program", pocketStudy(recorded, { coefficients: weak }));
  expect(stderr).toMatch(/poor-prediction.* about 12\d % of the model's/);
});

it("calibrates beside straight cuts, saves a set that needs no program file, and predicts from it", async () => {
  const study = pocketStudy(recorded, { material: "Al" }, slots());
  const project = ["--project", join(scratchFolder(), "lab.millforce")];
  const report = join(dirname(study), "report.html");
  const result = await commandJson("calibrate", study, "--save", "Both", "--report", report, ...project);
  expect(result.coefficients.Ktc / coefficients.Ktc).toBeCloseTo(1, 1.5);
  expect(result.verdict.level).toBe("good");
  expect(result.runs.map(({ part }) => Boolean(part))).toEqual([true, false, false, false]);
  expect(readFileSync(report, "utf8")).toContain("The part pocket.csv");
  writeFileSync(join(dirname(study), "pocket.nc"), "changed since");
  expect((await commandJson("sets", "recompute", "Both", ...project)).coefficients).toEqual(result.coefficients);
  const { source } = await commandJson("program", "examples/pocket/study.json", "--set", "Both", ...project);
  expect(source).toBe('the set "Both"');
});

it("only predicts a part that is a check run, and says when it disagrees with the straight cuts", async () => {
  const checked = await commandJson("calibrate", pocketStudy(recorded, {}, slots(1.4), { role: "check" }));
  expect(checked.coefficients.Ktc / coefficients.Ktc).toBeCloseTo(1.4, 2);
  expect(checked.runs[0].meanVectorError).toBeCloseTo(40, -0.7);
  expect(checked.warnings[0].code).toBe("poor-prediction");
  const joined = await commandJson("calibrate", pocketStudy(recorded, {}, slots(1.4)));
  expect(joined.verdict.level).toBe("caution");
  expect(joined.warnings[0].message).toMatch(/The runs do not agree/);
});

it.for<[string, object, object, RegExp]>([
  ["program", {}, { stock: undefined }, /stock.* is missing/],
  ["program", {}, { program: "other.nc" }, /no program at .*other.nc/],
  ["program", {}, { program: "pocket.csv" }, /pocket.csv, line 1 .* not understood/],
  ["program", { tools: { 2: POCKET.tool } }, {}, /cuts with T1, which is not among the tools/],
  ["program", {}, { file: undefined }, /nothing to predict from/],
  ["program", {}, { stock: { from: [0, 0, -30], to: [70, 50, -20] } }, /mills nothing from this stock/],
  ["predict", { coefficients }, {}, /is a part, and no straight cut/],
  ["calibrate", {}, { file: undefined }, /Give it the recording of its program/],
])("%s refuses %j with %j", async ([command, changes, own, message]) => {
  const air = recorded.map((axis) => axis.subarray(0, 4000));
  const { code, stderr } = await runCommand(command, pocketStudy(air, changes, [], own));
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});
