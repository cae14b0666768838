import { z } from "zod";
import { InputError } from "../input-error.js";

/** One value for each of x, y and z. */
export type PerAxis<T> = [x: T, y: T, z: T];

export const AXIS_NAMES = ["x", "y", "z"] as const;

/** For each of the model's x, y and z: the measured channel that gives it, and its sign. */
export type AxesMapping = PerAxis<{ channel: number; sign: 1 | -1 }>;

const AXES_RULE = 'name x, y and z once each, with a minus where the sign flips, such as "y,x,-z"';

function readAxes(text: string): AxesMapping | undefined {
  const terms = text.split(",").map((term) => /^\s*([-−+]?)\s*([xyz])\s*$/.exec(term.toLowerCase()));
  const mapping = terms.flatMap((term): AxesMapping[number][] =>
    term ? [{ channel: "xyz".indexOf(term[2]), sign: term[1] === "" || term[1] === "+" ? 1 : -1 }] : [],
  );
  const distinct = new Set(mapping.map(({ channel }) => channel)).size;
  if (mapping.length !== terms.length || distinct !== terms.length || distinct < 2 || distinct > 3) return undefined;
  // With two named, z is the channel that is left.
  return [mapping[0], mapping[1], mapping[2] ?? { channel: 3 - mapping[0].channel - mapping[1].channel, sign: 1 }];
}

export const axesSchema = z
  .string()
  .refine((text) => readAxes(text) !== undefined, AXES_RULE)
  .describe('The measured channels that give the model\'s x, y and z, such as "y,x,-z"; default "x,y,z"');

export const frameSchema = z
  .enum(["spindle", "surface", "rotating"])
  .describe(
    "The sensor's axes: the spindle's (the default), with z along the surface's normal, or turning with the tool",
  );
export type Frame = z.infer<typeof frameSchema>;

export function parseAxes(text = "x,y,z"): AxesMapping {
  const mapping = readAxes(text);
  if (!mapping) throw new InputError(`axes: "${text}" is no mapping; ${AXES_RULE}.`);
  return mapping;
}

export function formatAxes(mapping: AxesMapping): string {
  return mapping.map(({ channel, sign }) => (sign < 0 ? "-" : "") + AXIS_NAMES[channel]).join(",");
}

/** All 48 ways to take three channels for x, y and z. The first 16 keep z, as a dynamometer that lies flat does. */
export const MAPPINGS: AxesMapping[] = ["012", "102", "021", "201", "120", "210"].flatMap((order) =>
  Array.from({ length: 8 }, (_, signs) =>
    perAxis((axis): AxesMapping[number] => ({ channel: Number(order[axis]), sign: (signs >> axis) & 1 ? -1 : 1 })),
  ),
);

export const keepsZ = (mapping: AxesMapping): boolean => mapping[2].channel === 2;

/** Calls `make` for x, y and z. */
export function perAxis<T>(make: (axis: number) => T): PerAxis<T> {
  return [make(0), make(1), make(2)];
}

/** Measured forces, single values or series, in the model's frame. A series that keeps its sign is not copied. */
export function applyAxes<Force extends number | Float64Array | null>(
  mapping: AxesMapping,
  measured: PerAxis<Force>,
): PerAxis<Force> {
  return perAxis((axis) => {
    const force: number | Float64Array | null = measured[mapping[axis].channel];
    if (force === null || mapping[axis].sign > 0) return force as Force;
    return (typeof force === "number" ? 0 - force : force.map((value) => 0 - value)) as Force;
  });
}
