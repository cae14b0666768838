import { describe, expect, it, type TestContext } from "vitest";
import { calibrate, type CalibratedRun, type Calibration, type Study } from "../../../calibration/index.js";
import { referenceData } from "../../support/reference-data.js";
import { loadStudy } from "./real-studies.js";
import { codesOf } from "./simulated-study.js";

const loaded = new Map<string, ReturnType<typeof loadStudy>>();

function calibrated(context: TestContext, file: string, change: (study: Study) => Partial<Study> = () => ({})) {
  const { study, analyses } = loaded.get(file) ?? loadStudy(referenceData(context, file));
  loaded.set(file, { study, analyses });
  return calibrate({ ...study, ...change(study) }, analyses);
}

function expectWithin(share: number, values: (number | null)[], expected: number[]) {
  expect(values).toHaveLength(expected.length);
  expected.forEach((value, i) => expect(Math.abs(values[i]! / value - 1)).toBeLessThan(share));
}

const meanNrmse = (runs: CalibratedRun[]) =>
  [0, 1].map((axis) => runs.reduce((sum, run) => sum + run.nrmse[axis]!, 0) / runs.length);
const proposal = ({ warnings }: Calibration) => warnings.find(({ code }) => code === "axes")?.axes;

describe("five real slots", () => {
  const SLOTS = "slot-5-feeds/study.json";

  it("give their author's coefficients, and the intervals and R² of a line per axis", (context) => {
    const { coefficients, intervals, rSquared, runs } = calibrated(context, SLOTS);
    expectWithin(0.005, Object.values(coefficients), [958.86, 250.86, 146.36, 15.76, 19.43, 18.21]);
    const halfWidths = Object.values(intervals).map((interval) => (interval![1] - interval![0]) / 2);
    expectWithin(0.005, halfWidths, [102.1, 181.8, 140.1, 6.65, 11.84, 7.4]);
    expectWithin(0.002, rSquared, [0.865, 0.997, 0.786]);
    expectWithin(0.02, meanNrmse(runs), [0.149, 0.17]);
  });

  it("warn of the dynamometer's ringing near 0.8 to 1 kHz, of runout, and of what is left unexplained", (context) => {
    const result = calibrated(context, SLOTS);
    expect(codesOf(result)).toEqual(["runout", "unexplained", "no-air", "ringing"]);
    expect(result.warnings[3].message).toMatch(
      /Fx \(the dynamometer's y\) near (9\d|10\d)0 Hz, Fy .* near [78]\d0 Hz.*% too low/,
    );
  });

  it("name the one run whose feed was typed ten times too high, and blame nothing else", (context) => {
    const { warnings, verdict } = calibrated(context, SLOTS, ({ runs }) => ({
      runs: runs.with(2, { ...runs[2], feed: 0.75 }),
    }));
    expect(warnings[0]).toMatchObject({ code: "feed", run: 2, proposal: { cuts: [{ run: 2, feed: 0.075 }] } });
    expect(warnings.filter(({ causedBy }) => !causedBy).map(({ code }) => code)).toEqual(["feed", "no-air"]);
    expect(verdict.level).toBe("unusable");
  });

  it("show two runs swapped, and a slot typed as half a width", (context) => {
    const swapped = calibrated(context, SLOTS, ({ runs }) => ({
      runs: runs.with(2, { ...runs[2], feed: 0.1 }).with(3, { ...runs[3], feed: 0.075 }),
    }));
    expect(swapped.warnings[0]).toMatchObject({ code: "swapped", runs: [2, 3] });
    const halved = calibrated(context, SLOTS, ({ cut }) => ({ cut: { ...cut, width: 12.5, direction: "down" } }));
    expect(halved.warnings[0]).toMatchObject({ code: "width", message: expect.stringContaining("those of a slot") });
  });

  it("say that fitted ringing used the empirical blow", (context) => {
    expect(
      codesOf(calibrated(context, SLOTS, () => ({ fit: { runout: true, ringing: { source: "fitted" } } }))),
    ).toContain("blow");
  });

  it("show a runout of 15 to 30 µm by waveform", (context) => {
    const { runout, runs } = calibrated(context, SLOTS, () => ({ fit: { method: "waveform", runout: true } }));
    expect(runout).toBeGreaterThan(0.015);
    expect(runout).toBeLessThan(0.03);
    expect(meanNrmse(runs)[0]).toBeLessThan(0.125);
    expect(meanNrmse(runs)[1]).toBeLessThan(0.145);
  });

  it("are met within 0.08 with the ringing fitted, on average also when each is left out", (context) => {
    const leavingOut = (left: number) =>
      calibrated(context, SLOTS, ({ runs }) => ({
        fit: { runout: true, ringing: { source: "fitted" } },
        runs: runs.map((run, i) => (i === left ? { ...run, role: "check" } : run)),
      })).runs;
    expect(Math.max(...meanNrmse(leavingOut(-1)))).toBeLessThan(0.08);
    expect(Math.max(...meanNrmse([0, 1, 2, 3, 4].map((left) => leavingOut(left)[left])))).toBeLessThan(0.08);
  });

  it("cannot tell a mirrored z from a down-cut helix, and say so", (context) => {
    const { warnings } = calibrated(context, SLOTS, () => ({ axes: "y,x,z" }));
    expect(warnings[0]).toMatchObject({ code: "ambiguous", explanations: ["helix", "axes"] });
    expect(warnings.filter((each) => each.proposal)).toEqual([]);
  });

  it("name the one run whose width was typed as half", (context) => {
    const { warnings } = calibrated(context, SLOTS, ({ runs }) => ({
      runs: runs.with(2, { ...runs[2], width: 12.5, direction: "down" }),
    }));
    expect(warnings[0]).toMatchObject({ code: "width", run: 2, proposal: { cuts: [{ run: 2, width: 25 }] } });
  });

  it("give Ktc from 294 to 879 when each is fitted alone, and none of those is good", (context) => {
    const singly = [0, 4].map((only) =>
      calibrated(context, SLOTS, ({ runs }) => ({
        fit: { method: "waveform" },
        runs: runs.map((run, i) => (i === only ? run : { ...run, role: "excluded" })),
      })),
    );
    expect(singly.map(({ coefficients, verdict }) => [Math.round(coefficients.Ktc!), verdict.level])).toEqual([
      [879, "caution"],
      [294, "caution"],
    ]);
  });

  it.for([undefined, "-y,x,-z", "-x,-y,-z"])("get their mapping back from %s", (axes, context) => {
    expect(proposal(calibrated(context, SLOTS, () => ({ axes })))).toBe("y,x,-z");
  });
});

describe("real bull-nose slots at five depths", () => {
  const DEPTHS = "bull-nose-depths/study.json";

  it("are predicted from the 3 mm cut alone, each flagged as outside the calibrated depth", (context) => {
    const result = calibrated(context, DEPTHS, () => ({ fit: { method: "waveform" } }));
    expectWithin(0.03, Object.values(result.coefficients), [1116, 374, 151, 9.9, 15.6, 4.1]);
    const checks = result.runs.filter(({ role }) => role === "check");
    expect(checks).toHaveLength(4);
    for (const { nrmse, meanVectorError, outOfRange } of checks) {
      expect(Math.max(nrmse[0]!, nrmse[1]!)).toBeLessThan(0.07);
      expect(meanVectorError).toBeLessThan(10.5);
      expect(outOfRange[0]).toMatch(/depth.*the calibrated 3 mm/);
    }
    expect(result.runs[2].outOfRange).toEqual([]);
    expect(codesOf(result)).toEqual(["no-air"]);
  });

  it.for([undefined, "-y,-x,-z"])("get their mapping back from %s", (axes, context) => {
    const result = calibrated(context, DEPTHS, () => ({ axes, fit: { method: "waveform" } }));
    expect(proposal(result)).toBe("-y,-x,z");
  });

  it("are refused by the mean method, having one feed", (context) => {
    expect(() => calibrated(context, DEPTHS)).toThrow(/two or more feeds.*waveform method/);
  });
});

describe("published mean forces in steel", () => {
  it("give the independent fit for CK45, with no warning", (context) => {
    const result = calibrated(context, "steel-means/ck45.json");
    expectWithin(0.001, Object.values(result.coefficients), [2102.8, 648.4, 616.7, 24.14, 24.54, -6.17]);
    expect(result.warnings).toEqual([]);
  });

  it("give the independent fit for St37, and warn that no slot gives such forces", (context) => {
    const result = calibrated(context, "steel-means/st37.json");
    expectWithin(0.001, Object.values(result.coefficients), [5632.9, -4348.6, -11355.7, 77.55, -50.54, -113.35]);
    expect(codesOf(result)).toEqual(["axes"]);
  });
});
