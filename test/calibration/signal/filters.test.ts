import { expect, test } from "vitest";
import { amplitudeSpectrum, applyFilter, type Filter } from "../../../calibration/signal/index.js";
import { peakFrequency } from "../../../calibration/signal/spectrum.js";
import { runPython } from "../../support/python.js";

const RATE = 2000;
const sine = (hertz: number, length = 8000) =>
  Float64Array.from({ length }, (_, i) => Math.sin((2 * Math.PI * hertz * i) / RATE));
const LOW: Filter = { kind: "low-pass", cutoff: 100 };
const HIGH: Filter = { kind: "high-pass", cutoff: 100 };
const STOP: Filter = { kind: "band-stop", low: 40, high: 60 };
const AVERAGE: Filter = { kind: "moving-average", seconds: 1 / 30 };

test.each([
  [LOW, 10, 1],
  [LOW, 100, 0.5],
  [LOW, 400, 0],
  [HIGH, 20, 0],
  [HIGH, 100, 0.5],
  [HIGH, 500, 1],
  [STOP, 50, 0],
  [STOP, 40, 0.5],
  [STOP, 60, 0.5],
  [STOP, 200, 1],
  [AVERAGE, 30, 0],
  [AVERAGE, 15, 2 / Math.PI],
])("%j multiplies %i Hz by %f and does not delay it", (filter, hertz, gain) => {
  const input = sine(hertz);
  const errors = applyFilter(input, RATE, filter).map((value, i) => Math.abs(value - gain * input[i]));
  expect(Math.max(...errors.subarray(3000, 5000))).toBeLessThan(0.001);
});

test("the Butterworth filters agree with SciPy's", (context) => {
  const expected: number[][] = runPython(
    context,
    ["numpy", "scipy"],
    `import json, numpy as np, scipy.signal as s
x = np.arange(8000.0) ** 2 % 101
print(json.dumps([s.sosfiltfilt(s.butter(4, f, kind, fs=${RATE}, output="sos"), x)[4000:4050].tolist()
  for kind, f in [("lowpass", 100), ("highpass", 100), ("bandstop", [40, 60])]]))`,
  );
  const input = Float64Array.from({ length: 8000 }, (_, i) => (i * i) % 101);
  const found = [LOW, HIGH, STOP].map((filter) => [...applyFilter(input, RATE, filter).subarray(4000, 4050)]);
  expect(found).toEqual(expected.map((values) => values.map((value) => expect.closeTo(value, 6))));
});

test.each([LOW, STOP, AVERAGE])("%j keeps a constant force up to both ends, and a gap as it was", (filter) => {
  const input = new Float64Array(300).fill(250).fill(NaN, 100, 110);
  expect([...applyFilter(input, RATE, filter)]).toEqual(
    [...input].map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(250, 6))),
  );
});

test("an impossible filter is refused with the limit", () => {
  expect(() => applyFilter(sine(5), RATE, { kind: "low-pass", cutoff: 1000 })).toThrow(/between 0 and 1000 Hz/);
  expect(() => applyFilter(sine(5), RATE, { kind: "band-stop", low: 60, high: 40 })).toThrow(/must be above/);
});

test.each([3000, 100_000])(
  "the spectrum of %i samples gives a sine's amplitude and frequency, whatever the mean and gaps",
  (length) => {
    const spectrum = amplitudeSpectrum(
      sine(125, length)
        .map((value) => 500 + 7 * value)
        .fill(NaN, 1000, 1032),
      RATE,
    );
    const peak = spectrum.amplitudes.indexOf(Math.max(...spectrum.amplitudes));
    expect(spectrum.amplitudes[peak]).toBeCloseTo(7, 1);
    expect(peakFrequency(spectrum, peak)).toBeCloseTo(125, 1);
  },
);
