import { expect, it } from "vitest";
import { correctWiring, fitKnownWeights, type WeightReading } from "../../../calibration/rig/known-weights.js";
import { wiredChannels, wiringSchema } from "../../../calibration/rig/wiring.js";

const wiring = wiringSchema.parse({ inputs: ["x", "y", "z"].map((signal) => ({ signal, scale: 200 })) });

/** Row i, column j: what axis i reads for 1 N along j. Each axis is loaded with another offset on the amplifier. */
function weigh(response: number[][], axes = [0, 1, 2], loads = [0, 50, 100, 200]): WeightReading[] {
  return axes.flatMap((axis) =>
    loads.map((load, time) => ({
      axis,
      load,
      time,
      forces: response.map((row) => 7 * axis + row[axis] * load) as [0, 0, 0],
    })),
  );
}
const codes = (readings: WeightReading[]) => fitKnownWeights(readings).warnings.map(({ code }) => code);

it("finds scales and crosstalk with which a mixed load reads true", () => {
  const response = [
    [1.03, 0.01, -0.02],
    [0.015, 0.96, 0.005],
    [-0.01, 0.03, 1.01],
  ];
  const check = fitKnownWeights(weigh(response));
  expect(check.warnings).toEqual([]);
  expect(check.axes.map(({ gain }) => gain)).toEqual([1.03, 0.96, 1.01].map((gain) => expect.closeTo(gain, 9)));

  const load = [300, -120, 45];
  const dot = (a: number[], b: number[]) => a.reduce((sum, value, i) => sum + value * b[i], 0);
  const volts = response.map((row) => dot(row, load) / 200);
  const forces = wiredChannels(correctWiring(wiring, check)).map(({ gains }) => dot(gains, volts));
  expect(forces).toEqual(load.map((force) => expect.closeTo(force, 2)));
});

it("leaves the scale of an axis that was not loaded", () => {
  const { inputs, crosstalk } = correctWiring(
    wiring,
    fitKnownWeights(
      weigh(
        [
          [1, 0, 0.01],
          [0, 1, 0],
          [0, 0, 0.8],
        ],
        [2],
      ),
    ),
  );
  expect(inputs.map(({ scale }) => scale)).toEqual([200, 200, 250]);
  expect(crosstalk).toEqual([
    [1, 0, 0.01],
    [0, 1, 0],
    [0, 0, 1],
  ]);
});

it("reports linearity as the largest distance from the best line, and none from two loads", () => {
  const bowed = [
    [0, 0],
    [100, 106],
    [200, 200],
  ].map(([load, x]): WeightReading => ({ axis: 0, load, time: 0, forces: [x, null, null] }));
  // The best line lies 2 N above the ends and 4 N under the middle.
  expect(fitKnownWeights(bowed).axes[0].linearity).toBeCloseTo(4 / 200, 9);
  expect(codes(bowed)).toEqual(["linearity"]);
  expect(fitKnownWeights(bowed.slice(0, 2)).axes[0].linearity).toBeNull();
  expect(fitKnownWeights([bowed[1], bowed[1]]).axes).toEqual([]);
});

it("takes out a steady drift when the series ends on its first load", () => {
  const drifting = [
    [0, 0],
    [40, 50],
    [60, 100],
    [180, 0],
  ].map(([time, load]): WeightReading => ({
    axis: 0,
    load,
    time,
    forces: [load + time / 60, -time / 30, null],
  }));
  const [{ response, linearity }] = fitKnownWeights(drifting).axes;
  expect([response[0], response[1], linearity]).toEqual([1, 0, 0].map((value) => expect.closeTo(value, 9)));
});

it("warns of a wrong sign, a wrong range and a crooked pull", () => {
  expect(codes(weigh([[-1], [0], [0]], [0]))).toEqual(["sign"]);
  expect(codes(weigh([[2.5], [0], [0]], [0]))).toEqual(["gain"]);
  expect(codes(weigh([[1], [0.09], [0]], [0]))).toEqual(["crosstalk"]);
});

it.each([
  ["swapped cables", [[0.01], [1], [0]], /shows mostly in Fy/],
  ["an amplifier in reset", [[0.001], [0], [0]], /hardly responds/],
])("takes no scale from %s", (_, response, message) => {
  expect(() => correctWiring(wiring, fitKnownWeights(weigh(response, [0])))).toThrow(message);
});
