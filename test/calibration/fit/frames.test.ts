// Dynamometers that turn with the tool or lie square to a slope, torque, and what is not milling at all.
import { describe, expect, it } from "vitest";
import {
  analyseStudyRun,
  calibrate,
  type Calibration,
  cutOfRun,
  type ForceSignal,
  parseStudy,
  type Study,
  type Tool,
} from "../../../calibration/index.js";
import { inRotatingAxes } from "../../../app/presentation/torque-views.js";
import { readSignalFile } from "../../../app/formats/reading/signal-file.js";
import { ring } from "../../lab/forces.js";
import { referenceData } from "../../support/reference-data.js";
import { leaningLoop } from "../model/leaning-loop.js";
import { plainLoop } from "../model/plain-loop.js";
import { codesOf, END_MILL, normalNumbers, TRUTH } from "./simulated-study.js";

const [RATE, STEPS, MOUNTING] = [10_000, 720, 37];
const HALF = { rpm: 3000, depth: 2, width: 6, direction: "down" };
const runs = [0.04, 0.08, 0.12].map((feed) => ({ feed }));

/** Air, a cut and air again. `cycle` has Fx, Fy, Fz and the torque by angle, and `mounting` makes the sensor turn. */
function record(cycle: ArrayLike<number>[], seed: number, mounting?: number): Float64Array[] {
  const random = normalNumbers(seed);
  const start = 10 + random();
  const channels = [0, 1, 2, 3].map(() => new Float64Array(RATE));
  for (let i = 0; i < RATE; i++) {
    const turns = start + (49.9 * i) / RATE;
    const place = turns * STEPS;
    const share = Math.max(0, Math.min(1, (Math.min(i, RATE - i) / RATE - 0.2) / 0.05));
    const [x, y, z, torque] = cycle.map((row) => {
      const [before, after] = [row[Math.floor(place) % STEPS], row[Math.ceil(place) % STEPS]];
      return share * (before + (place % 1) * (after - before));
    });
    const angle = mounting === undefined ? 0 : 2 * Math.PI * (turns + mounting / 360);
    const read = [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle), z];
    read.forEach((force, axis) => (channels[axis][i] = force + 5 * (axis - 1) + random()));
    channels[3][i] = torque + 0.02 + 0.005 * random();
  }
  return channels;
}

type Wiring = (channels: Float64Array[]) => Omit<ForceSignal, "rate">;
const withMz: Wiring = ([x, y, z, moment]) => ({ forces: [x, y, z], moment });
const negated = (samples: Float64Array) => samples.map((value) => -value);

function fit(
  changes: object,
  { tool, mounting, wire = withMz }: { tool?: Tool; mounting?: number; wire?: Wiring },
  unchecked = false,
) {
  const study = parseStudy({ tool: END_MILL, cut: HALF, runs, ...changes });
  const analyses = study.runs.map((_, i) => {
    const cycle = plainLoop(tool ?? study.tool, cutOfRun(study, i), TRUTH, { angles: STEPS, slices: 60, phase: 0.01 });
    return analyseStudyRun(study, i, { rate: RATE, ...wire(record(cycle, i + 1, mounting)) });
  });
  return calibrate(study, analyses, { unchecked });
}

const errorOf = ({ coefficients }: Pick<Calibration, "coefficients">) =>
  Math.max(...(["Ktc", "Krc", "Kac"] as const).map((name) => Math.abs(coefficients[name]! - TRUTH[name]) / TRUTH.Ktc));

