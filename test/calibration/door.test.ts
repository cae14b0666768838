import { describe, expect, it } from "vitest";
import * as library from "../../calibration/index.js";
import { predictMean as plainMean } from "../../calibration/model/forces.js";
import { randomFrom } from "../lab/random.js";
import { tappedTool } from "./dynamics/struck-structures.js";
import { END_MILL as tool, simulatedStudy, TRUTH } from "./fit/simulated-study.js";

const { InputError, linearLaw, predictMean } = library;
const cut = { rpm: 3000, feed: 0.1, depth: 3 };
const law = linearLaw(TRUTH);
const { study, signals, analyses } = simulatedStudy({ runs: [{ feed: 0.05 }, { feed: 0.1 }, { feed: 0.15 }] });
const [signal] = signals;
const [x, y, z] = signal.forces;
const result = library.calibrate(study, analyses);
const steel = library.builtInMaterial("1045");
const mapping = library.parseAxes("y,x,-z");
const floor = { feed: 0.004, edgeRadius: 0.003, clearance: 10, minChip: 0.3 };
const contact = { diameter: 12, cornerRadius: 2, tilt: 10 };
const test = { rake: 5, speed: 60, uncutChip: 0.1, width: 3, mainForce: 600, thrustForce: 250, chipThickness: 0.2 };
const toolTip = { x: [{ frequency: 900, damping: 0.03, stiffness: 20 }] };
const tap = tappedTool(toolTip.x, randomFrom("tap"));
const { flutes: _flutes, ...toothless } = tool;
const { rpm: _rpm, ...untimed } = cut;

/** A faulty argument's place and value, and what the error must name. */
type Fault = [place: number, value: unknown, named: string];
const toolAt = (at: number): Fault[] => [
  [at, { ...tool, shape: "ball-end" }, "shape"],
  [at, { ...tool, diameter: NaN }, "diameter"],
  [at, { ...tool, shape: "bull-nose" }, "cornerRadius"],
];
const flutesAt = (at: number): Fault[] => [
  ...toolAt(at),
  [at, { ...toothless, teeth: 2 }, "teeth"],
  [at, { ...tool, helix: undefined, helixAngle: 30 }, "helixAngle"],
  [at, { ...tool, pitch: [180] }, "pitch"],
  [at, { ...tool, runout: { eccentricty: 0.01 } }, "eccentricty"],
];
const cutAt = (at: number): Fault[] => [
  [at, { ...cut, depth: -1 }, "depth"],
  [at, { ...cut, ae: 3 }, "ae"],
  [at, { ...cut, widht: 3 }, "widht"],
  [at, { ...cut, width: 3, direction: "climb" }, "direction"],
];
const lawAt2: Fault[] = [
  [2, TRUTH, "law.cutting"],
  [2, { ...law, edge: [1, 2] }, "law.edge"],
  [2, { ...law, cutting: () => () => [1, NaN, 1] }, "law.cutting"],
];
const force: Fault[] = [
  ...flutesAt(0),
  ...cutAt(1),
  ...lawAt2,
  [1, { ...cut, width: 3 }, "direction"],
  [1, { ...cut, feed: 600 }, "feed"],
];
const signalAt = (at: number): Fault[] => [
  [at, { rate: 1e4 }, "forces"],
  [at, { ...signal, rate: NaN }, "rate"],
  [at, { rate: 1e4, x: ["1"] }, "signal.x"],
  [at, { rate: 1e4, x, y, fz: z }, "fz"],
  [at, { ...signal, tach: [0, 1] }, "tach"],
];
const studyFaults: Fault[] = [
  [0, { ...study, tool: { ...tool, shape: "ball-end" } }, "tool.shape"],
  [0, { ...study, axis: "y,x,z" }, "axis"],
  [0, { ...study, fit: { method: "means" } }, "fit.method"],
  [0, { ...study, runs: [{ feed: 0.1, radialDepth: 2 }] }, "runs[0].radialDepth"],
];

