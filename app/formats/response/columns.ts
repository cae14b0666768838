// What the columns of an analyser's table mean, whatever the response is of.
import type { Complex } from "../../../calibration/complex.js";
import { DEGREE } from "../../../calibration/model/profile.js";
import type { Heading } from "../../../native-bridge/samples/headings.js";
import type { NodalFunction } from "../uff/datasets.js";

/** Whether a heading holds one of these words, which are a regular expression. */
export function says({ name, unit }: Heading, words: string): boolean {
  const parted = `${name} ${unit}`.replace(/([a-z]{2})([A-Z\d])/g, "$1 $2");
  return [`${name} ${unit}`, parted].some((text) =>
    new RegExp(`(?<![\\p{L}\\d])(${words})(?![\\p{L}\\d])`, "iu").test(text),
  );
}

export const hertzPer = (frequency: Heading): number =>
  says(frequency, "kHz") ? 1000 : says(frequency, "rad") ? 1 / (2 * Math.PI) : says(frequency, "rpm|cpm") ? 1 / 60 : 1;

/** Gives each row's gain, and its phase in degrees, from the numbers of these two columns. */
export function polarReader(
  gain: Heading,
  phase: Heading,
): (gain: number, phase: number) => [gain: number, phase: number] {
  const [inDecibels, inRadians] = [says(gain, "dB"), says(phase, "rad|radians?")];
  return (size, angle) => [inDecibels ? 10 ** (size / 20) : size, inRadians ? angle / DEGREE : angle];
}

export function valuesOfFunction(source: NodalFunction, part: "abscissa" | "real" | "imaginary"): Float64Array {
  const { even, points } = source;
  if (part === "abscissa" && even) return Float64Array.from({ length: points }, (_, i) => even.start + i * even.step);
  const values = new Float64Array(points);
  if (points > 0) source.open(part)(values);
  return values;
}

/** A Universal File's response, turned so that both of its directions count as positive. */
export function linesOfFunction(source: NodalFunction): { hertz: number[]; values: Complex[] } {
  const [at, real, imaginary] = (["abscissa", "real", "imaginary"] as const).map((part) =>
    valuesOfFunction(source, part),
  );
  const sign = source.response.direction < 0 === source.reference.direction < 0 ? 1 : -1;
  const toHertz = hertzPer({ name: "", unit: source.abscissa.unit });
  return {
    hertz: Array.from(at, (value) => value * toHertz),
    values: Array.from(real, (re, k) => [sign * re, sign * imaginary[k]]),
  };
}
