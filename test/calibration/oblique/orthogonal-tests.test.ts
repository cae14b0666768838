import { describe, expect, it } from "vitest";
import { obliqueCoefficients, type OrthogonalTest, reduceOrthogonalTests } from "../../../calibration/oblique/index.js";
import { readTests } from "../../../app/predict/predict-jobs.js";
import { referenceData } from "../../support/reference-data.js";

/** From the tabulated Ti6Al4V coefficients at 0° rake: Fp = Ktc·b·h, Fq = Krc·b·h. */
const titanium: OrthogonalTest = {
  rake: 0,
  speed: 30,
  uncutChip: 0.05,
  width: 2,
  mainForce: 173.09,
  thrustForce: 59.94,
  chipThickness: 0.05 / (1.755 * 0.05 ** 0.331),
};
const withEdge = [0.05, 0.1, 0.2].map((h) => ({
  ...titanium,
  rake: 10,
  uncutChip: h,
  mainForce: 2 * (1800 * h + 20),
  thrustForce: 2 * (700 * h + 35),
  chipThickness: 2.5 * h,
}));
const reduce = (tests: OrthogonalTest[], edgeForces?: boolean) =>
  reduceOrthogonalTests({ name: "Own", tests, edgeForces });

describe("orthogonal tests", () => {
  it("reduce to the shear stress and friction angle that made them", () => {
    const { tests, warnings } = reduce([titanium]);
    expect(tests).toMatchObject([{ shearStress: expect.closeTo(613, 1), frictionAngle: expect.closeTo(19.1, 2) }]);
    expect(warnings).toEqual([]);
  });

  it("give the tabulated coefficients of a helical edge", () => {
    const oblique = obliqueCoefficients(reduce([titanium]).material, { rake: 0, helix: 30, speed: 30, chip: 0.05 });
    expect([oblique.Ktc, oblique.Krc, oblique.Kac]).toEqual([1774.9, 558.7, 652.2].map((k) => expect.closeTo(k, 0)));
  });

  it("separate edge forces by extrapolating to no chip", () => {
    const { material, tests } = reduce(withEdge, true);
    expect(material.edgeCoefficients).toEqual({ Kte: expect.closeTo(20), Kre: expect.closeTo(35), Kae: 0 });
    expect(obliqueCoefficients(material, { rake: 10, helix: 0, speed: 30, chip: 0.07 })).toMatchObject({
      Ktc: expect.closeTo(1800),
      Krc: expect.closeTo(700),
    });
    expect(tests.map(({ misfit }) => misfit)).toEqual(tests.map(() => expect.closeTo(0, 6)));
  });

  it("otherwise carry the size effect between the tests, and hold level beyond them with a warning", () => {
    const at = (chip: number) =>
      obliqueCoefficients(reduce(withEdge).material, { rake: 10, helix: 0, speed: 30, chip });
    expect(Math.abs(at(0.07).Ktc / (1800 + 20 / 0.07) - 1)).toBeLessThan(0.02);
    expect(at(0.4).Ktc).toBe(at(0.2).Ktc);
    expect(at(0.4).warnings).toMatchObject([{ message: expect.stringContaining("0.05 to 0.2 mm") }]);
  });

  it("are reproduced when rake, speed and chip all changed together", () => {
    const other = { ...withEdge[2], speed: 90 };
    for (const { misfit } of reduce([titanium, other]).tests) expect(misfit).toBeLessThan(1e-6);
  });

  it("warn of a test that disagrees with the rest, and of a chip thinner than its layer", () => {
    const odd = { ...titanium, mainForce: 300, thrustForce: 100 };
    expect(reduce([titanium, titanium, titanium, titanium, odd]).warnings).toMatchObject([
      { code: "test-misfit", message: expect.stringContaining("test 5") },
    ]);
    expect(reduce([{ ...titanium, chipThickness: 0.04 }]).warnings).toMatchObject([{ code: "thin-chip" }]);
  });

  it.each([false, true])("that the edge rules are named, and left out if one shows no shear (%s)", (edgeForces) => {
    const thin = { ...withEdge[0], uncutChip: 0.004, chipThickness: 0.005, mainForce: 2 * 27.2, thrustForce: 2 * 37.8 };
    const sound = reduce([...withEdge, thin], edgeForces);
    const scattered = { ...thin, mainForce: 36, thrustForce: 84 };
    const { tests, warnings, material } = reduce([...withEdge, thin, scattered], edgeForces);
    expect(tests.map(({ leftOut }) => leftOut)).toEqual([false, false, false, true, true]);
    expect(tests[4].shearStress).toBeNaN();
    expect(warnings).toMatchObject([{ code: "ruled-by-edge", message: expect.stringContaining("tests 4 and 5") }]);
    expect(Math.max(...tests.slice(0, 3).map(({ misfit }) => misfit))).toBeLessThan(0.03);
    expect(obliqueCoefficients(material, { rake: 10, helix: 0, speed: 30, chip: 0.01 }).warnings).toHaveLength(1);
    expect(sound.warnings[0].message).toContain("in test 4.");
  });

  it.for([false, true])("in real Ti6Al4V are reduced but for the thinnest chips (%s)", (edgeForces, context) => {
    const measured = readTests({ path: referenceData(context, "ti6al4v-orthogonal.csv") });
    const { tests } = reduce(measured, edgeForces);
    expect(tests.map(({ leftOut }) => leftOut)).toEqual(measured.map(({ uncutChip }) => uncutChip === 0.01));
    expect(Math.max(...tests.map(({ leftOut, misfit }) => (leftOut ? 0 : misfit)))).toBeLessThan(0.2);
  });

  it.each([
    [[...withEdge, { ...withEdge[2], mainForce: 200, thrustForce: 760 }], false, /Test 4 .*swapped/],
    [[], false, /tests/],
    [[titanium, { ...titanium, mainForce: 59.94, thrustForce: 173.09 }], false, /Test 2 .*swapped/],
    [[{ ...titanium, thrustForce: -60 }], false, /friction angle is negative/],
    [[{ ...titanium, rake: 30, chipThickness: 0.02 }], false, /shear angle is 90°/],
    [[{ ...titanium, width: 0 }], false, /tests\[0\]\.width/],
    [[titanium], true, /two or more uncut chip thicknesses/],
  ])("refuse impossible table %# by name", (tests, edgeForces, message) => {
    expect(() => reduce(tests, edgeForces)).toThrow(message);
  });
});
