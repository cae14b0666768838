import { describe, expect, it } from "vitest";
import { responseAt, rowOf } from "../../../calibration/dynamics/dynamometer/response-table.js";
import { analyseDynamometerTaps, analyseTaps, type TapRecord } from "../../../calibration/index.js";
import { randomFrom } from "../../lab/random.js";
import { mode } from "./check-cases.js";
import { type Tapping, tappedDynamometer, tappedTool } from "./struck-structures.js";

const MODES = [mode(640, 0.045, 30), mode(1180, 0.022, 9), mode(2350, 0.03, 45)];
const hit = (tapping?: Tapping, modes = MODES) => tappedTool(modes, randomFrom(JSON.stringify(tapping)), tapping);
const analyse = (records: TapRecord[], options = {}) => analyseTaps({ records, motion: "acceleration" }, options);
const mapped = (record: TapRecord, change: (value: number) => number) => ({
  ...record,
  responses: [record.responses[0].map(change)],
});
const good = hit();

function expectModes(found: typeof MODES, truth: typeof MODES, share = 0.03) {
  expect(found).toHaveLength(truth.length);
  truth.forEach(({ frequency, damping, stiffness }, m) => {
    expect(Math.abs(found[m].frequency / frequency - 1)).toBeLessThan(share / 10);
    expect(Math.abs(found[m].damping / damping - 1)).toBeLessThan(share);
    expect(Math.abs(found[m].stiffness / stiffness - 1)).toBeLessThan(share);
  });
}

describe("finds the modes unaided", () => {
  it("from several hits in one record, with their coherence and scatter", () => {
    const test = analyse([
      hit({
        blows: [
          [0.01, 200],
          [0.2, 120],
          [0.4, 260],
        ],
        seconds: 0.6,
      }),
    ]);
    expectModes(test.modes, MODES);
    expect(test.hits.map(({ peak }) => Math.round(peak / 10))).toEqual([20, 12, 26]);
    expect(test.response.coherence![test.response.frequencies.findIndex((hertz) => hertz > 1180)]).toBeGreaterThan(
      0.999,
    );
    expect(test.modes[1].scatter!.frequency).toBeLessThan(1);
    expect(test.warnings).toEqual([]);
  });

  it("from one hit, which has no coherence", () => {
    const test = analyse([good]);
    expectModes(test.modes, MODES);
    expect([test.response.coherence, test.modes[0].scatter]).toEqual([null, undefined]);
  });

  it.each<[string, typeof MODES, Tapping]>([
    ["two that overlap", [mode(1000, 0.03, 20), mode(1075, 0.03, 25)], {}],
    ["one that outlasts the record, without the window's damping", [mode(922, 0.011, 1.34)], { seconds: 0.04 }],
    ["under heavy noise", [mode(1500, 0.03, 12)], { noise: 0.008 }],
  ])("%s", (_, modes, tapping) => expectModes(analyse([hit(tapping, modes)]).modes, modes, 0.06));

  it("and takes the sensor's mass out", () => {
    // One gram more on 39.93 g.
    const lowered = Math.sqrt(39.93 / 40.93);
    const record = hit({}, [mode(922 * lowered, 0.011 * lowered, 1.34005)]);
    expect(analyse([record]).modes[0].frequency).toBeCloseTo(910.7, 0);
    expect(analyse([record], { sensorMass: 1 }).modes[0].frequency).toBeCloseTo(922, 0);
  });

  it("but lets the user drop one, or add one that is too faint", () => {
    expect(analyse([good], { drop: [2300] }).modes.map(({ frequency }) => Math.round(frequency / 20))).toEqual([
      32, 59,
    ]);
    const faint = hit({}, [MODES[1], mode(800, 0.02, 1800)]);
    expect(analyse([faint]).modes).toHaveLength(1);
    expect(Math.abs(analyse([faint], { add: [810] }).modes[0].frequency - 800)).toBeLessThan(8);
  });
});

