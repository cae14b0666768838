import { describe, expect, it } from "vitest";
import {
  calibrate,
  calibratedLaw,
  InputError,
  kienzleLaw,
  outOfRange,
  predictMean,
  predictWithBands,
  type Study,
} from "../../../calibration/index.js";
import {
  codesOf,
  coefficientError,
  END_MILL,
  FIVE_FEEDS,
  normalNumbers,
  simulatedStudy,
  TRUTH,
  typedStudy,
} from "./simulated-study.js";

const ball = { ...END_MILL, shape: "ball" } as const;
const withoutZ = ([x, y]: number[]) => [x, y, null];
const noisy =
  (newtons: number, random = normalNumbers(5)) =>
  (mean: number[]) =>
    mean.map((force) => force + newtons * random());

describe("the mean method", () => {
  it("solves runs of different depth, width and direction as one problem", () => {
    const runs: Study["runs"] = [
      { feed: 0.05, depth: 2 },
      { feed: 0.1, width: 4, direction: "up" },
      { feed: 0.08, depth: 5, width: 7, direction: "down" },
      { feed: 0.12, depth: 2 },
    ];
    const result = calibrate(typedStudy({ tool: ball, runs }));
    expect(coefficientError(result)).toBeLessThan(1e-9);
    expect(result.lines.map((line) => line.runs)).toEqual([[0, 3], [1], [2]]);
  });

  it("gives the coefficients in the study's conventions", () => {
    const { coefficients } = calibrate(typedStudy({ conventions: { edgeLength: "helical", axialSign: "textbook" } }));
    expect(coefficients.Kte).toBeCloseTo(25 * Math.cos(Math.PI / 6), 6);
    expect(coefficients.Kac).toBeCloseTo(-150, 6);
  });

  it("draws each line with the textbook band of a simple regression", () => {
    const off = [1, -2, 0, 2, -1];
    const { lines, runs } = calibrate(typedStudy({}, (mean, i) => mean.map((force) => force + off[i])));
    const { force, high } = lines[0].axes[1]!;
    const [t, scatter] = [3.1824, Math.sqrt(10 / 3)];
    expect(force[0]).toBeCloseTo((2 * 3 * TRUTH.Kte) / Math.PI, 5);
    expect(high![0] - force[0]).toBeCloseTo(t * scatter * Math.sqrt(1 / 5 + 0.08 ** 2 / 0.004), 3);
    // A new run at the middle feed has the line's doubt and its own scatter.
    const { predictedMean, predictedMeanIntervals } = runs[2];
    expect(predictedMeanIntervals[1]![1] - predictedMean[1]!).toBeGreaterThan(2.7 * scatter * Math.sqrt(1.2));
  });

  it("keeps check runs and excluded runs out of the fit, but predicts them", () => {
    const runs: Study["runs"] = [...FIVE_FEEDS, { feed: 0.2, role: "check" }, { feed: 0.1, role: "excluded" }];
    const result = calibrate(typedStudy({ runs }, (mean, i) => mean.map((force) => (i < 5 ? force : 2 * force))));
    expect(coefficientError(result)).toBeLessThan(1e-9);
    expect(result.runs[5].meanError[1]).toBeCloseTo(-50, 6);
    expect(result.runs[5].outOfRange).toEqual([
      "The feed, 0.2 mm per tooth, is above the calibrated 0.04 to 0.12 mm per tooth.",
    ]);
    expect(result.warnings).toMatchObject([{ code: "poor-prediction", run: 5 }]);
  });

  it("takes recordings with no ripple at all, as a four-flute slot with sharp edges gives", () => {
    const runs = FIVE_FEEDS.map((run) => ({ ...run, window: [0, 0.5] as [number, number] }));
    const coefficients = { ...TRUTH, Kac: 0, Kte: 0, Kre: 0, Kae: 0 };
    const { study, analyses } = simulatedStudy({ tool: { ...END_MILL, flutes: 4 }, runs }, { coefficients });
    const result = calibrate(study, analyses);
    expect(result.coefficients).toMatchObject({ Ktc: expect.closeTo(800, -1), Kte: expect.closeTo(0, 0) });
    expect(result.runs[0].nrmse).toEqual([null, null, null]);
  });

  it("gives no intervals from two runs, and says so", () => {
    const result = calibrate(typedStudy({ runs: FIVE_FEEDS.slice(3) }));
    expect(coefficientError(result)).toBeLessThan(1e-9);
    expect(Object.values(result.intervals)).toEqual(Array(6).fill(null));
    expect(codesOf(result)).toEqual(["too-few-runs"]);
  });

  it.each<[Partial<Study>, RegExp]>([
    [{ runs: [{ feed: 0.1 }, { feed: 0.1, depth: 2 }] }, /two or more feeds/],
    [{ runs: [{ feed: 0.1, role: "check" }] }, /No run is left to fit/],
    [{ fit: { method: "waveform" } }, /waveform method needs a recording/],
    [{ fit: { method: "mean", runout: true } }, /runout needs a recording/],
  ])("refuses %j", (changes, message) => {
    expect(() => calibrate(typedStudy(changes))).toThrow(InputError);
    expect(() => calibrate(typedStudy(changes))).toThrow(message);
  });

  it("refuses runs with no forces, or with nothing but zeros", () => {
    expect(() => calibrate({ ...typedStudy(), runs: FIVE_FEEDS })).toThrow("runs[0] has no forces");
    expect(() => calibrate(typedStudy({}, () => [0, 0, 0]))).toThrow("Every mean force is zero");
  });
});

