import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  cutterOutline,
  engagementAngles,
  kienzleLaw,
  linearLaw,
  predictCut,
  predictMean,
  predictRevolution,
  type Cut,
  type EdgeElement,
  type Tool,
} from "../../../calibration/index.js";
import { plainLoop, worstError } from "./plain-loop.js";

const coefficients = { Ktc: 800, Krc: 250, Kac: 150, Kte: 25, Kre: 30, Kae: 5 };
const law = linearLaw(coefficients);
const slot: Cut = { rpm: 3000, feed: 0.1, depth: 4 };
const flat: Tool = { shape: "flat", diameter: 12, flutes: 4, helix: 30 };
const ball: Tool = { ...flat, shape: "ball", flutes: 2 };
const bullNose: Tool = { ...flat, shape: "bull-nose", cornerRadius: 2, flutes: 3 };
const tapered: Tool = { shape: "tapered", diameter: 12, leadAngle: 45, flutes: 2 };
const up: Cut = { ...slot, width: 3, direction: "up" };
const down: Cut = { ...up, direction: "down" };

describe("against values from an independent integration", () => {
  it.each([
    ["a flat slot", flat, slot, [-252.79, 447.32, -116.39], [-244.7, 485.1, -123.3]],
    ["flat up milling", flat, up, [-189.28, 4.36, -32.43], [-287, 117, -52]],
    ["flat down milling", flat, down, [73.78, 184.42, -32.43], [124, 313, -55]],
    ["a ball slot", ball, slot, [-148.78, 277.55, 165.89], [-438.0, 226.9, 172.2]],
    ["ball down milling", ball, down, [28.93, 58.21, 15.18], [0, 0, 0]],
    ["a bull-nose slot", bullNose, slot, [-202.34, 362.75, 32.73], [-295.4, 314.1, 7.2]],
    ["a tapered slot", tapered, slot, [-145.7, 250.03, 118.01], [-402.1, 288.5, 125.6]],
  ])("%s has its means within 0.2 percent and its forces at 65° within 1.5", (_, tool, cut, means, instants) => {
    const { force } = predictMean(tool, cut, law);
    const { forces } = predictRevolution(tool, cut, law);
    for (const axis of [0, 1, 2]) {
      expect(Math.abs(force[axis] - means[axis])).toBeLessThanOrEqual(0.002 * Math.abs(means[axis]));
      expect(Math.abs(forces[axis][65] - instants[axis])).toBeLessThanOrEqual(0.015 * Math.abs(instants[axis]));
    }
  });
});

describe("against a plain loop over angles, flutes and slices", () => {
  const offCentre = { eccentricity: 0.02, angle: 70, offsets: [0, 0.01, -0.015, 0.005] };
  it.each<[string, Tool, Cut]>([
    ["unequal pitch", { ...flat, pitch: [80, 100, 85, 95] }, up],
    ["runout that idles a flute", { ...flat, runout: offCentre }, { ...slot, feed: 0.02 }],
    ["runout with unequal pitch", { ...flat, pitch: [80, 100, 85, 95], runout: offCentre }, down],
    ["a left-hand helix", { ...flat, helix: -40 }, down],
    ["a helix that wraps past a full turn", { ...flat, helix: 60 }, { ...up, depth: 30 }],
    ["a ball cutting above its equator", ball, { ...up, width: 8, depth: 9 }],
    ["a bull-nose whose tip hangs below the work", bullNose, { ...down, depth: 2, tipOverhang: 1 }],
    ["a narrow cut with a taper", { ...tapered, helix: 20 }, down],
  ])("agrees on forces, torque and means with %s", (_, tool, cut) => {
    const truth = plainLoop(tool, cut, coefficients, { slices: 500, phase: 0.3 });
    const { forces, torque } = predictRevolution(tool, cut, law, { phase: 0.3 });
    expect(worstError(forces, truth)).toBeLessThan(0.015);
    expect(worstError([torque], [truth[3]])).toBeLessThan(0.01);
    const means = truth.slice(0, 3).map((values) => values.reduce((sum, value) => sum + value) / 360);
    expect(worstError([predictMean(tool, cut, law).force], [means])).toBeLessThan(0.003);
  });
});

describe("conventions", () => {
  it("lowers the edge coefficients by cos i on a cylinder when the true helical edge is used", () => {
    const cos = Math.cos(Math.PI / 6);
    const lowered = { ...coefficients, Kte: 25 * cos, Kre: 30 * cos, Kae: 5 * cos };
    const { forces } = predictRevolution(flat, up, linearLaw(lowered, { edgeLength: "helical" }));
    expect(worstError(forces, predictRevolution(flat, up, law).forces)).toBeLessThan(1e-12);
  });

  it("measures a ball's helical edge along the curve in space", () => {
    const point = (kappa: number) => {
      const z = 6 * (1 - Math.cos(kappa));
      const lag = (z * Math.tan(Math.PI / 6)) / 6;
      return [6 * Math.sin(kappa) * Math.cos(lag), 6 * Math.sin(kappa) * Math.sin(lag), z];
    };
    let moment = 0;
    for (let i = 0; i < 1000; i++) {
      const [a, b] = [point((i * Math.PI) / 2000), point(((i + 1) * Math.PI) / 2000)];
      moment += Math.hypot(...a.map((value, j) => value - b[j])) * 6 * Math.sin(((i + 0.5) * Math.PI) / 2000);
    }
    const rubbing = linearLaw({ Ktc: 0, Krc: 0, Kac: 0, Kte: 1000, Kre: 0, Kae: 0 }, { edgeLength: "helical" });
    expect(predictMean(ball, { ...slot, depth: 6 }, rubbing).torque / moment).toBeCloseTo(1, 3);
  });

  it("gives Fz = +Fa on a flat cutter under the textbook sign", () => {
    const { force } = predictMean(flat, slot, linearLaw(coefficients, { axialSign: "textbook" }));
    expect(force.map(Math.round)).toEqual([-253, 447, 116]);
  });
});