describe("a rotating dynamometer", () => {
  const [frame, turning] = ["rotating", { mounting: MOUNTING }];

  it("gives its mounting angle, the coefficients, the torque's errors and its own readings back", () => {
    const result = fit({ frame }, turning);
    expect([result.verdict.level, codesOf(result)]).toEqual(["good", ["mounting"]]);
    expect(result.mounting).toBeCloseTo(MOUNTING, 0);
    expect(Math.max(errorOf(result), errorOf(result.refined!))).toBeLessThan(0.01);
    const { torque, nrmse } = result.runs[1];
    expect(Math.max(Math.abs(torque!.meanError!) / 100, torque!.nrmse!, ...nrmse.map(Number))).toBeLessThan(0.02);
    // A tooth's tangential force lies along the x of a sensor that is mounted at 0°.
    const [x, y] = inRotatingAxes(result.runs[1], 0).revolution!.axes.map((axis) => axis!.measured[100]);
    expect([x < -100, y < 0, y > x]).toEqual([true, true, true]);
  });

  it.each<[string, object, Wiring?]>([
    ["one flute", { tool: { ...END_MILL, flutes: 1 } }],
    ["a slot whose force is steady", { tool: { ...END_MILL, flutes: 4 }, cut: { rpm: 3000, depth: 2 } }],
    ["a ball", { tool: { ...END_MILL, shape: "ball" }, cut: { rpm: 3000, depth: 2 } }],
    ["one run by waveform", { runs: [runs[1]], fit: { method: "waveform" } }],
    ["mirrored channels", { axes: "x,-y,-z" }, ([x, y, z, m]) => withMz([x, negated(y), negated(z), negated(m)])],
    ["a stated angle and no torque", { mounting: MOUNTING }, ([x, y, z]) => ({ forces: [x, y, z] })],
  ])("is fitted with %s", (_, changes, wire) => {
    expect(errorOf(fit({ frame, ...changes }, { ...turning, wire }, true))).toBeLessThan(0.015);
  });

  it("finds a runout, and a resonance in its own axes, without blaming the study", () => {
    const wire: Wiring = (channels) => {
      for (const channel of channels.slice(0, 2)) ring(channel, RATE, 900, 0.06);
      return withMz(channels);
    };
    const result = fit({ frame }, { ...turning, wire, tool: { ...END_MILL, runout: { offsets: [0.008, 0] } } });
    expect(result.refined!.allowsFor).toEqual(expect.arrayContaining(["ringing", "runout"]));
    expect([errorOf(result.refined!) < 0.02, result.verdict.level === "unusable"]).toEqual([true, false]);
  });

  it("is unusable with a torque of the wrong scale", () => {
    const wire: Wiring = ([x, y, z, m]) => withMz([x, y, z, m.map((torque) => 1.4 * torque)]);
    const { verdict, warnings } = fit({ frame }, { ...turning, wire });
    expect([verdict.level, warnings[0].code]).toEqual(["unusable", "torque"]);
  });

  it("has its flutes counted, and its frame named first", () => {
    const rig = { ...turning, tool: { ...END_MILL, flutes: 3 } };
    expect(fit({ frame }, rig).warnings[0]).toMatchObject({ code: "flutes", proposal: { tool: { flutes: 3 } } });
    expect(fit({}, rig).warnings[0]).toMatchObject({ code: "frame", proposal: { frame } });
  });

  it("says what it lacks", () => {
    const only = (count: number) => ({
      ...turning,
      wire: ((all) => ({ forces: [all[0], count > 1 ? all[1] : null, all[2]] })) as Wiring,
    });
    expect(() => fit({ frame }, only(2))).toThrow(/Without its torque.*mounting/);
    expect(() => fit({ frame }, only(1))).toThrow(/needs both x and y/);
  });

  it.each([2, 3])("with %i flutes has swapped channels named", (flutes) => {
    const swapped: Wiring = ([x, y, z, m]) => withMz([y, x, z, m]);
    const { warnings } = fit({ frame, tool: { ...END_MILL, flutes } }, { ...turning, wire: swapped });
    expect(warnings[0]).toMatchObject({ code: "axes", proposal: { axes: "y,x,z" } });
  });

  it.each([1, 2, 4])("with %i flutes is recognised where it is typed as fixed, and the reverse", (flutes) => {
    const tool = { ...END_MILL, flutes };
    expect(fit({ tool }, turning).warnings).toMatchObject([{ code: "frame", proposal: { frame } }]);
    expect(fit({ tool, frame }, {}).warnings[0]).toMatchObject({ code: "frame", proposal: { frame: "spindle" } });
  });
});

