import { expect, it } from "vitest";
import { RunningLowPass } from "../../../app/recording/running-low-pass.js";

it.each([10, 50, 100])("passes %d Hz as a Butterworth filter at 50 Hz does, block by block", (frequency) => {
  const rate = 10_000;
  const samples = Float64Array.from({ length: rate }, (_, i) => 200 + Math.sin((2 * Math.PI * frequency * i) / rate));
  const [kept, lowPass] = [samples.slice(), new RunningLowPass(50, rate)];
  const filtered: number[] = [];
  for (let at = 0; at < rate; at += 37) filtered.push(...lowPass.filter(samples.subarray(at, at + 37)));
  expect(Math.max(...filtered.slice(rate / 2)) - 200).toBeCloseTo(1 / Math.hypot(1, (frequency / 50) ** 4), 2);
  expect(samples).toEqual(kept);
});

it("starts settled, and again after a gap", () => {
  const lowPass = new RunningLowPass(2, 160_000);
  expect(lowPass.filter(new Float64Array(1000).fill(300)).at(-1)).toBeCloseTo(300, 3);
  lowPass.restart();
  expect(lowPass.filter(new Float64Array(1000).fill(-40)).at(-1)).toBeCloseTo(-40, 3);
});
