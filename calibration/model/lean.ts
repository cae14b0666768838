// A cutter whose axis leans from the surface's normal. The spindle's axes stay the model's: z is the tool's axis, and x
// is square to it in the plane of the feed.
import type { PerAxis } from "./axes.js";
import { cornerOf, DEGREE, endPiece, profilePieces, type ProfilePiece, type ProfilePoint } from "./profile.js";
import type { Cut, Tool } from "./tool-and-cut.js";

export type Lean = Pick<Cut, "lead" | "tilt">;
type Vector = PerAxis<number>;

export const leans = ({ lead, tilt }: Lean): boolean => Boolean(lead || tilt);

/** The feed's direction, its left and the surface's normal, each in the spindle's axes. */
export function surfaceAxes({ lead = 0, tilt = 0 }: Lean): PerAxis<Vector> {
  const [sinLead, cosLead] = [Math.sin(lead * DEGREE), Math.cos(lead * DEGREE)];
  const [sinTilt, cosTilt] = [Math.sin(tilt * DEGREE), Math.cos(tilt * DEGREE)];
  return [
    [cosLead, 0, sinLead],
    [-sinLead * sinTilt, cosTilt, cosLead * sinTilt],
    [-sinLead * cosTilt, -sinTilt, cosLead * cosTilt],
  ];
}

/** The angle between the tool's axis and the surface's normal, in degrees. */
export const leanOf = (cut: Lean): number => Math.acos(surfaceAxes(cut)[2][2]) / DEGREE;

/** Where along a piece it reaches furthest in a direction that has these parts across and along the axis. */
function furthestAlong(piece: ProfilePiece, across: number, along: number): number {
  const [low, high] = [piece.at(0).kappa, piece.at(1).kappa];
  const kappa = Math.atan2(across, -along);
  return kappa <= low ? 0 : kappa >= high ? 1 : (kappa - low) / (high - low);
}

/** Seen along the feed, in mm: to the left of the corner's centre on the axis, and above the surface that is left. */
export type Seen = [left: number, height: number];

export class LeaningCutter {
  readonly axes: PerAxis<Vector>;
  /** From the centre of the end up to where the cutter is clear of the material. */
  readonly pieces: ProfilePiece[];
  /** Where the tip's centre is. */
  readonly tip: Seen;
  /** The material's lower and upper face, in mm above the cutter's lowest point. */
  readonly bottom: number;
  readonly top: number;

  constructor(
    private readonly tool: Tool,
    cut: Lean & Pick<Cut, "depth" | "tipOverhang">,
  ) {
    this.axes = surfaceAxes(cut);
    this.bottom = cut.tipOverhang ?? 0;
    this.top = this.bottom + cut.depth;
    const [, left, normal] = this.axes;
    const [sinLean, cosLean] = [Math.hypot(normal[0], normal[1]), normal[2]];
    const rise = cosLean - sinLean / Math.tan((tool.leadAngle ?? 90) * DEGREE);
    const { centre } = cornerOf(tool);
    this.pieces = [...endPiece(tool), ...profilePieces(tool, 0, centre.z + (1.01 * this.top) / Math.max(rise, 1e-3))];
    const lowest = this.furthest([-normal[0], -normal[1], -normal[2]]);
    this.tip = [-centre.z * left[2], lowest.r * sinLean - lowest.z * cosLean];
  }

  private furthest([x, y, z]: Vector): ProfilePoint {
    const across = Math.hypot(x, y);
    return this.pieces
      .map((piece) => piece.at(furthestAlong(piece, across, z)))
      .reduce((best, point) => ((point.r - best.r) * across + (point.z - best.z) * z > 0 ? point : best));
  }

  /** The point of the edge at the immersion angle that has this sine and cosine. With 0 for both, its ring's centre. */
  seen({ r, z }: ProfilePoint, sin: number, cos: number): Seen {
    const [, left, normal] = this.axes;
    return [
      this.tip[0] + r * (left[0] * sin + left[1] * cos) + z * left[2],
      this.tip[1] + r * (normal[0] * sin + normal[1] * cos) + z * normal[2],
    ];
  }