describe("fits the sensor's delay with the modes", () => {
  const blows: Tapping["blows"] = [
    [0.01, 200],
    [0.15, 150],
  ];
  it.each([-3200, -750, -11, 4, 39, 1563, 4400])("of %d µs", (microseconds) => {
    const test = analyse([hit({ delay: microseconds / 1e6, blows, seconds: 0.3 })]);
    expectModes(test.modes, MODES);
    expect([1e6 * test.delay, test.refused, test.warnings]).toEqual([expect.closeTo(microseconds, 0), [], []]);
  });

  it("under the window of a record that ends too soon", () => {
    const modes = [mode(922, 0.011, 1.34)];
    expectModes(analyse([hit({ delay: 0.002, seconds: 0.04 }, modes)]).modes, modes);
  });

  it("and does not mistake half a turn of it for a sign, even in a narrow band", () => {
    const [late, band] = [hit({ delay: 0.5 / 1180 }), [1050, 1300]];
    expectModes(analyse([late], { band }).modes, [MODES[1]], 0.05);
    expect(() => analyse([mapped(late, (value) => -value)], { band })).toThrow(/Flip the sign/);
    expect(() => analyse([late], { flip: true })).toThrow(/do not flip/);
  });

  it.each([-1500, -25, 750, 3000])("and takes %d µs out of a dynamometer's response", (microseconds) => {
    const tapped = (delay: number) =>
      analyseDynamometerTaps(
        [
          [0, -1, 0],
          [-1, 0, 0],
          [0, 0, 1],
        ].map((aim) => tappedDynamometer(aim, randomFrom("late"), { delay, seconds: 0.1 })),
      );
    const { delay, response, along, warnings } = tapped(microseconds / 1e6);
    expect([1e6 * delay!, along, warnings]).toEqual([expect.closeTo(microseconds, 0), ["y", "x", "z"], []]);
    // The formula's values for a force along x at 800 Hz.
    const read = [0, 1, 2].map((channel) => rowOf(800, responseAt(response, channel, 0, 800)));
    expect(read.map(([, gain]) => gain)).toEqual([4.5062, 2.8176, 1.1371].map((gain) => expect.closeTo(gain, 1)));
    expect(read.map(([, , phase]) => phase)).toEqual([-21.33, -31.98, -37.85].map((phase) => expect.closeTo(phase, 0)));
  });
});

it("does not blame the sign where either sign leaves modes that move against the blow", () => {
  const { warnings } = analyse([hit({}, [mode(640, 0.02, -2), mode(1180, 0.03, 30), mode(2350, 0.03, 45)])]);
  expect(warnings.map(({ code }) => code)).toContain("transfer-response");
});

it("doubts a main mode with a damping that no tool has", () => {
  const { warnings } = analyse([hit({ seconds: 1 }, [mode(1500, 0.0008, 20)])]);
  expect(warnings).toContainEqual(expect.objectContaining({ code: "odd-damping" }));
});

const lost = mapped(good, (value) => value);
lost.responses[0][400] = NaN;
const peak = Math.max(...good.responses[0]);

it.each<[string, TapRecord, RegExp]>([
  [
    "double",
    hit({
      blows: [
        [0.01, 200],
        [0.018, 20],
      ],
    }),
    /Double hit.* 10 %.* 8 ms later/,
  ],
  [
    "double",
    hit({
      blows: [
        [0.01, 200],
        [0.01036, 150],
      ],
    }),
    /Double hit/,
  ],
  [
    "double",
    hit({
      blows: [
        [0.01, 60],
        [0.07, 200],
      ],
    }),
    /earlier/,
  ],
  ["clipped", { ...good, hammer: good.hammer.map((force) => Math.min(force, 150)) }, /hammer's signal is clipped/],
  ["clipped", mapped(good, (value) => Math.min(value, 0.7 * peak)), /response is clipped/],
  ["clipped", { ...good, overloads: [[0.01, 0.011]] }, /overload/],
  ["lost-samples", lost, /lost/],
  ["cut-off", hit({ blows: [[-0.0001, 200]] }), /starts within/],
])("refuses a hit that is %s, and fits the rest", (cause, bad, reason) => {
  const options = { band: [900, 1500] };
  const { refused, modes } = analyse([good, bad], options);
  expect(refused).toEqual([expect.objectContaining({ hit: 2, cause, reason: expect.stringMatching(reason) })]);
  expect(modes).toEqual(analyse([good], options).modes);
  expect(() => analyse([bad])).toThrow(reason);
});

it("tells when hits along two directions were averaged", () => {
  const codes = (...hertz: number[]) =>
    analyse(
      hertz.map((each) => tappedTool([mode(each, 0.03, 20)], randomFrom("ways"), { seconds: 0.05 })),
    ).warnings.map(({ code }) => code);
  expect(codes(1480, 1480, 1430)).toContain("hits-disagree");
  expect(codes(1480, 1480, 1475)).toEqual([]);
});

it("accepts a coarse converter's hit, and a hammer that reads negative", () => {
  const coarse = {
    ...mapped(good, (value) => (Math.round((200 * value) / peak) * -peak) / 200),
    hammer: good.hammer.map((force) => -Math.round(force)),
  };
  expectModes(analyse([coarse]).modes, MODES, 0.08);
});

it("names the cause of a response that cannot be a tool's", () => {
  const flipped = mapped(good, (value) => -value);
  expect(() => analyse([flipped])).toThrow(/wrong sign/);
  expectModes(analyse([flipped], { flip: true }).modes, MODES);
  expect(() => analyseTaps({ records: [good], motion: "displacement" })).toThrow(/unit/);
  const random = randomFrom("noise");
  expect(() => analyse([{ ...good, hammer: good.hammer.map(random.normal) }])).toThrow(/no hit/);
  expect(() => analyse([{ ...good, hammer: good.responses[0], responses: [good.hammer] }])).toThrow(/no hit/);
  expect(() => analyse([mapped(good, random.normal)])).toThrow(/No mode stands out/);
  expect(() => analyse([mapped(good, () => 0)])).toThrow(/zero throughout/);
});