describe("a predicted cut", () => {
  it("has the torque and power that the removed metal and the rubbing edge need", () => {
    const { torque, power } = predictCut(flat, slot, law);
    const cutting = (800 * 12 * 4 * 0.1 * 4 * 3000) / 60_000;
    const rubbing = 25 * 4 * 2 * ((Math.PI * 0.012 * 3000) / 60);
    expect(power).toBeCloseTo(cutting + rubbing, 6);
    expect(torque).toBeCloseTo(power / (100 * Math.PI), 9);
  });

  it("finds the peak of a straight flute's narrow cut between whole degrees", () => {
    const exit = Math.acos(1 - 0.05 / 6);
    const { peakTorque } = predictCut({ ...flat, helix: 0 }, { ...up, width: 0.05 }, law);
    expect(peakTorque / (0.006 * 4 * (80 * Math.sin(exit) + 25))).toBeCloseTo(1, 1.8);
  });

  it("follows Kienzle's law, whose mean in a slot has a closed form", () => {
    const power = kienzleLaw({ kc11: 1500, mc: 0.5, kr11: 0, mr: 0, ka11: 0, ma: 0 });
    // ∫ sin^1.5 φ dφ from 0 to π is √π·Γ(5/4)/Γ(7/4).
    const expected = (4 / (2 * Math.PI)) * 4 * 1500 * Math.sqrt(0.1) * 1.748038;
    expect(predictMean(flat, slot, power).force[1] / expected).toBeCloseTo(1, 4);
  });

  it("tells a law each element's radius, κ, helix and speed", () => {
    const seen: EdgeElement[] = [];
    predictMean(ball, slot, { edge: [0, 0, 0], cutting: (element) => (seen.push(element), [1, 0, 0]) });
    expect(seen.length).toBeGreaterThan(10);
    for (const { radius, kappa, helix, speed } of seen) {
      expect(radius).toBeCloseTo(6 * Math.sin((kappa * Math.PI) / 180), 9);
      expect(Math.tan((helix * Math.PI) / 180)).toBeCloseTo((radius / 6) * Math.tan(Math.PI / 6), 9);
      expect(speed).toBeCloseTo(6 * Math.PI * radius, 9);
    }
  });

  it("removes the same metal however the pitch and the runout share it out", () => {
    const cutting = linearLaw({ ...coefficients, Kte: 0, Kre: 0, Kae: 0 });
    const even = predictMean(flat, slot, cutting).torque;
    const offsets = fc.array(fc.double({ min: -0.2, max: 0.2, noNaN: true }), { minLength: 4, maxLength: 4 });
    fc.assert(
      fc.property(offsets, fc.integer({ min: 40, max: 140 }), (offsets, gap) => {
        const tool = { ...flat, pitch: [gap, 180 - gap, 70, 110], runout: { offsets } };
        expect(predictMean(tool, slot, cutting).torque / even).toBeCloseTo(1, 2);
      }),
    );
  });
});

describe("the general profile", () => {
  const general: Tool = { ...flat, shape: "general" };

  it.each<[Tool, Partial<Tool>]>([
    [flat, {}],
    [ball, { cornerRadius: 6, cornerCentreRadial: 0, cornerCentreAxial: 6 }],
    [bullNose, { cornerRadius: 2, cornerCentreRadial: 4, cornerCentreAxial: 2 }],
    [tapered, { leadAngle: 45 }],
  ])("reproduces the preset $shape", (preset, parameters) => {
    const { forces } = predictRevolution({ ...preset, shape: "general", ...parameters }, down, law);
    expect(worstError(forces, predictRevolution(preset, down, law).forces)).toBeLessThan(1e-9);
  });

  it("cuts with a pointed end as a taper from the axis does", () => {
    const pointed = predictMean({ ...general, helix: 0, tipAngle: 45 }, slot, law).force;
    expect(worstError([pointed], [[-2 * 145.7, 2 * 250.03, 2 * 118.01]])).toBeLessThan(1e-4);
  });

  it("draws a cone, an arc and a cone that join, also where the arc is not tangent", () => {
    const tool = {
      ...general,
      tipAngle: 10,
      leadAngle: 80,
      cornerRadius: 3,
      cornerCentreRadial: 3.5,
      cornerCentreAxial: 3.4,
    };
    const outline = cutterOutline(tool, 10);
    const [slope, corner] = [Math.tan(Math.PI / 18), 6 * Math.tan(Math.PI / 18)];
    const onEnd = ([r, z]: number[]) => Math.abs(z - r * slope) < 1e-9;
    const onSide = ([r, z]: number[]) => Math.abs(r - 6 - (z - corner) * slope) < 1e-9;
    const arc = outline.filter(([r, z]) => Math.abs(Math.hypot(r - 3.5, z - 3.4) - 3) < 1e-9);
    expect(outline.every((point) => onEnd(point) || onSide(point) || arc.includes(point))).toBe(true);
    expect([onEnd(arc[0]), onSide(arc.at(-1)!), outline.at(-1)![1]]).toEqual([true, true, 10]);
  });

  it("gives the entry and exit of the widest part in the cut", () => {
    expect(engagementAngles(flat, down).entryAngle).toBeCloseTo(120, 9);
    expect(engagementAngles(tapered, { ...up, width: 10 })).toEqual({
      entryAngle: 0,
      exitAngle: expect.closeTo(90, 9),
    });
  });
});