  /** How far the lowest point of the ring that lies `z` above the tip is from the surface that is left, mm. */
  clearance(z: number): number {
    const r = profilePieces(this.tool, 0, z).at(-1)?.at(1).r ?? 0;
    const normal = this.axes[2];
    return this.tip[1] + z * normal[2] - r * Math.hypot(normal[0], normal[1]);
  }

  /** The part of a piece that dips below the material's upper face, as its parameter t. */
  dipping(piece: ProfilePiece): [from: number, to: number] | undefined {
    const [x, y, z] = this.axes[2];
    const across = Math.hypot(x, y);
    const dips = (t: number): boolean => {
      const point = piece.at(t);
      return this.tip[1] + point.z * z - point.r * across < this.top;
    };
    const deepest = furthestAlong(piece, across, -z);
    return dips(deepest) ? [lastHolding(deepest, 0, dips, 24), lastHolding(deepest, 1, dips, 24)] : undefined;
  }

  /** The left (1) or right (−1) side of the groove that the cutter leaves, from its bottom up, within `tolerance` mm. */
  outline(side: number, tolerance: number): Seen[] {
    const [, left, normal] = this.axes;
    const towards = (leftwards: number, upwards: number): Seen => {
      const direction = left.map((part, i) => leftwards * part + upwards * normal[i]) as Vector;
      const across = Math.hypot(direction[0], direction[1]) || 1;
      return this.seen(this.furthest(direction), direction[0] / across, direction[1] / across);
    };
    // The cutter is convex, so it bulges most from a chord where it reaches furthest along the chord's normal.
    const between = (from: Seen, to: Seen): Seen[] => {
      const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
      if (from[1] > this.top || length < tolerance) return [];
      const outwards = [(side * (to[1] - from[1])) / length, (side * (from[0] - to[0])) / length];
      const point = towards(outwards[0], outwards[1]);
      const bulge = (point[0] - from[0]) * outwards[0] + (point[1] - from[1]) * outwards[1];
      return bulge > tolerance ? [...between(from, point), point, ...between(point, to)] : [];
    };
    const [lowest, highest] = [towards(0, -1), towards(0, 1)];
    return [lowest, ...between(lowest, highest), highest];
  }

  /** That side's place at each height. */
  flank(side: number, tolerance: number): (height: number) => number {
    const points = this.outline(side, tolerance);
    const [places, heights] = [0, 1].map((part) => Float64Array.from(points, (point) => point[part]));
    // One height is asked for close to the last.
    let i = 1;
    return (height) => {
      while (i > 1 && heights[i - 1] >= height) i--;
      while (i < heights.length - 1 && heights[i] < height) i++;
      const share = (height - heights[i - 1]) / (heights[i] - heights[i - 1] || 1);
      return places[i - 1] + share * (places[i] - places[i - 1]);
    };
  }

  /** How far to the right and the left the groove reaches, mm. */
  groove(): [right: number, left: number] {
    const reach = (side: number): number => {
      const tolerance = 1e-5 * this.tool.diameter;
      const below = this.outline(side, tolerance).filter(([, height]) => height < this.top);
      return side * Math.max(side * this.flank(side, tolerance)(this.top), ...below.map(([y]) => side * y));
    };
    return [reach(-1), reach(1)];
  }

  /** The same, but never less than the corner reaches. The width of cut is measured from here. */
  reach(): [right: number, left: number] {
    const [right, left] = this.groove();
    if (this.tool.shape === "tapered") return [right, left];
    const { radius, centre } = cornerOf(this.tool);
    const full = radius + centre.r * Math.hypot(this.axes[1][0], this.axes[1][1]);
    return [Math.min(right, -full), Math.max(left, full)];
  }
}

/** Going from `from`, where it holds, towards `to`: the last place where it still does. */
export function lastHolding(from: number, to: number, holds: (at: number) => boolean, halvings: number): number {
  if (holds(to)) return to;
  for (let i = 0; i < halvings; i++) {
    const middle = (from + to) / 2;
    if (holds(middle)) from = middle;
    else to = middle;
  }
  return from;
}
