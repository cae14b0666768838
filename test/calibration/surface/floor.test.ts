import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { floorRoughness, roughnessSweep, toothPaths } from "../../../calibration/surface/index.js";
import { minimumChipRatio } from "../../../calibration/surface/minimum-chip.js";

const stainless = { feed: 0.002, edgeRadius: 0.003, clearance: 5, minChip: 0.35 };

describe("the micro-milled floor", () => {
  it.each([
    [1.5, 0.35, 0.157, 0.1596],
    [1.75, 0.35, 0.176, 0.1778],
    [2, 0.35, 0.187, 0.1881],
    [2.25, 0.35, 0.195, 0.1948],
    [2.5, 0.35, 0.199, 0.1996],
    [2.75, 0.35, 0.205, 0.2038],
    [2, 0.4, 0.1968, 0.1987],
  ])(
    "at %s µm per tooth and λ %s has the paper's Ra of %s µm and the independent %s",
    (feed, minChip, paper, exact) => {
      const { ra, warnings } = floorRoughness({ ...stainless, feed: feed / 1000, minChip });
      expect(Math.abs((1000 * ra) / exact - 1)).toBeLessThan(0.005);
      expect(Math.abs((1000 * ra) / paper - 1)).toBeLessThan(0.025);
      expect(warnings).toEqual([]);
    },
  );

  it("is the textbook row of arcs when nothing springs back and the flank is steep", () => {
    const { ra, rt } = floorRoughness({ feed: 0.05, edgeRadius: 0.8, clearance: 30, minChip: 0 });
    expect(rt / (0.05 ** 2 / (8 * 0.8))).toBeCloseTo(1, 2);
    expect(ra / (0.05 ** 2 / (18 * Math.sqrt(3) * 0.8))).toBeCloseTo(1, 2);
  });

  it("is the flank's sawtooth when the feed dwarfs the edge radius", () => {
    const { ra, rt } = floorRoughness({ ...stainless, feed: 2 });
    expect(rt / (2 * Math.tan((5 * Math.PI) / 180))).toBeCloseTo(1, 2);
    expect(ra / rt).toBeCloseTo(0.25, 2);
  });

  it("builds up over several passes below the minimum chip thickness, and warns of ploughing and burrs", () => {
    const floor = floorRoughness({ ...stainless, feed: 0.0005 });
    expect(floor.passesPerChip).toBe(3);
    expect(floor.ra).toBeCloseTo(floorRoughness({ ...stainless, feed: 0.0015 }).ra, 12);
    expect(floor.warnings).toMatchObject([{ code: "ploughing", message: expect.stringMatching(/1\.05 µm.*burrs/) }]);
  });

  it("warns that the smooth floor just above the minimum chip thickness is not real", () => {
    expect(floorRoughness({ ...stainless, feed: 0.00105 }).warnings).toMatchObject([{ code: "near-ploughing" }]);
  });

  it("has no jump in Ra from the arc to the flank to the wall", () => {
    const feeds = Array.from({ length: 2000 }, (_, i) => 0.0015 * 1.002 ** i);
    const ras = roughnessSweep(stainless, "feed", feeds).map(({ ra }) => ra);
    expect(Math.max(...ras.slice(1).map((ra, i) => Math.abs(ra / ras[i] - 1)))).toBeLessThan(0.005);
  });

  it("marks the edge radii of a sweep that plough", () => {
    const sweep = roughnessSweep(stainless, "edgeRadius", [0.003, 0.006]);
    expect(sweep.map(({ ploughing }) => ploughing)).toEqual([false, true]);
  });

  it("is one whole period without overhangs for any input", () => {
    const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
    const inputs = { feed: between(1e-5, 1), edgeRadius: between(1e-4, 1), clearance: between(0.1, 80) };
    fc.assert(
      fc.property(fc.record({ ...inputs, minChip: between(0, 1) }), (input) => {
        const { ra, rt, profile, period } = floorRoughness(input);
        expect(ra).toBeLessThanOrEqual(rt / 2 + 1e-9);
        expect(profile.at(-1)!.x - profile[0].x).toBeCloseTo(period, 9);
        expect(profile.every(({ x }, i) => i === 0 || x >= profile[i - 1].x - 1e-9)).toBe(true);
      }),
    );
  });

  it.each(["feed", "edgeRadius", "clearance"])("names a %s of zero", (field) => {
    expect(() => floorRoughness({ ...stainless, [field]: 0 })).toThrow(field);
  });

  it("takes λ from the material's name", () => {
    expect(["Al 6061", "aluminium", "316L", "alloy steel"].map(minimumChipRatio)).toEqual([0.4, 0.4, 0.35, 0.35]);
  });
});

describe("the trochoid", () => {
  it("moves on by one feed from tooth to tooth, and by every tooth's in a revolution", () => {
    const [first, second] = toothPaths({ diameter: 0.5, flutes: 2, feed: 0.01 });
    expect(first[0]).toEqual({ x: 0, y: 0.25 });
    expect(first[90].x).toBeCloseTo(0.255, 12);
    expect(second[90].x - first[90].x).toBeCloseTo(0.01, 12);
    expect(first[360].x).toBeCloseTo(0.02, 12);
  });
});
