import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { readCurveFile } from "../../../app/formats/curve/curve-file.js";
import { calibrateFile, type FileValidation, validateFile } from "../../../app/io.js";
import { COEFFICIENT_NAMES, linearLaw, predictRevolution } from "../../../calibration/index.js";
import { SIMULATED } from "../../../native-bridge/simulator/truth.js";
import { commandJson, runCommand } from "../../support/command-here.js";
import { referenceData } from "../../support/reference-data.js";
import { projectWith } from "../../support/runs.js";
import { scratchFolder } from "../../support/scratch.js";
import { copyOfExample, EXAMPLES, scratchFile, SLOT_COEFFICIENTS } from "../studies/studies.js";

const EXAMPLE = join(EXAMPLES, "simulated-slot/study.json");
const { forces } = predictRevolution(
  SIMULATED.tool,
  { rpm: 1200, depth: 3, feed: 0.08 },
  linearLaw(SIMULATED.coefficients),
);
const rows = (line: (angle: number, x: number, y: number, z: number) => unknown[]) =>
  [...forces[0]].map((x, i) => line(i, x, forces[1][i], forces[2][i]).join(",")).join("\n");
const TYPED = "Truth:Ktc=800,Krc=250,Kac=150,Kte=25,Kre=30,Kae=5";

it("real slots with their author's coefficients give the errors of our fit, and so does its curve fed back", async (context) => {
  const path = referenceData(context, "slot-5-feeds", "study.json");
  const study = JSON.parse(readFileSync(path, "utf8"));
  for (const run of study.runs) Object.assign(run, { file: join(dirname(path), run.file), role: "check" });
  const coefficients = Object.fromEntries(COEFFICIENT_NAMES.map((name, i) => [name, SLOT_COEFFICIENTS[i]]));
  const ours = await calibrateFile(path);
  const { angles, axes } = ours.runs[3].revolution!;
  const lines = angles.map((angle, i) => [angle + 71.3, ...axes.map((axis) => axis!.predicted[i])].join(","));
  const curve = scratchFile("own.csv", `Angle [deg],Fx [N],Fy [N],Fz [N]\n${lines.join("\n")}`);
  const { models, ranking } = await validateFile(scratchFile("study.json", { ...study, coefficients }), {
    curve: [`4=${curve}`],
  });
  for (const [found, run] of [
    ...models[0].runs.map((each, i) => [each, ours.runs[i]]),
    [models[1].runs[3], ours.runs[3]],
  ]) {
    expect(found.meanVectorError).toBeCloseTo(run.meanVectorError!, 0.5);
    run.nrmse.forEach((nrmse, axis) => expect(found.nrmse[axis]).toBeCloseTo(nrmse!, 2.7));
  }
  expect(models[1].runs[3].phase).toBeCloseTo(71.3, 1);
  expect(ranking!.exceedsScatter).toBe(false);
});

it("lists a fit, typed laws, a set, cutting data and curves, and knows a set's runs in another folder", async () => {
  const project = projectWith();
  const saved = await calibrateFile(EXAMPLE, { check: [3], runout: true, save: "Old", material: "Alloy", project });
  const curve = scratchFile(
    "<b>fe.csv",
    `Time (ms),RF1 (kN),RF2 (kN),RF3 (kN)\n${rows((at, ...all) => [at / 7.2, ...all.map((f) => f / 1000)])}`,
  );
  const report = join(scratchFolder(), "report.html");
  const kienzle = "kc11=500,mc=0.3,kr11=100,mr=0.6,ka11=100,ma=0.2";
  const flags = [
    "--set",
    "Old",
    "--set",
    "Old:kienzle",
    "--material",
    "1045",
    "--coefficients",
    TYPED,
    "--coefficients",
    kienzle,
  ];
  const result: FileValidation = await commandJson(
    "validate",
    copyOfExample().path,
    ...flags,
    "--curve",
    `3=${curve}`,
    "--project",
    project,
    "--report",
    report,
  );
  const names = ["Truth", "Typed Kienzle law", "Old", "Old:kienzle", "Cutting data of 1045", "<b>fe.csv"];
  expect(result.models.map(({ name }) => name)).toEqual(names);
  expect(result.models[2].runs.map(({ fitted }) => fitted)).toEqual([true, true, false, false, true]);
  expect(result.models[2].runs.map(({ nrmse }) => nrmse)).toEqual(saved.runs.map(({ nrmse }) => nrmse));
  expect(result.models[5].runs[2].error).toBeCloseTo(result.models[0].runs[2].error!, 1);
  expect(result.ranking).toMatchObject({ runs: [2], isTest: true });
  expect(readFileSync(report, "utf8")).toMatch(/SIMULATED.*Models compared.*&#60;b&#62;fe\.csv/s);
});

it("cutting data beside the fit are the oblique model of calibrate", async () => {
  const { oblique } = await calibrateFile(EXAMPLE, { oblique: "1045" });
  const { models } = await validateFile(EXAMPLE, { fit: true, material: ["1045"] });
  expect(models[1].runs.map(({ nrmse }) => nrmse)).toEqual(oblique!.runs.map(({ nrmse }) => nrmse));
});

it("takes a table with no names, whatever its first column is, and says what it assumed", async () => {
  const files = [Math.PI / 180, 1 / 7200].map((unit) =>
    scratchFile(
      "bare.txt",
      rows((at, ...all) => [at * unit, ...all]),
    ),
  );
  const { models } = await validateFile(EXAMPLE, { coefficients: [TYPED], curve: files.map((file) => `3=${file}`) });
  for (const [i, unit] of ["radians", "seconds"].entries()) {
    expect(models[i + 1].warnings.map(({ message }) => message).join()).toMatch(`taken as ${unit}`);
    expect(models[i + 1].runs[2].error).toBeCloseTo(models[0].runs[2].error!, 1);
  }
});

it.each([
  ["Angle,Ft,Fr,Fa", /No column is Fx, Fy or Fz.*"Ft", "Fr"/],
  ["Stroke [mm],Fx,Fy,Fz", /No column is an angle or a time/],
  ["Angle,Fx [N/mm],Fy [N/mm],Fz [N/mm]", /is in N\/mm, which is no force/],
  ["Angle [rad],Fx,Fy,Fz", /would fit as degrees/],
  ["Time [s],Fx,Fy,Fz", /would fit as degrees/],
])("a curve headed %s is refused by its cause", async (heading, message) => {
  const { code, stderr } = await runCommand(
    "validate",
    EXAMPLE,
    "--curve",
    scratchFile("fe.csv", `${heading}\n${rows((...all) => all)}`),
  );
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});

it.each(["lvm/sample.lvm", "tdms/sample.tdms", "uff/sample.uff", "xlsx/sample.xlsx", "catman/sample.bin"])(
  "reads a curve from %s",
  (file) => {
    const { curve } = readCurveFile(join("app/formats", file));
    expect(curve.time!.length).toBeGreaterThan(1);
    expect(curve.x).toHaveLength(curve.time!.length);
  },
);

it("with no model, says which it could have", async () => {
  expect((await runCommand("validate", EXAMPLE)).stderr).toMatch(/no model to validate.*--curve/);
});
