import { describe, expect, it } from "vitest";
import { toothFriction } from "../../../calibration/oblique/index.js";

const chip = { feed: 0.02, chipThickness: 0.08, friction: 0.28 };
const paper = { ...chip, shearModulus: 82_000, depth: 0.75 };

describe("shear and rake-face friction", () => {
  it.each([
    [0.75, 317.58],
    [1.5, 635.17],
    [2.25, 952.75],
  ])("at a depth of %s mm peak at the equation's %s N, labelled an estimate", (depth, peak) => {
    expect(toothFriction({ ...paper, depth })).toMatchObject({
      chipThickening: 4,
      peakShear: expect.closeTo(peak, 2),
      estimate: true,
      warnings: [{ code: "estimate" }],
    });
  });

  it.each([
    [98.4, 30.67],
    [196.8, 61.35],
    [295.2, 92.02],
  ])("from the paper's peak of %s N give its friction of %s N", (peakShear, friction) => {
    expect(toothFriction({ ...chip, peakShear })).toMatchObject({
      peakFriction: expect.closeTo(friction, 2),
      estimate: false,
    });
  });

  it("follow cos Ω·√(cos²Ω + (ΔZ/f)²) as the tooth turns", () => {
    const { angles, shear, friction } = toothFriction({ ...paper, rise: 0.01 });
    const at60 = angles.indexOf(60);
    expect(shear[at60]).toBeCloseTo(317.58 * 0.5 * Math.sqrt(0.25 + 0.25), 2);
    expect(friction[at60] / shear[at60]).toBeCloseTo(30.67 / 98.4, 3);
    expect([shear[0], shear.at(-1)]).toEqual([0, 0]);
  });

  it.each([
    [{ chipThickness: 0.02 }, /Ka is 1 and must be above 1/],
    [{ chipThickness: 0.0205 }, /below √\(Ka² − 1\) = 0\.225/],
    [{ peakShear: 100 }, /not both/],
    [{ shearModulus: undefined }, /either the shear modulus or a known peak/],
    [{ depth: undefined }, /depth/],
  ])("refuse %j by name", (change, message) => {
    expect(() => toothFriction({ ...paper, ...change })).toThrow(message);
  });
});
