import { describe, expect, it } from "vitest";
import {
  calibrate,
  type Cut,
  linearLaw,
  parseStudy,
  predictMean,
  type Tool,
  wallErrors,
} from "../../../calibration/index.js";
import { codesOf } from "../fit/simulated-study.js";
import { simulateBending } from "./bending-simulation.js";

const K = { Ktc: 1600, Krc: 600, Kac: 300, Kte: 22, Kre: 26, Kae: 4 };
const law = linearLaw(K);
const tool: Tool = { shape: "flat", diameter: 6, flutes: 3, helix: 38 };
const finishing: Cut = { rpm: 9000, feed: 0.04, depth: 4, width: 0.3, direction: "down" };
/** So heavily damped that the cut is stable, though the tool bends by a tenth of its width. */
const stiff = [{ frequency: 4300, damping: 0.45, stiffness: 2.5 }];
const twoModes = [
  { frequency: 1000, damping: 0.15, stiffness: 12 },
  { frequency: 2600, damping: 0.1, stiffness: 9 },
];

describe("against a simulation in time", () => {
  it.each<[string, Cut, typeof stiff]>([
    ["down milling", finishing, stiff],
    ["up milling", { ...finishing, direction: "up", width: 0.5 }, stiff],
    ["a mode near a harmonic of the teeth", { ...finishing, depth: 2, width: 1 }, twoModes],
  ])("%s has the same mean forces and the same wall", (_, cut, modes) => {
    const simulated = simulateBending(tool, cut, K, [modes, modes]);
    const { force } = predictMean(tool, { ...cut, bending: { modes } }, law);
    force.forEach((part, axis) =>
      expect(Math.abs(part - simulated.mean[axis])).toBeLessThan(0.01 * Math.hypot(...force)),
    );

    const [wall, ...others] = wallErrors(tool, cut, law, { y: modes });
    expect([wall.side, others]).toEqual([cut.direction === "up" ? "left" : "right", []]);
    const largest = Math.max(...simulated.left.map(Math.abs));
    expect(largest).toBeGreaterThan(0.003);
    simulated.left.forEach((left, layer) => {
      expect(wall.heights[layer] + wall.heights[layer + 1]).toBeCloseTo(2 * simulated.heights[layer]);
      expect(Math.abs((wall.errors[layer] + wall.errors[layer + 1]) / 2 - left)).toBeLessThan(0.03 * largest);
    });
  });
});

it("leaves two walls in a slot, none on an overhung block, and refuses a leaning cutter", () => {
  const { width: _width, direction: _direction, ...slot } = finishing;
  expect(wallErrors(tool, slot, law, { y: stiff }).map(({ side }) => side)).toEqual(["left", "right"]);
  expect(wallErrors(tool, { ...slot, width: 3, offset: 0 }, law, { y: stiff })).toEqual([]);
  expect(() => wallErrors(tool, { ...slot, lead: 5 }, law, { y: stiff })).toThrow(/upright/);
});

describe("a study of a slender tool", () => {
  const runs = [0.05, 0.08, 0.11].map((feed) => ({
    feed,
    mean: simulateBending(tool, { ...finishing, feed }, K, [stiff, stiff], 6).mean,
  }));
  const study = { tool, cut: finishing, toolTip: { y: stiff }, runs };

  it("gives the coefficients when the fit allows for the bending", () => {
    const { coefficients, verdict, bending } = calibrate(parseStudy({ ...study, fit: { bending: true } }));
    for (const name of ["Ktc", "Krc", "Kac"] as const)
      expect(Math.abs(coefficients[name]! - K[name])).toBeLessThan(0.01 * K.Ktc);
    expect([verdict.level, bending]).toEqual(["good", true]);
  });

  it("is warned of unasked where the modes are known, with the cure and the right refined fit", () => {
    const result = calibrate(parseStudy(study));
    expect(result.coefficients.Ktc).toBeLessThan(0.93 * K.Ktc);
    expect([result.verdict.level, codesOf(result)]).toEqual(["caution", ["bending"]]);
    expect(result.warnings[0].proposal).toEqual({ fit: { bending: true } });
    expect(result.refined!.coefficients.Ktc! / K.Ktc).toBeCloseTo(1, 1.6);
  });

  it("needs modes across the feed, and an upright cutter", () => {
    const fit = { bending: true };
    expect(() => parseStudy({ ...study, fit, toolTip: { x: stiff } })).toThrow(/fit\.bending: needs the tool's modes/);
    expect(() => parseStudy({ ...study, fit, cut: { ...finishing, lead: 5 } })).toThrow(/upright/);
  });
});
