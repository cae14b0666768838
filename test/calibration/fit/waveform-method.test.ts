import { describe, expect, it } from "vitest";
import {
  analyseStudyRun,
  calibrate,
  compareRun,
  linearLaw,
  type Ringing,
  type Study,
  type Tool,
} from "../../../calibration/index.js";
import { plainLoop, worstError } from "../model/plain-loop.js";
import { codesOf, coefficientError, END_MILL, simulatedStudy, TRUTH, typedStudy, type Rig } from "./simulated-study.js";

const ONE_CUT: Partial<Study> = { runs: [{ feed: 0.1 }], fit: { method: "waveform" } };
const slot = { rpm: 3000, depth: 3 };
const down = { ...slot, width: 5, direction: "down" } as const;
const fourFlutes = { ...END_MILL, flutes: 4 };

function calibrated(changes: Partial<Study>, rig?: Rig) {
  const { study, analyses } = simulatedStudy(changes, rig);
  return calibrate(study, analyses);
}

describe("the waveform method", () => {
  it.each<[string, Tool, Study["cut"]]>([
    ["a flat slot", END_MILL, slot],
    ["a four-flute slot, whose cutting force has no ripple", fourFlutes, slot],
    ["straight flutes in up milling", { ...END_MILL, helix: 0, flutes: 3 }, { ...down, direction: "up" }],
    ["a ball in down milling", { ...END_MILL, shape: "ball" }, down],
    ["a taper", { ...END_MILL, shape: "tapered", leadAngle: 45 }, slot],
    ["unequal pitch", { ...fourFlutes, pitch: [80, 100, 85, 95] }, down],
  ])("finds all six coefficients from one cut, with no warning: %s", (_, tool, cut) => {
    const result = calibrated({ ...ONE_CUT, tool, cut });
    expect(coefficientError(result)).toBeLessThan(0.02);
    expect(result.warnings).toEqual([]);
  });

  it("lays the measurement at the model's own angles, inside its prediction band", () => {
    const result = calibrated({ ...ONE_CUT, cut: down });
    const { angles, axes } = result.runs[0].revolution!;
    const truth = plainLoop(END_MILL, result.runs[0].cut, TRUTH, { phase: angles[0] });
    expect(
      worstError(
        axes.map((curves) => curves!.measured),
        truth,
      ),
    ).toBeLessThan(0.03);
    const { measured, low, high } = axes[1]!;
    const inside = measured.filter((force, i) => force >= low![i] && force <= high![i]).length / 360;
    expect(inside).toBeGreaterThan(0.9);
    expect(inside).toBeLessThan(0.995);
    expect(result.runs[0].rpm).toBeCloseTo(2991.9, 0);
  });

  it("gives the same result every time, and one that survives JSON", () => {
    const changes = { fit: { runout: true } };
    const result = calibrated(changes);
    expect(JSON.stringify(calibrated(changes)) === JSON.stringify(result)).toBe(true);
    const lost: string[] = [];
    JSON.stringify(result, (key, value) => {
      if (ArrayBuffer.isView(value) || (typeof value === "number" && !Number.isFinite(value))) lost.push(key);
      return value;
    });
    expect(lost).toEqual([]);
  });

  it("takes typed means beside a recording, and leaves z null where it was not measured", () => {
    const { study, signals } = simulatedStudy(ONE_CUT);
    const [x, y] = signals[0].forces;
    const analysis = analyseStudyRun(study, 0, { ...signals[0], forces: [x, y, null] });
    const typed = typedStudy({}, ([x, y]) => [x, y, null]).runs[0];
    const { coefficients, runs } = calibrate({ ...study, runs: [...study.runs, typed] }, [analysis]);
    expect(coefficients).toMatchObject({ Ktc: expect.closeTo(800, -1), Kac: null, Kae: null });
    expect(runs.map(({ nrmse }) => nrmse.map((error) => error !== null))).toEqual([
      [true, true, false],
      [false, false, false],
    ]);
  });

  it("names the run whose recording cannot be used", () => {
    const { study, signals } = simulatedStudy({ runs: [{ feed: 0.1, name: "third pass" }] });
    expect(() => analyseStudyRun(study, 0, { ...signals[0], rate: 50 })).toThrow(/^third pass: /);
  });
});

describe("runout", () => {
  it("is found for each flute, in cutting order from the largest, though each run starts on another", () => {
    const offsets = [-0.004, 0.001, 0.009, -0.006];
    const result = calibrated({ tool: fourFlutes, fit: { runout: true } }, { runout: { offsets } });
    expect(result.method).toBe("waveform");
    expect(result.fluteRadii).toEqual([0.009, -0.006, -0.004, 0.001].map((radius) => expect.closeTo(radius, 3.5)));
    expect(result.runoutInterval![0]).toBeGreaterThan(0.014);
    expect(result.runoutInterval![1]).toBeLessThan(0.016);
    expect(coefficientError(result)).toBeLessThan(0.01);
  });

  it("has no interval when a flute never cuts, for any shorter one gives the same forces", () => {
    const changes = { ...ONE_CUT, tool: fourFlutes, fit: { runout: true } };
    const result = calibrated(changes, { runout: { offsets: [0, 0, -0.5, 0] } });
    expect(result.runout).toBeGreaterThan(0.09);
    expect([result.runoutInterval, codesOf(result)]).toEqual([null, ["missing-tooth"]]);
  });

  it("keeps each flute's number where the pitch is unequal", () => {
    const tool = { ...fourFlutes, pitch: [80, 100, 85, 95] };
    const offsets = [-0.011, 0, 0.011, 0];
    const { fluteRadii } = calibrated({ ...ONE_CUT, tool, fit: { runout: true } }, { runout: { offsets } });
    expect(fluteRadii).toEqual(offsets.map((radius) => expect.closeTo(radius, 3)));
  });

  it("is told apart as an eccentricity where the helix wraps far", () => {
    const changes = { ...ONE_CUT, tool: fourFlutes, cut: { ...down, depth: 12 }, fit: { runout: true } };
    const { tool, runs } = calibrated(changes, { runout: { eccentricity: 0.012, angle: 200 } });
    expect(tool.runout!.eccentricity).toBeCloseTo(0.012, 3);
    expect(runs[0].nrmse[0]).toBeLessThan(0.01);
  });

  it("biases the mean method in up milling, which warns of it, unless it is identified", () => {
    const [cut, rig] = [
      { ...down, width: 3, direction: "up" } as const,
      { runout: { offsets: [0.003, -0.003] }, noise: 1 },
    ];
    const biased = calibrated({ cut }, rig);
    expect(coefficientError(biased)).toBeGreaterThan(0.1);
    expect(biased.warnings).toMatchObject([{ code: "runout", message: expect.stringContaining("about 6 µm") }]);
    expect(coefficientError(calibrated({ cut, fit: { method: "mean", runout: true } }, rig))).toBeLessThan(0.02);
  });
});

