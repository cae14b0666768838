// A program's moves, as the tool's tip makes them. Lengths are mm in the program's coordinates.
import { perAxis, type PerAxis } from "../model/axes.js";
import type { Warning } from "../warnings.js";

export type Point = PerAxis<number>;

export interface Arc {
  /** Its coordinate along `axis` means nothing. */
  centre: Point;
  /** The axis that it turns about: 2 for the XY plane. A helix also moves along it. */
  axis: number;
  /** Radians, counter-clockwise as seen from the positive end of `axis`. */
  sweep: number;
}

export interface Move {
  /** A `wait` stands still: a dwell, a stop or a change of tool. */
  kind: "rapid" | "feed" | "wait";
  /** In the program's text, counted from 1. */
  line: number;
  from: Point;
  to: Point;
  arc?: Arc;
  /** At the programmed feed, with no slowing. Rapid moves take `RAPID_FEED`, and only a dwell's wait is known. */
  seconds: number;
  /** mm/min. */
  feed: number;
  /** 0 while the spindle stands, and negative while it turns backwards. */
  rpm: number;
  /** The T number in the spindle; 0 before any is named. */
  tool: number;
  /** Part of a drilling cycle. */
  drilling?: boolean;
}

export interface Toolpath {
  moves: Move[];
  /** What had to be assumed. */
  warnings: Warning[];
}

/** mm/min. A program does not state it. */
export const RAPID_FEED = 20_000;

/** The two axes of the plane that is normal to `axis`, such that the first turns counter-clockwise into the second. */
export const planeOf = (axis: number): [number, number] => [(axis + 1) % 3, (axis + 2) % 3];

/** A point's radius and angle about an arc's centre. */
export function polarOf(point: Point, { centre, axis }: Omit<Arc, "sweep">): [radius: number, angle: number] {
  const [u, v] = planeOf(axis).map((each) => point[each] - centre[each]);
  return [Math.hypot(u, v), Math.atan2(v, u)];
}

type Shape = Pick<Move, "from" | "to" | "arc">;

export function lengthOf({ from, to, arc }: Shape): number {
  if (!arc) return Math.hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]);
  const radius = (polarOf(from, arc)[0] + polarOf(to, arc)[0]) / 2;
  return Math.hypot(radius * arc.sweep, to[arc.axis] - from[arc.axis]);
}

/** The point at `share` of the way. An arc whose ends were rounded to different radii is a slight spiral. */
export function pointAlong({ from, to, arc }: Shape, share: number): Point {
  const point = perAxis((axis) => from[axis] + share * (to[axis] - from[axis]));
  if (!arc) return point;
  const [[first, start], [last], [u, v]] = [polarOf(from, arc), polarOf(to, arc), planeOf(arc.axis)];
  const [radius, angle] = [first + share * (last - first), start + share * arc.sweep];
  point[u] = arc.centre[u] + radius * Math.cos(angle);
  point[v] = arc.centre[v] + radius * Math.sin(angle);
  return point;
}

/** The feed moves' length in mm and their time in seconds, and the time of the whole with rapid moves and dwells. */
export function totalsOf(moves: Move[]): { length: number; seconds: number; totalSeconds: number } {
  const totals = { length: 0, seconds: 0, totalSeconds: 0 };
  for (const move of moves) {
    totals.totalSeconds += move.seconds;
    if (move.kind !== "feed") continue;
    totals.length += lengthOf(move);
    totals.seconds += move.seconds;
  }
  return totals;
}
