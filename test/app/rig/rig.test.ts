import { describe, expect, it } from "vitest";
import { fullScaleOf, KISTLER_5015, limitsOf, rigSchema, runSetupOf } from "../../../app/rig/rig.js";
import { parseInput } from "../../../calibration/parse-input.js";
import { EIGHT_CHANNELS } from "../../../calibration/rig/signals.js";
import { applyScaling } from "../../../native-bridge/store/scaling.js";

const inputs = (signals: readonly string[], scale = 100) => signals.map((signal) => ({ signal, scale }));
const base = {
  name: "Lab",
  port: "COM3",
  device: { driver: "text", rate: 1000 },
  converter: { readings: "volts", range: 10 },
  inputs: inputs(["x", "y", "z"]),
};
const rigWith = (change: object) => parseInput(rigSchema, { ...base, ...change }, "The rig");

function read(change: object, raw: number[]) {
  const { channels, scaling } = runSetupOf(rigWith(change));
  const values = applyScaling(
    scaling,
    raw.map((reading) => Float64Array.of(reading)),
  );
  return Object.fromEntries(channels.map(({ name }, i) => [name, Number(values[i][0].toFixed(6))]));
}

describe("a rig's channels", () => {
  it.each([
    ["signed", [1024, -2048, 0], { Fx: 250, Fy: -500, Fz: 0 }, [-2048, 2047]],
    ["offset", [3072, 0, 2048], { Fx: 250, Fy: -500, Fz: 0 }, [0, 4095]],
    ["unipolar", [2048, 0, 1024], { Fx: 250, Fy: 0, Fz: 125 }, [0, 4095]],
  ])("turn the %s counts of a 12-bit, 5 V converter into newtons", (coding, raw, forces, limits) => {
    const converter = { readings: "counts", range: 5, bits: 12, coding };
    expect(read({ converter }, raw)).toEqual(forces);
    expect(limitsOf(rigWith({ converter }))[0]).toEqual(limits);
  });

  it("take a DATAQ's counts in any wiring order, with a tachometer in volts that never overloads", () => {
    const device = { driver: "di-4108", rate: 10_000, range: 5, channels: [1, 2, 4] };
    const dataq = { device, converter: undefined, inputs: inputs(["tach", "z", "x"]) };
    expect(read(dataq, [32767, 16384, -8192])).toEqual({ Fx: -125, Fz: 250, Tachometer: 4.999847 });
    expect(limitsOf(rigWith(dataq))[0]).toEqual([-Infinity, Infinity]);
    expect(fullScaleOf(rigWith(dataq))).toEqual([expect.closeTo(500, 0), Infinity, expect.closeTo(500, 0)]);
  });

  it("take out crosstalk", () => {
    // 100 N along x shows as 2 N in y, and 200 N along z as −2 N in x.
    const crosstalk = [
      [1, 0, -0.01],
      [0.02, 1, 0],
      [0, 0, 1],
    ];
    expect(read({ crosstalk }, [0.98, 0.02, 2])).toEqual({ Fx: 100, Fy: 0, Fz: 200 });
  });

  it("sum Kistler's eight channels to forces, and to moments that are r × F", () => {
    const device = { driver: "text", rate: 1000, columns: Array(8).fill("in") };
    const plate = { device, inputs: inputs(EIGHT_CHANNELS), sensorOffsets: { a: 30, b: 50 } };
    // (10, 20, 100) N on sensor 1 alone, at (a, b), and then on sensor 3 alone, at (−a, −b).
    expect(read(plate, [0.1, 0, 0.2, 0, 1, 0, 0, 0])).toEqual({ Fx: 10, Fy: 20, Fz: 100, Mx: 5, My: -3, Mz: 0.1 });
    expect(read(plate, [0, 0.1, 0, 0.2, 0, 0, 1, 0])).toMatchObject({ Mx: -5, My: 3, Mz: -0.1 });
    const raised = { ...plate, sensorOffsets: { a: 30, b: 50, top: 40 } };
    expect(read(raised, [0.1, 0, 0.2, 0, 1, 0, 0, 0])).toMatchObject({ Mx: 4.2, My: -2.6, Mz: 0.1 });
  });
});

it.each([
  [{ colour: "red" }, /colour: unknown key/],
  [{ inputs: inputs(["x", "y"]) }, /inputs: the device has 3 inputs/],
  [{ inputs: inputs(["x", "x", "z"]) }, /same signal/],
  [{ inputs: inputs(["y", "x", "z"]) }, /inputs\[0\].signal: the device's columns say "x"/],
  [{ inputs: inputs(["x", "y", "z1"]) }, /all eight/],
  [{ inputs: inputs(["x", "y", "z"], 0) }, /scale: must not be 0/],
  [{ converter: undefined }, /converter: is missing/],
  [
    {
      crosstalk: [
        [1, 2, 0],
        [2, 1, 0],
        [0, 0, 1],
      ],
    },
    /crosstalk: is too strong/,
  ],
  [
    {
      crosstalk: [
        [1, 0],
        [0, 1],
      ],
    },
    /crosstalk/,
  ],
  [{ axes: "x,x,z" }, /axes: name x, y and z once each/],
  [{ amplifier: { ...KISTLER_5015, port: "COM3" } }, /port of its own/],
])("a rig with %j is refused, naming the field", (change, message) => {
  expect(() => rigWith(change)).toThrow(message);
});
