// The mean force settles before the cut does. Late in an entry only the thin ends of the chip are still missing, and
// their edge forces nearly cancel in the mean. The shape of the revolution shows them.
import { ANGLES, averageRevolutions } from "./average-revolutions.js";
import { medianState } from "./levels.js";
import type { MeasuredForces, Span } from "./measured-forces.js";
import type { RevolutionAverage, ZeroPoint } from "./run-analysis.js";
import { distance, indexOfLargest, meanOf, median } from "./statistics.js";

const SECTORS = 12;
/** Shapes that differ by less than this share of the force are alike. */
const ALIKE = 0.004;
/** The shape settles within this many times the time that the mean took. */
const REACH = 3;
/** A shape that lasts for less than this share of the engagement is only passing. */
const LEAST_STEADY = 0.06;

/** The ripple of one tooth's period in a few sectors per axis, scaled so that distances are N RMS. Hum and runout fold away. */
function shapeOf({ cycle }: RevolutionAverage, flutes: number): number[] {
  return cycle.flatMap((forces) => {
    const sectors = Array<number>(forces ? SECTORS : 0).fill(0);
    forces?.forEach((force, angle) => {
      sectors[Math.floor((((angle * flutes) % ANGLES) * SECTORS) / ANGLES)] += (force * Math.sqrt(SECTORS)) / ANGLES;
    });
    // The mean has been judged already, and moves with any drift of the zero.
    return sectors.map((force) => force - meanOf(sectors));
  });
}

/** These revolutions without the ends whose shape is not the one that lasts longest. */
function withLastingShape(shapes: number[][], revolutions: number[], load: number): number[] {
  const between = (i: number): number[] => shapes[i].map((force, k) => (force + shapes[i + 2][k]) / 2);
  const noise = median(shapes.slice(2).map((_, i) => distance(shapes[i + 1], between(i))));
  const alikeTo = (level: number[]): boolean[] =>
    shapes.map((shape) => distance(shape, level) <= Math.max(ALIKE * load, 1.7 * noise));
  const levels = shapes.map((_, i) => medianState(shapes.slice(Math.max(0, i - 1), i + 2)));
  const commonest = alikeTo(levels[indexOfLargest(levels.map((level) => alikeTo(level).filter(Boolean).length))]);
  const alike = commonest.includes(true) ? alikeTo(medianState(shapes.filter((_, i) => commonest[i]))) : [];
  if (!alike.includes(true)) return [];
  const perShape = revolutions.length / shapes.length;
  return revolutions.slice(
    Math.round(alike.indexOf(true) * perShape),
    Math.round((alike.lastIndexOf(true) + 1) * perShape),
  );
}

interface Revolutions {
  bounds: Float64Array;
  /** Those with no gap. */
  chosen: number[];
  /** From the entry to the exit, in samples. */
  extent: Span;
  zero: ZeroPoint[];
  flutes: number;
}

/** The first revolution in which the shape has settled, and the one after the last. Nothing, if it never does. */
export function settledRevolutions(
  forces: MeasuredForces,
  { bounds, chosen, extent, zero, flutes }: Revolutions,
): Span | undefined {
  const count = bounds.length - 1;
  const revolution = (bounds[count] - bounds[0]) / count;
  const [entry, exit] = [bounds[0] - extent[0], extent[1] - bounds[count]].map((samples) =>
    Math.max(0, Math.floor(samples / revolution)),
  );
  const settled = (revolutions: number[]): number[] => {
    if (revolutions.length < 8) return revolutions;
    const { groups, mean } = averageRevolutions(forces, bounds, revolutions, zero);
    const shapes = groups.map((group) => shapeOf(group, flutes));
    return withLastingShape(
      shapes,
      revolutions,
      Math.hypot(...medianState(shapes), ...mean.map((force) => force ?? 0)),
    );
  };
  const isShort = REACH * (entry + exit) >= chosen.length && entry + exit >= 8;
  const early = settled(isShort ? chosen : chosen.slice(0, REACH * entry));
  const late = isShort ? early : settled(chosen.slice(chosen.length - REACH * exit));
  // A long cut whose shape creeps, as the edge wears or the material changes, is steady enough.
  if (count < (entry + exit) / 2 && isShort && early.length < LEAST_STEADY * (entry + count + exit)) return undefined;
  return [entry > 0 ? (early[0] ?? 0) : 0, exit > 0 ? (late.at(-1) ?? count - 1) + 1 : count];
}