/** For each function: arguments that it takes, and faults that it must name. */
const ROWS: Record<string, [good: unknown[], ...faults: Fault[]]> = {
  amplitudeSpectrum: [
    [x, 1e4],
    [0, "123", "samples"],
    [1, 0, "rate"],
    [2, 0.5, "longestSegment"],
  ],
  analyseRun: [
    [signal, { rpm: 3000, flutes: 2 }],
    ...signalAt(0),
    [1, { rpm: 3000, teeth: 2 }, "teeth"],
    [1, { rpm: 3000, flutes: 2, window: [0] }, "window"],
  ],
  analyseStudyRun: [[study, 0, signal], ...studyFaults, [1, 3, "index"], ...signalAt(2)],
  applyAxes: [
    [mapping, [1, 2, null]],
    [0, "y,x,z", "mapping"],
    [1, [1, 2], "measured"],
  ],
  applyFilter: [
    [x, 1e4, { kind: "low-pass", cutoff: 500 }],
    [2, { kind: "lowpass", cutoff: 500 }, "kind"],
    [2, { kind: "moving-average" }, "seconds"],
  ],
  builtInMaterial: [["1045"], [0, 1045, "name"]],
  calibrate: [
    [study, analyses],
    ...studyFaults,
    [1, signals, "analyses[0].mean"],
    [1, [...analyses, ...analyses], "analyses"],
  ],
  calibratedLaw: [[result], [0, result.coefficients, "model"]],
  checkCut: [[tool, cut], ...toolAt(0), ...cutAt(1)],
  coefficientsAlongEdge: [[steel, tool, cut], [0, "1045", "material"], ...flutesAt(1), ...cutAt(2)],
  compareRun: [
    [tool, cut, law, analyses[0]],
    ...force,
    [3, [1, NaN, 2], "data[1]"],
    [4, { axis: "y,x" }, "axis"],
    [4, { ringing: { source: "fitted" } }, "ringing"],
  ],
  cutOfRun: [[study, 0], ...studyFaults, [1, 0.5, "index"]],
  cutterOutline: [[toothless], ...toolAt(0), [1, NaN, "height"]],
  engagedRadius: [[tool, { depth: 3 }], ...toolAt(0), [1, { ap: 3 }, "depth"]],
  engagementAngles: [[tool, { depth: 3, width: 2, direction: "up" }], ...toolAt(0), ...cutAt(1)],
  fitOwnLaw: [
    [study, analyses, { start: TRUTH, law: linearLaw }],
    ...studyFaults,
    [2, { start: {}, law: linearLaw }, "own.start"],
    [2, { start: TRUTH, law }, "own.law"],
  ],
  validate: [
    [study, analyses, [{ name: "A", law }]],
    ...studyFaults,
    [2, [{ name: "A", law: TRUTH }], "models[0].law"],
    [2, [{ name: "A", curve: {} }], "curves"],
    [2, [{ name: "A", curves: [{ x }] }], "needs an angle"],
  ],
  findCuts: [[signal], ...signalAt(0), [1, -1, "nominalRpm"]],
  floorRoughness: [[floor], [0, { ...floor, feed: NaN }, "feed"]],
  formatAxes: [[mapping], [0, [mapping[0], mapping[0], mapping[2]], "mapping"]],
  kienzleLaw: [[{ kc11: 1500, mc: 0.3, kr11: 400, mr: 0.5, ka11: null, ma: null }], [0, TRUTH, "kc11"]],
  largestStepover: [[{ ...contact, height: 0.01 }], [0, contact, "height"]],
  linearLaw: [
    [TRUTH],
    [0, { ...TRUTH, Ktc: null }, "Ktc"],
    [1, { axialSign: "book" }, "axialSign"],
    [1, { edgelength: "helical" }, "edgelength"],
  ],
  obliqueCoefficients: [
    [steel, { rake: 5, helix: 30, speed: 90, chip: 0.1 }],
    [0, { name: "mine" }, "shearZone"],
  ],
  obliqueLaw: [[steel, tool], ...flutesAt(1), [1, { ...tool, rakeAngle: 10 }, "rakeAngle"]],
  obliqueWarnings: [[steel, tool, cut], ...flutesAt(1), ...cutAt(2), [2, untimed, "rpm"]],
  outOfRange: [[result.range, tool, cut], [0, result, "range.feed"], ...toolAt(1), ...cutAt(2), [2, untimed, "rpm"]],
  parseAxes: [[], [0, ["y", "x"], "axes"]],
  parseStudy: [[study], ...studyFaults],
  predictCut: [[tool, cut, law], ...force, [1, untimed, "rpm"]],
  predictMean: [
    [tool, untimed, law],
    ...force,
    [1, { ...cut, feed: 0 }, "feed"],
    [2, library.obliqueLaw(steel, tool), "rpm"],
  ],
  predictRevolution: [
    [tool, { ...cut, feed: 0.1 }, law],
    ...force,
    [3, { angles: 0 }, "angles"],
    [3, { angle: 90 }, "angle"],
    [3, 90, "options"],
  ],
  predictWithBands: [
    [result, tool, cut],
    [0, { model: { solution: result.model.solution } }, "blindSpots"],
    ...flutesAt(1),
    ...cutAt(2),
  ],
  analyseTaps: [
    [{ records: [tap], motion: "acceleration" }, { band: [500, 1500] }],
    [0, { records: [tap] }, "motion"],
    [1, { band: [1500, 500] }, "band"],
  ],
  analyseDynamometerTaps: [
    [[{ ...tap, responses: [tap.hammer] }], { axes: [0] }],
    [1, { axes: [0, 1] }, "responses"],
  ],
  compensateForces: [
    [
      signal,
      {
        x: [
          [10, 1, 0],
          [900, 2, -10],
        ],
      },
    ],
    [1, { x: [[10, 1, 0]] }, "response.x"],
    ...signalAt(0),
  ],
  stabilityLobes: [
    [{ tool, toolTip }, law, [9000], { method: "zero-order" }],
    [0, { tool, toolTip: { x: [{ ...toolTip.x[0], damping: 3 }] } }, "for 3 % write 0.03"],
    [0, { tool, toolTip, cut: { ae: 3 } }, "ae"],
    [1, TRUTH, "cutting"],
    [2, [0], "speeds"],
  ],
  cutStability: [[tool, cut, result, toolTip], ...flutesAt(0), [3, {}, "rigid"]],
  principalAxis: [
    [{ ...contact, layout: "head-head", normal: [0, 0, 1], direction: [1, 0, 0] }],
    [0, contact, "normal"],
  ],
  reduceOrthogonalTests: [
    [{ name: "mine", tests: [test] }],
    [0, { name: "mine", tests: [{ ...test, width: NaN }] }, "width"],
  ],
  roughnessSweep: [
    [floor, "feed", [0.004]],
    [1, "speed", "over"],
    [2, [NaN], "values"],
  ],
  scallop: [[{ ...contact, stepover: 1, feed: 0.1 }], [0, contact, "stepover"]],
  wallErrors: [[tool, cut, law, { y: [{ frequency: 900, damping: 0.03, stiffness: 20 }] }], ...flutesAt(0)],
  suggestAmplifierRange: [
    [tool, [cut], law],
    ...flutesAt(0),
    [1, cut, "cuts"],
    [1, [cut, { ...cut, width: 2 }], "cuts[1].direction"],
    ...lawAt2,
  ],
  toothFriction: [[{ feed: 0.1, chipThickness: 0.2, friction: 0.3, peakShear: 100 }], [0, { feed: 0.1 }, "friction"]],
  toothPaths: [[{ diameter: 12, flutes: 2, feed: 0.1 }], [0, { diameter: 12, teeth: 2, feed: 0.1 }, "teeth"]],
};