describe("with only x and y measured", () => {
  it("gives a flat cutter's four coefficients in the plane, and null for the axial two", () => {
    const result = calibrate(typedStudy({}, withoutZ));
    const { Ktc, Krc, Kac, Kte, Kre, Kae } = result.coefficients;
    expect([Ktc, Krc, Kte, Kre].map((value) => Math.round(value!))).toEqual([800, 250, 25, 30]);
    expect([Kac, Kae, result.intervals.Kac, result.runs[0].predictedMean[2], result.kienzle!.coefficients.ma]).toEqual(
      Array(5).fill(null),
    );
    expect(codesOf(result)).toEqual(["missing-axis"]);
  });

  it("cannot tell a ball's radial from its axial coefficients, yet predicts x and y at that depth only", () => {
    const result = calibrate(typedStudy({ tool: ball }, withoutZ));
    expect(result.coefficients).toMatchObject({ Ktc: expect.closeTo(800, 6), Krc: null, Kac: null, Kre: null });
    expect(result.kienzle!.coefficients.kr11).toBeNull();
    const { cut, mean } = result.runs[1];
    expect(predictMean(ball, cut, calibratedLaw(result)).force[0]).toBeCloseTo(mean[0]!, 6);
    expect(predictWithBands(result, ball, cut).known).toEqual([true, true, false]);
    expect(predictWithBands(result, ball, { ...cut, depth: 1 }).known).toEqual([false, true, false]);
  });
});

it("does not suspect the axes of a taper that was measured without z at two depths", () => {
  const tool = { ...END_MILL, shape: "tapered", leadAngle: 75 } as const;
  const runs = [...FIVE_FEEDS, { feed: 0.15, depth: 1 }];
  expect(codesOf(calibrate(typedStudy({ tool, runs }, (mean) => withoutZ(noisy(1)(mean)))))).toEqual(["missing-axis"]);
});

describe("the size effect", () => {
  const kienzle = { kc11: 1500, mc: 0.3, kr11: 400, mr: 0.55, ka11: 200, ma: 0.1 };
  const runs = [0.005, 0.02, 0.05, 0.1, 0.2, 0.3].map((feed) => ({ feed }));

  it("is recovered from a power law, which then beats the bent lines on runs left out", () => {
    const mean = (i: number) => predictMean(ball, { rpm: 3000, depth: 3, ...runs[i] }, kienzleLaw(kienzle)).force;
    const result = calibrate(typedStudy({ tool: ball, runs }, (_, i) => mean(i)));
    for (const [name, value] of Object.entries(result.kienzle!.coefficients)) {
      expect(value! / kienzle[name as keyof typeof kienzle]).toBeCloseTo(1, 2.5);
    }
    expect(result.kienzle!.leaveOneOut).toMatchObject({ better: "kienzle", kienzle: expect.closeTo(0, 1) });
    expect(result.lines[0].axes[1]!.kienzle![20]).toBeCloseTo(mean(5)[1], 1);
    expect(codesOf(result)).toEqual(["nonlinear"]);
  });

  it("loses to the linear law on straight lines", () => {
    const { leaveOneOut } = calibrate(typedStudy({ runs }, noisy(0.5))).kienzle!;
    expect(leaveOneOut!.better).toBe("linear");
    expect(leaveOneOut!.linear).toBeLessThan(1.5);
  });
});

describe("a prediction from a saved calibration", () => {
  const saved = JSON.parse(JSON.stringify(calibrate(typedStudy({}, noisy(1)))));
  const cut = { rpm: 3000, depth: 3, feed: 0.08 };

  it("has bands that widen away from the calibrated feeds", () => {
    const [near, far] = [0.08, 0.3].map((feed) => predictWithBands(saved, END_MILL, { ...cut, feed }));
    const width = ([low, high]: number[]) => high - low;
    expect(width(far.mean[1]!)).toBeGreaterThan(2 * width(near.mean[1]!));
    expect(near.revolution[1]!.low.every((low, i) => low < near.revolution[1]!.high[i])).toBe(true);
  });

  it.each([
    [{}, []],
    [{ rpm: 3100 }, []],
    [{ rpm: 6000 }, [/cutting speed.*above/]],
    [{ feed: 0.01, depth: 6 }, [/feed.*below/, /depth.*above/]],
    [{ width: 0.2, direction: "up" as const }, [/width.*below/, /thickest chip.*below/]],
  ])("is flagged with %j as %s", (changes, flags) => {
    expect(outOfRange(saved.range, END_MILL, { ...cut, ...changes })).toEqual(
      flags.map((flag) => expect.stringMatching(flag)),
    );
  });
});
