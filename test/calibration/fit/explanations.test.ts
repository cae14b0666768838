import { describe, expect, it } from "vitest";
import { analyseStudyRun, calibrate, parseStudy } from "../../../calibration/index.js";
import { roughCase } from "../../lab/rough.js";
import { labStudy } from "./lab-study.js";
import { codesOf, END_MILL, FIVE_FEEDS, simulatedStudy, TRUTH, typedStudy } from "./simulated-study.js";

function rough(scenes, seed, changes = {}) {
  const { truth, recordings, ...made } = roughCase(scenes, seed, { rate: 5000, slices: 6, steady: 25, ...changes });
  const fit = (edits = {}) => {
    const study = parseStudy({ ...made.study, ...edits });
    const analyses = recordings.map(({ signal }, i) => analyseStudyRun(study, i, signal));
    return calibrate(study, analyses);
  };
  const error = ({ coefficients: { Ktc, Krc } }) =>
    Math.max(Math.abs(Ktc - truth.Ktc), Math.abs(Krc - truth.Krc)) / truth.Ktc;
  return { study: made.study, fit, error };
}

const buttonsOf = ({ warnings }) => warnings.flatMap(({ proposal }) => proposal ?? []);

describe("what the model leaves out", () => {
  it("offers no button under a low-pass, which leaves the means right", () => {
    const { fit, error } = rough("low-pass-100", 41);
    const result = fit();
    expect(error(result)).toBeLessThan(0.05);
    expect(result.refined.allowsFor).toContain("lowPass");
    expect(result.verdict.level).not.toBe("unusable");
    expect(buttonsOf(result)).toEqual([]);
  });

  it("finds ringing, and blames no helix, where the sample rate shows only two harmonics of the teeth", () => {
    const result = labStudy("ringing", 3).fit();
    expect(result.refined.allowsFor).toEqual(["ringing"]);
    expect(buttonsOf(result)).toEqual([]);
  });

  it("does not take a size effect for wear, in either order of the runs", () => {
    for (const feeds of [
      [0.02, 0.05, 0.1, 0.15],
      [0.1, 0.02, 0.15, 0.05],
    ]) {
      const result = rough("size-effect", 40, { feeds }).fit();
      expect(result.refined.allowsFor).toContain("sizeEffect");
      expect(codesOf(result)).not.toContain("wear");
    }
  });

  it("proposes a centred face mill's offset, and is right once it is taken", () => {
    const { study, fit, error } = rough("face-centred", 41, { slices: 1 });
    const typed = fit();
    expect(error(typed)).toBeGreaterThan(0.2);
    expect(typed.verdict.level).toBe("unusable");
    const [{ cuts }] = buttonsOf(typed);
    const corrected = fit({ runs: cuts.map(({ run, ...cut }) => ({ ...study.runs[run], ...cut })) });
    expect(error(corrected)).toBeLessThan(0.02);
    expect(corrected.verdict.level).toBe("good");
  });

  it("is not good for typed means that are pooled over a fourfold range of speed", () => {
    const runs = [1500, 6000, 3000].flatMap((rpm) => FIVE_FEEDS.map((run) => ({ ...run, rpm })));
    const pooled = (exponent) =>
      calibrate(typedStudy({ runs }, (mean, i) => mean.map((force) => force * (runs[i].rpm / 3000) ** -exponent)));
    expect(pooled(0).verdict.level).toBe("good");
    const result = pooled(0.12);
    expect(result.verdict.level).toBe("caution");
    expect(codesOf(result)[0]).toBe("cutting-speed");
  });

  it("leaves a carbon fibre's axes alone, though its Krc is above its Ktc", () => {
    const coefficients = { ...TRUTH, Ktc: 300, Krc: 520, Kac: 60 };
    const { study, analyses } = simulatedStudy({ tool: END_MILL, material: "CFRP" }, { coefficients });
    const result = calibrate(study, analyses);
    expect(result.verdict.level).not.toBe("unusable");
    expect(buttonsOf(result)).toEqual([]);
  });
});

describe("the two fits", () => {
  it("refines away a runout that biases the plain fit", () => {
    const { fit, error } = rough("clean", 40, { eccentricity: 0.04, feeds: [0.02, 0.04, 0.06, 0.08] });
    const result = fit();
    expect(error(result)).toBeGreaterThan(0.04);
    expect(result.verdict.summary).toMatch(/runout/);
    expect(error(result.refined)).toBeLessThan(0.02);
  });

  it("gives the same plain fit unchecked, with a verdict that is pending", () => {
    const { study, analyses } = simulatedStudy();
    const [early, checked] = [calibrate(study, analyses, { unchecked: true }), calibrate(study, analyses)];
    expect(early.coefficients).toEqual(checked.coefficients);
    expect(early.refined).toBeNull();
    expect(early.verdict.pending).toBe(true);
    expect(early.verdict.level).not.toBe("good");
    expect(checked.verdict.level).toBe("good");
  });
});
