import { z } from "zod";
import { parseInput } from "../parse-input.js";
import { type Warning, warning } from "../warnings.js";
import { DEGREE } from "../model/profile.js";
import { type Phrase, quantity, type Quantity, say } from "../phrase.js";

export const floorSchema = z.strictObject({
  feed: z.number().min(1e-6).max(100).describe("mm per tooth"),
  edgeRadius: z.number().min(1e-6).max(100).describe("Radius of the corner that forms the floor, mm"),
  clearance: z.number().gt(0).lt(90).describe("End clearance angle, degrees"),
  minChip: z.number().min(0).max(1).describe("λ: the minimum chip thickness over the edge radius"),
});
export type FloorInput = z.infer<typeof floorSchema>;

/** Along the feed and above the tool tip's path, mm. */
export interface FloorPoint {
  x: number;
  y: number;
}

/** Lengths in mm. */
export interface FloorRoughness {
  ra: number;
  rt: number;
  minimumChip: number;
  /** Tooth passes from one chip to the next: more than one is ploughing. */
  passesPerChip: number;
  /** Length of one period of the floor. */
  period: number;
  /** Height of the mean line above the tool tip's path. */
  meanHeight: number;
  /** One period on the slot's centre line. The corner that cut it is lowest at x = 0. */
  profile: FloorPoint[];
  warnings: Warning[];
}

const ARC_STEPS = 240;

/** The corner's arc at `angle` radians ahead of its lowest point. */
function onArc(radius: number, angle: number): FloorPoint {
  return { x: radius * Math.sin(angle), y: radius * (1 - Math.cos(angle)) };
}

/** P: where the chip reaches the minimum thickness, with the previous pass `advance` behind. */
function chipStart({ edgeRadius, clearance, minChip }: FloorInput, advance: number): FloorPoint {
  const reach = edgeRadius * (1 + minChip);
  const slope = clearance * DEGREE;
  const sine = (reach ** 2 - edgeRadius ** 2 - advance ** 2) / (2 * advance * edgeRadius);
  if (sine >= -Math.sin(slope)) return onArc(edgeRadius, Math.asin(Math.min(1, sine)));

  const tangent = onArc(edgeRadius, -slope);
  const onFlank = (x: number): FloorPoint => ({ x, y: tangent.y + (tangent.x - x) * Math.tan(slope) });
  // Above the previous corner's centre the old surface is the upright wall that the rake face left.
  const besideWall = onFlank(reach - advance);
  if (besideWall.y >= edgeRadius) return besideWall;
  const centreAboveFlank = edgeRadius - advance * Math.sin(slope);
  const behindTangent = advance * Math.cos(slope) - Math.sqrt(reach ** 2 - centreAboveFlank ** 2);
  return onFlank(tangent.x - behindTangent * Math.cos(slope));
}

/** From P of one pass along that pass's profile to Q, then straight to P of the next. */
function floorPeriod(input: FloorInput, advance: number): FloorPoint[] {
  const radius = input.edgeRadius;
  const start = chipStart(input, advance);
  const end = { x: start.x + advance, y: start.y };
  const from = Math.max(-input.clearance * DEGREE, Math.atan2(start.x, radius - start.y));
  const to = Math.min(Math.PI / 2, Math.atan2(end.x, radius - end.y));
  const arc = Array.from({ length: ARC_STEPS + 1 }, (_, i) => onArc(radius, from + ((to - from) * i) / ARC_STEPS));
  return [start, ...arc, ...(end.y > radius ? [{ x: radius, y: end.y }] : []), end];
}

/** The mean along the profile of `area`, which gives the mean height of a straight piece from its two ends. */
function meanAlong(profile: FloorPoint[], period: number, area: (from: number, to: number) => number): number {
  let sum = 0;
  for (let i = 1; i < profile.length; i++) {
    sum += area(profile[i - 1].y, profile[i].y) * (profile[i].x - profile[i - 1].x);
  }
  return sum / period;
}

function meanMagnitude(from: number, to: number): number {
  return from * to >= 0 ? Math.abs(from + to) / 2 : (from ** 2 + to ** 2) / (2 * Math.abs(from - to));
}

/** The least feed, in minimum chips, at which the model has been compared with measured floors. */
const LEAST_TESTED_FEED = 1.4;

function ploughingWarnings(feed: number, minimumChip: number, passes: number): Warning[] {
  if (feed >= LEAST_TESTED_FEED * minimumChip) return [];
  const microns = (mm: number): Quantity => quantity(mm * 1000, "µm");
  const compared = (side: string): Phrase =>
    say`A feed of ${microns(feed)} per tooth is ${side} the minimum chip thickness of ${microns(minimumChip)}`;
  const cure = say`Raise the feed above ${microns(LEAST_TESTED_FEED * minimumChip)} per tooth, or use a sharper edge.`;
  if (passes === 1) {
    const message = say`${compared("close to")}. The model's roughness falls towards zero here, but a real floor's
      does not.`;
    return [warning("near-ploughing", message, { cure })];
  }
  const message = say`${compared("below")}, so only one pass in ${passes} makes a chip. The others plough: expect burrs, wear and a
      rougher floor than predicted.`;
  return [warning("ploughing", message, { cure })];
}

/** The floor of a micro-milled slot, with minimum chip thickness and spring-back (Kouravand and Imani, 2010). */
export function floorRoughness(given: FloorInput): FloorRoughness {
  const input = parseInput(floorSchema, given, "The micro-milling cut");
  const minimumChip = input.minChip * input.edgeRadius;
  // The chip is thickest straight ahead, where it equals the advance since the last chip.
  const passesPerChip = Math.max(1, Math.ceil(minimumChip / input.feed - 1e-9));
  const period = passesPerChip * input.feed;
  const profile = floorPeriod(input, period);
  const heights = profile.map(({ y }) => y);
  const meanHeight = meanAlong(profile, period, (from, to) => (from + to) / 2);
  return {
    ra: meanAlong(profile, period, (from, to) => meanMagnitude(from - meanHeight, to - meanHeight)),
    rt: Math.max(...heights) - Math.min(...heights),
    minimumChip,
    passesPerChip,
    period,
    meanHeight,
    profile,
    warnings: ploughingWarnings(input.feed, minimumChip, passesPerChip),
  };
}

export interface RoughnessSweepPoint {
  /** The swept feed or edge radius, mm. */
  value: number;
  ra: number;
  rt: number;
  ploughing: boolean;
}

/** Ra and Rt with the feed or the edge radius replaced by each of `values`. */
export function roughnessSweep(
  input: FloorInput,
  over: "feed" | "edgeRadius",
  values: readonly number[],
): RoughnessSweepPoint[] {
  return values.map((value) => {
    const { ra, rt, passesPerChip } = floorRoughness({ ...input, [over]: value });
    return { value, ra, rt, ploughing: passesPerChip > 1 };
  });
}