describe("torque beside a fixed dynamometer", () => {
  const scaled =
    (gain: number): Wiring =>
    ([x, y, z, m]) => ({ forces: [x, y, z], torque: m.map((value) => gain * value) });

  it("is compared, and a wrong scale is named without moving the coefficients", () => {
    const right = fit({}, { wire: scaled(1) });
    expect([right.verdict.level, Math.abs(right.runs[0].torque!.meanError!) < 1]).toEqual(["good", true]);
    const wrong = fit({}, { wire: scaled(1.25) });
    expect(wrong.warnings).toMatchObject([{ code: "torque", message: expect.stringContaining("1.25 times") }]);
    expect(errorOf(wrong.refined!)).toBeLessThan(0.01);
  });

  it("is not taken from the table's own Mz", () => {
    expect(fit({}, {}, true).runs[0].torque).toBeUndefined();
  });
});

describe("a dynamometer that is square to the surface", () => {
  const tool: Tool = { shape: "ball", diameter: 10, flutes: 2, helix: 30 };
  const [upright, lean] = [
    { rpm: 3000, depth: 1 },
    { lead: 12, tilt: -18 },
  ];
  const signals = runs.map(({ feed }, i): ForceSignal => {
    const [x, y, z] = record(leaningLoop(tool, { ...upright, ...lean, feed }, TRUTH, STEPS, 100), i + 1);
    return { rate: RATE, forces: [x, y, z] };
  });
  const fitted = (changes: Partial<Study>) => {
    const study = parseStudy({ tool, runs, ...changes });
    return calibrate(
      study,
      signals.map((signal, i) => analyseStudyRun(study, i, signal)),
    );
  };

  it("gives the coefficients of a leaning ball", () => {
    const result = fitted({ frame: "surface", cut: { ...upright, ...lean } });
    expect([result.verdict.level, errorOf(result) < 0.01]).toEqual(["good", true]);
  });

  it("has the lean and the frame proposed where they were left out", () => {
    const [{ code, proposal }] = fitted({ cut: upright }).warnings;
    expect([code, proposal]).toMatchObject(["lean", { frame: "surface", cuts: runs.map(() => lean) }]);
  });
});

describe("turning and drilling", () => {
  const expectNoFlutes = (study: Study, signals: ForceSignal[]) => {
    const analyses = signals.map((signal, i) => analyseStudyRun(study, i, signal));
    const { warnings, verdict } = calibrate(study, analyses);
    expect([warnings[0].code, verdict.level === "good"]).toEqual(["not-milling", false]);
    expect(JSON.stringify([warnings, analyses.map((each) => each.warnings)])).not.toMatch(/flute/i);
  };

  it.each<[string, number[], number[]]>([
    ["turning in a chuck with three jaws", [-120, 300, -90], [0, 0.02, 0, 0.04]],
    ["drilling", [4, -3, 700], [0, 0.03, 0.02]],
  ])("%s gets no advice about flutes", (_, force, ripples) => {
    const signals = runs.map(({ feed }, i): ForceSignal => {
      const ripple = (step: number, axis: number) =>
        ripples.reduce((sum, size, k) => sum + size * Math.cos((2 * Math.PI * k * step) / STEPS + axis), 0);
      const cycle = [...force, 0].map((mean, axis) =>
        Array.from(
          { length: STEPS },
          (_, step) => (0.3 + 7 * feed) * (mean + Math.hypot(...force) * ripple(step, axis)),
        ),
      );
      const [x, y, z] = record(cycle, i + 1);
      return { rate: RATE, forces: [x, y, z] };
    });
    expectNoFlutes(parseStudy({ tool: END_MILL, cut: { rpm: 3000, depth: 2 }, runs }), signals);
  });

  it.for([1058, 500])("a real turning cut gets none, typed as %i rpm", (rpm, context) => {
    const path = referenceData(context, "formats/lvm/turning-air-cut-air.lvm");
    const study = parseStudy({ tool: END_MILL, fit: { method: "waveform" }, runs: [{ rpm, feed: 0.1, depth: 1 }] });
    expectNoFlutes(study, [readSignalFile(path, { scale: 1 }).signal]);
  });
});