describe("a dynamometer that rings", () => {
  const rig: Rig = { modes: [[640, 0.05], [830, 0.08], null] };
  const modes = { x: { frequency: 640, damping: 0.05 }, y: { frequency: 830, damping: 0.08 } };
  const table = ({ frequency, damping }: typeof modes.x) =>
    Array.from({ length: 400 }, (_, i): [number, number, number] => {
      const ratio = (12 * (i + 1)) / frequency;
      const [re, im] = [1 - ratio ** 2, 2 * damping * ratio];
      return [12 * (i + 1), 1 / Math.hypot(re, im), (-180 * Math.atan2(im, re)) / Math.PI];
    });
  const withRinging = (ringing?: Ringing) => calibrated({ cut: down, fit: { method: "waveform", ringing } }, rig);

  it("is warned of, with its frequencies", () => {
    const result = withRinging();
    expect(result.warnings).toMatchObject([
      { code: "ringing", message: expect.stringContaining("Fx near 640 Hz, Fy near 830 Hz.") },
    ]);
    expect(coefficientError(result)).toBeGreaterThan(0.05);
  });

  it.each<Ringing>([
    { source: "modes", modes },
    { source: "response", response: { x: table(modes.x), y: table(modes.y) } },
    { source: "fitted" },
  ])("is compensated from $source, which restores the true forces and keeps their mean", (ringing) => {
    const result = withRinging(ringing);
    expect(coefficientError(result)).toBeLessThan(0.01);
    expect(result.warnings).toEqual([]);
    const { cut, mean, nrmse, revolution } = result.runs[4];
    expect(nrmse[0]).toBeLessThan(0.01);
    const { measured, compensated } = revolution!.axes[0]!;
    const truth = plainLoop(END_MILL, cut, TRUTH, { phase: revolution!.angles[0] });
    expect(worstError([compensated!], truth)).toBeLessThan(worstError([measured], truth) / 4);
    expect(compensated!.reduce((sum, force) => sum + force) / 360).toBeCloseTo(mean[0]!, 9);
  });

  it("has its modes found on its own channels, whatever the axes, and with no blows", () => {
    const { study, signals } = simulatedStudy(
      { cut: down, axes: "y,x,z", fit: { ringing: { source: "fitted" } } },
      rig,
    );
    const analyses = signals.map(({ rate, forces: [x, y, z] }, i) =>
      analyseStudyRun(study, i, { rate, forces: [y, x, z] }),
    );
    const result = calibrate(study, analyses);
    const near = ({ frequency, damping }: typeof modes.x) => ({
      frequency: expect.closeTo(frequency, -1),
      damping: expect.closeTo(damping, 2),
    });
    expect(result.ringing).toEqual({ source: "modes", modes: { x: near(modes.y), y: near(modes.x) } });
    expect(result.coefficients).toEqual(calibrate({ ...study, fit: {} }, analyses).coefficients);
  });

  it("is not invented for a rigid one", () => {
    const result = calibrated({ cut: down, fit: { ringing: { source: "fitted" } } });
    expect([result.ringing, codesOf(result)]).toEqual([null, ["no-mode"]]);
  });

  it("is doubted when its response is not a ratio of forces", () => {
    const x = table(modes.x).map(([frequency, gain, phase]): [number, number, number] => [frequency, 8 * gain, phase]);
    expect(codesOf(withRinging({ source: "response", response: { x } }))).toContain("response-scale");
  });
});

it("compares any law with a run by the same errors", () => {
  const { study, analyses } = simulatedStudy(ONE_CUT, { noise: 0.1 });
  const stronger = Object.fromEntries(
    Object.entries(TRUTH).map(([name, value]) => [name, 1.1 * value]),
  ) as typeof TRUTH;
  const comparison = compareRun(study.tool, { ...slot, feed: 0.1 }, linearLaw(stronger), analyses[0]);
  expect(comparison.meanError).toEqual([-10, 10, -10].map((percent) => expect.closeTo(percent, 1)));
  expect(comparison.peakError).toEqual([10, 10, 10].map((percent) => expect.closeTo(percent, 0)));
  const { measured } = comparison.revolution!.axes[1]!;
  const rms = Math.hypot(...measured) / Math.sqrt(360);
  expect(comparison.nrmse[1]).toBeCloseTo((0.1 * rms) / (Math.max(...measured) - Math.min(...measured)), 3);
});
