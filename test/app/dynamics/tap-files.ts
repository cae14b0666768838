// One tool's hit and response, and the means to write them as files.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { mode } from "../../calibration/dynamics/check-cases.js";
import { tappedTool } from "../../calibration/dynamics/struck-structures.js";
import { randomFrom } from "../../lab/random.js";
import { scratchFolder } from "../../support/scratch.js";

export const MODE = mode(1200, 0.03, 15);
export const random = randomFrom("files");
export const {
  hammer,
  responses: [acceleration],
  rate,
} = tappedTool([MODE], random, { seconds: 0.04 });

export function file(name: string, text: string | Uint8Array): string {
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  return path;
}
export const table = (header: string, count: number, row: (i: number) => (number | string)[], gap = ",") =>
  `${header && `${header}\n`}${Array.from({ length: count }, (_, i) => row(i).join(gap)).join("\n")}\n`;
export const hits = (header: string, row: (t: number, force: number, a: number) => (number | string)[], gap?: string) =>
  table(header, hammer.length, (i) => row(i / rate, hammer[i], acceleration[i]), gap);

/** In m/N. */
export function receptance(hertz: number): number[] {
  const [stiff, damped] = [1 - (hertz / 1200) ** 2, (0.06 * hertz) / 1200];
  return [stiff, -damped].map((part) => part / (15e6 * (stiff ** 2 + damped ** 2)));
}
export const accelerance = (hertz: number) => receptance(hertz).map((part) => -part * (2 * Math.PI * hertz) ** 2);
export const lines = (header: string, row: (hertz: number) => number[]) => table(header, 300, (i) => row(10 * i));
export const polar = ([re, im]: number[]) => [Math.hypot(re, im), (180 * Math.atan2(im, re)) / Math.PI];

/** Dataset 58. `axes` are the quantities and units of the abscissa, the ordinate and the denominator. */
export function dataset(
  kind: 1 | 4,
  directions: (number | [node: number, direction: number])[],
  step: number,
  axes: [number, string][],
  values: number[],
): string {
  const right = (value: unknown, width: number) => String(value).padStart(width);
  const place = (point: (typeof directions)[number]) => {
    const [node, direction] = Array.isArray(point) ? point : [1, point];
    return ` ${"NONE".padEnd(10)}${right(node, 10)}${right(direction, 4)}`;
  };
  return [
    ...[
      "    -1",
      "    58",
      ...Array(5).fill("NONE"),
      `${right(kind, 5)}${right(0, 10)}${right(0, 5)}${right(0, 10)}${directions.map(place).join("")}`,
    ],
    [kind === 4 ? 6 : 4, values.length / (kind === 4 ? 2 : 1), 1, 0, step.toExponential(5), 0]
      .map((value) => right(value, 13))
      .join(""),
    ...[0, 1, 2, 3].map(
      (i) => `${right(axes[i]?.[0] ?? 0, 10)}    0    0    0 ${"NONE".padEnd(20)} ${axes[i]?.[1] ?? "NONE"}`,
    ),
    ...values.map((value) => right(value.toExponential(11), 20)),
    "    -1\n",
  ].join("\n");
}
export const spectrum = (of: (hertz: number) => number[], factor: number) =>
  Array.from({ length: 300 }, (_, i) => of(10 * i).map((part) => part * factor)).flat();