const exported = library as unknown as Record<string, (...input: unknown[]) => unknown>;

it("has a row for every exported function", () => {
  const functions = Object.keys(exported).filter(
    (name) => typeof exported[name] === "function" && name !== "InputError",
  );
  expect(Object.keys(ROWS).sort()).toEqual(functions.sort());
});

it.each(Object.entries(ROWS))("%s checks its input", (name, [good, ...faults]) => {
  expect(exported[name].name).toBe(name);
  expect(exported[name](...good)).toBeDefined();
  const junk = good.flatMap((_, place) => [true, NaN, () => 0].map((value): Fault => [place, value, "is not valid"]));
  const absent = good.length > 0 ? [undefined, null].map((value): Fault => [0, value, "is not valid"]) : [];
  for (const [place, value, named] of [...faults, ...junk, ...absent]) {
    const call = () => exported[name](...Object.assign([...good], { [place]: value }));
    expect(call, `argument ${place}, ${named}`).toThrow(InputError);
    expect(call).toThrow(named);
  }
});

describe("input that has one meaning", () => {
  const expected = plainMean(tool, cut, law);
  class OwnLaw {
    #cutting = [TRUTH.Ktc, TRUTH.Krc, TRUTH.Kac];
    edge = [TRUTH.Kte, TRUTH.Kre, TRUTH.Kae];
    cutting() {
      return this.#cutting;
    }
  }

  it.each<[string, unknown, unknown, unknown]>([
    [
      "extra keys",
      { ...tool, name: "T1", make: "Acme", teeth: 2, rakeAngle: 5 },
      { ...cut, ...study.runs[1], rate: 1e4, role: "fit" },
      law,
    ],
    [
      "undefined and null",
      { ...tool, pitch: null, runout: null, rake: undefined },
      { ...cut, width: null, ae: undefined },
      law,
    ],
    [
      "defaults written out",
      { ...tool, tipAngle: 0, edgeRadius: 0, fluteLength: Infinity },
      { ...cut, width: 20 },
      law,
    ],
    ["typed arrays", { ...tool, pitch: Float32Array.of(180, 180) }, cut, { ...law, edge: Float64Array.from(law.edge) }],
    ["a law of one's own class", tool, { ...untimed, tipOverhang: null }, new OwnLaw()],
    ["laws made by map", tool, cut, [TRUTH].map(linearLaw as never)[0]],
  ])("works with %s", (_, ...input) => expect(exported.predictMean(...input)).toEqual(expected));

  it("gives no force at no depth, and no revolution at no feed", () => {
    expect(predictMean(tool, { ...cut, depth: 0 }, law).force).toEqual([0, 0, 0]);
    expect(library.predictRevolution(tool, { ...cut, feed: 0 }, law).torque).toEqual(new Float64Array(360));
  });

  it("takes a calibration that went through JSON", () => {
    const stored = JSON.parse(JSON.stringify(result));
    expect(library.predictWithBands(stored, tool, cut)).toEqual(library.predictWithBands(result, tool, cut));
  });

  it("takes a recording with a key for each axis, and passes its warnings on", () => {
    const warnings = [{ code: "gaps" as const, message: "A row was damaged." }];
    const recording = { rate: signal.rate, x, y: [...y!], z, tach: null, warnings };
    expect(library.analyseStudyRun(study, 0, recording)).toEqual({
      ...analyses[0],
      zeroedBefore: undefined,
      warnings: [...warnings, ...analyses[0].warnings],
    });
    expect(library.analyseRun({ ...recording, z: undefined }, { rpm: 3000, flutes: 2 }).mean[2]).toBeNull();
    expect(library.findCuts(recording, 3000)).toEqual(library.findCuts(signal, 3000));
  });
});
