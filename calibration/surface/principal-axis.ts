import { z } from "zod";
import { InputError } from "../input-error.js";
import { DEGREE } from "../model/profile.js";
import { parseInput } from "../parse-input.js";
import { type Warning, warning } from "../warnings.js";
import { contactSchema, seatCutter } from "./contact.js";
import { tipSpeedWarnings } from "./scallop.js";

type Vector = [number, number, number];
const vector = z.tuple([z.number(), z.number(), z.number()]);

/**
 * Where the two rotary axes are. Each angle is a right-handed turn of the part that moves, and at zero the workpiece's
 * axes are the machine's, with the tool along +Z.
 * - `table-table`: a cradle A about X carries a table C about Z.
 * - `head-head`: a fork C about Z carries a head B about Y.
 * - `head-table`: a head B about Y, and a table C about Z.
 */
export const MACHINE_LAYOUTS = ["table-table", "head-head", "head-table"] as const;
export type MachineLayout = (typeof MACHINE_LAYOUTS)[number];

const principalAxisSchema = contactSchema.extend({
  layout: z.enum(MACHINE_LAYOUTS),
  point: vector.default([0, 0, 0]).describe("The contact point on the workpiece, mm"),
  normal: vector.describe("The surface's normal there, out of the material"),
  direction: vector.describe("The feed direction: the principal direction that radiusAlong belongs to"),
});
export type PrincipalAxisInput = z.input<typeof principalAxisSchema>;

/** One way for the machine to reach the pose. Angles in degrees. */
export interface MachinePose {
  /** A and C for `table-table`, B and C for the others. */
  angles: { A?: number; B?: number; C: number };
  /** The tool tip in the machine's axes, from where the table's axes cross, mm. */
  tip: Vector;
  /** Where round its own axis the cutter touches, from the spindle's +X towards its +Y. */
  contactAngle: number;
}

/** Vectors are in the workpiece's axes. */
export interface PrincipalAxisPose {
  /** degrees */
  tilt: number;
  /** Unit vector from the tip to the spindle. */
  toolAxis: Vector;
  /** The centre of the cutter's end, mm. */
  tip: Vector;
  /** Unit vector along the surface's lesser curvature. */
  feedDirection: Vector;
  /** The pose with a positive A or B, then its mirror half a turn of C away. */
  solutions: [MachinePose, MachinePose];
  warnings: Warning[];
}

const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = ([a, b, c]: Vector, [x, y, z]: Vector): Vector => [b * z - c * y, c * x - a * z, a * y - b * x];
const blend = (...terms: [number, Vector][]): Vector =>
  terms.reduce<Vector>(([x, y, z], [k, v]) => [x + k * v[0], y + k * v[1], z + k * v[2]], [0, 0, 0]);

function unit(v: Vector, least: number, fault: string): Vector {
  const length = Math.hypot(...v);
  if (!(length > least)) throw new InputError(fault);
  return blend([1 / length, v]);
}

/** A right-handed turn about x (0), y (1) or z (2). */
function turn(axis: number, angle: number, v: Vector): Vector {
  const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
  const turned: Vector = [...v];
  turned[i] = v[i] * Math.cos(angle) - v[j] * Math.sin(angle);
  turned[j] = v[i] * Math.sin(angle) + v[j] * Math.cos(angle);
  return turned;
}

/** `outward` points from the tool axis to the contact; `side` picks the sign of A or B. */
function machinePose(layout: MachineLayout, side: 1 | -1, axis: Vector, outward: Vector, tip: Vector): MachinePose {
  const off = Math.hypot(axis[0], axis[1]);
  const swing = side * Math.atan2(off, axis[2]);
  // With the tool upright any C serves.
  const [x, y] = off < 1e-12 ? [0, 0] : [side * axis[0], side * axis[1]];
  const c = { "table-table": Math.atan2(x, y), "head-head": Math.atan2(y, x), "head-table": -Math.atan2(y, x) }[layout];
  const toMachine = (v: Vector): Vector =>
    layout === "head-head" ? v : turn(0, layout === "table-table" ? swing : 0, turn(2, c, v));
  const toSpindle = (v: Vector): Vector =>
    layout === "table-table" ? v : turn(1, -swing, turn(2, layout === "head-head" ? -c : 0, v));
  const contact = toSpindle(toMachine(outward));
  return {
    // Adding zero turns −0 into 0.
    angles: { [layout === "table-table" ? "A" : "B"]: swing / DEGREE + 0, C: c / DEGREE + 0 },
    tip: toMachine(tip),
    contactAngle: Math.atan2(contact[1], contact[0]) / DEGREE,
  };
}

/** Tilts a cutter until its curvature matches the surface's, and turns its frame onto the surface's. */
export function principalAxis(given: PrincipalAxisInput): PrincipalAxisPose {
  const { layout, point, normal: n, direction, ...input } = parseInput(principalAxisSchema, given, "The surface point");
  const contact = seatCutter(input);
  const warnings = tipSpeedWarnings(contact);
  const normal = unit(n, 0, "The surface normal has no length. Give a direction, such as 0, 0, 1.");
  const asked = unit(direction, 0, "The feed direction has no length. Give a direction, such as 1, 0, 0.");
  const rise = dot(asked, normal);
  let feed = unit(
    blend([1, asked], [-rise, normal]),
    1e-6,
    "The feed direction lies along the surface normal. Give a direction in the surface.",
  );
  if (Math.abs(rise) > Math.sin(DEGREE)) {
    warnings.push(
      warning(
        "direction-projected",
        `The feed direction is ${(Math.asin(Math.abs(rise)) / DEGREE).toFixed(1)}° out of the surface, and was laid onto it.`,
      ),
    );
  }
  if (contact.curvatureAlong > contact.curvatureAcross) {
    feed = cross(normal, feed);
    warnings.push(
      warning(
        "direction-turned",
        "The surface is more concave along the given direction than across it, so the feed was turned by 90°.",
      ),
    );
  }

  const { tilt, corner, ring } = contact;
  const toolAxis = blend([Math.cos(tilt), normal], [Math.sin(tilt), feed]);
  const outward = blend([Math.cos(tilt), feed], [-Math.sin(tilt), normal]);
  const tip = blend([1, point], [corner, normal], [-ring, outward], [-corner, toolAxis]);
  if (toolAxis[2] < -1e-9) {
    warnings.push(
      warning("undercut", "The tool must come from below the table's plane, which needs a swing of more than 90°."),
    );
  }
  return {
    tilt: input.tilt ?? tilt / DEGREE,
    toolAxis,
    tip,
    feedDirection: feed,
    solutions: [machinePose(layout, 1, toolAxis, outward, tip), machinePose(layout, -1, toolAxis, outward, tip)],
    warnings,
  };
}
