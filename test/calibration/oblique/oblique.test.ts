import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { Cut, Tool } from "../../../calibration/model/tool-and-cut.js";
import { linearLaw, predictCut, predictRevolution } from "../../../calibration/model/index.js";
import {
  builtInMaterial,
  coefficientsAlongEdge,
  obliqueCoefficients,
  obliqueLaw,
  obliqueWarnings,
  suggestAmplifierRange,
} from "../../../calibration/oblique/index.js";

const [titanium, steel] = ["Ti6Al4V", "1045"].map(builtInMaterial);
const ball: Tool = { shape: "ball", diameter: 18, flutes: 1, helix: 30, rake: 15 };
const flat: Tool = { shape: "flat", diameter: 12, flutes: 2, helix: 30, rake: 12 };
const slot: Cut = { rpm: 30_000 / (Math.PI * 18), feed: 0.1, depth: 1 };
const codes = (warnings: { code: string }[]) => warnings.map(({ code }) => code);

describe("oblique cutting coefficients", () => {
  it.each([
    ["Ti6Al4V", 0, 0, 30, 0.05, [1730.9, 599.4, 0]],
    ["Ti6Al4V", 0, 30, 30, 0.05, [1774.9, 558.7, 652.2]],
    ["Ti6Al4V", 12, 30, 30, 0.05, [1510.0, 214.6, 514.9]],
    ["1045", 0, 0, 100, 0.1, [2628.1, 1610.1, 0]],
    ["1045", 15, 30, 30, 0.05, [2680.7, 1590.0, 113.5]],
  ])("of %s at rake %s° and helix %s° match every printed digit", (name, rake, helix, speed, chip, expected) => {
    const { Ktc, Krc, Kac, warnings } = obliqueCoefficients(builtInMaterial(name), { rake, helix, speed, chip });
    expect([Ktc, Krc, Kac]).toEqual(expected.map((value) => expect.closeTo(value, 1)));
    expect(warnings).toEqual([]);
  });

  it("name zero speed at the tip", () => {
    expect(() => obliqueCoefficients(steel, { rake: 0, helix: 0, speed: 0, chip: 0.1 })).toThrow(/speed is zero.*tip/);
  });

  it("hold 1045 at a shear angle of 45° beyond its range, and warn", () => {
    const { shearAngle, warnings } = obliqueCoefficients(steel, { rake: 0, helix: 0, speed: 2000, chip: 0.3 });
    expect(shearAngle).toBeCloseTo(45, 0);
    expect(warnings).toMatchObject([{ code: "outside-cutting-data", message: expect.stringContaining("0.6 m²/min") }]);
  });

  it("name a rake at which the data give no shear plane", () => {
    expect(() => obliqueCoefficients(titanium, { rake: 70, helix: 0, speed: 30, chip: 0.1 })).toThrow(/rake of 70/);
  });

  it("know a material however it is spelled, and name one they do not know", () => {
    expect(["ti-6al-4v", "AISI 1045", "Steel 1045"].map(builtInMaterial)).toEqual([titanium, steel, steel]);
    expect(() => builtInMaterial("brass")).toThrow(/"brass".*Ti6Al4V or 1045/);
  });
});

describe("forces from cutting data", () => {
  it("meet the independent angles and peaks of the 1045 slot", () => {
    const [x, y, z] = predictRevolution(ball, slot, obliqueLaw(steel, ball)).forces;
    const extremes = [
      [x, Math.min(...x), 51, -176],
      [x, Math.max(...x), 143, 122],
      [y, Math.max(...y), 97, 291],
      [z, Math.max(...z), 92, 125],
    ] as const;
    for (const [forces, extreme, angle, force] of extremes) {
      expect(Math.abs(forces.indexOf(extreme) - angle)).toBeLessThanOrEqual(3);
      expect(Math.abs(extreme / force - 1)).toBeLessThan(0.03);
    }
    expect(Math.abs(x.findIndex((force, angle) => angle > 51 && force > 0) - 102)).toBeLessThanOrEqual(3);
  });

  it("are the tabulated coefficients times the chip, plus the edge forces, on a straight flute", () => {
    const tool: Tool = { shape: "flat", diameter: 10, flutes: 1, rake: 0 };
    const [x, y] = predictRevolution(tool, { rpm: 900, feed: 0.05, depth: 2 }, obliqueLaw(titanium, tool)).forces;
    expect(y[90]).toBeCloseTo(2 * (1730.9 * 0.05 + 24), 1);
    expect(x[90]).toBeCloseTo(-2 * (599.4 * 0.05 + 43), 1);
  });

  it("are finite for any cutter", () => {
    const shapes = fc.constantFrom<Partial<Tool>>(
      { shape: "flat" },
      { shape: "ball" },
      { shape: "bull-nose", cornerRadius: 2 },
      { shape: "tapered", leadAngle: 45 },
      { shape: "general", cornerRadius: 1, tipAngle: 10, leadAngle: 80 },
    );
    const edges = fc.record({ helix: fc.integer({ min: -45, max: 60 }), rake: fc.integer({ min: -15, max: 25 }) });
    const rpms = fc.integer({ min: 1, max: 40_000 });
    fc.assert(
      fc.property(shapes, edges, rpms, fc.constantFrom(titanium, steel), (shape, edge, rpm, material) => {
        const tool = { ...flat, ...shape, ...edge };
        const { mean, peak, power } = predictCut(tool, { ...slot, rpm }, obliqueLaw(material, tool));
        return [...mean, ...peak].every(Number.isFinite) && power > 0;
      }),
      { numRuns: 40 },
    );
  });

  it("warn of a tip in the cut, an assumed rake and a cut beyond the data", () => {
    expect(codes(obliqueWarnings(steel, ball, slot))).toEqual(["zero-tip-speed"]);
    expect(obliqueWarnings(steel, ball, { ...slot, tipOverhang: 1 })).toEqual([]);
    expect(obliqueWarnings(steel, ball, { ...slot, width: 7, direction: "up" })).toEqual([]);
    expect(codes(obliqueWarnings(steel, { ...flat, rake: undefined }, slot))).toEqual(["rake-assumed"]);
    expect(codes(obliqueWarnings(titanium, flat, { ...slot, feed: 0.4 }))).toEqual(["outside-cutting-data"]);
  });
});

describe("the edge of a ball", () => {
  it("goes from no helix and the normal rake at the tip to the nominal helix at the equator", () => {
    const edge = coefficientsAlongEdge(steel, ball, { ...slot, depth: 9 });
    expect(edge[0].helix).toBeLessThan(1);
    expect(edge[0].effectiveRake).toBeCloseTo(15, 1);
    expect(edge.at(-1)).toMatchObject({ helix: expect.closeTo(30, 1), effectiveRake: expect.closeTo(26.36, 1) });
    for (const { height, radius } of edge) expect(Math.hypot(9 - height, radius)).toBeCloseTo(9, 2);
  });
});

describe("the suggested amplifier range", () => {
  const law = linearLaw({ Ktc: 2000, Krc: 0, Kac: 0, Kte: 0, Kre: 0, Kae: 0 });
  const straight: Tool = { shape: "flat", diameter: 10, flutes: 2 };

  it("is the next of 1, 2 and 5 above twice the heaviest cut, and never nothing for z", () => {
    const cuts = [0.15, 0.05].map((feed) => ({ ...slot, feed }));
    expect(suggestAmplifierRange(straight, cuts, law)).toEqual({
      peak: [expect.closeTo(150), expect.closeTo(300), expect.closeTo(0)],
      range: [1000, 1000, 200],
    });
  });
});
