// The space that a turning cutter fills, and how low it reaches over a point as it moves along a line.
import { profilePieces } from "../model/profile.js";
import type { Tool } from "../model/tool-and-cut.js";

const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** mm. */
const FINE = 5e-4;

export class CutterSolid {
  /** mm: at its widest, and of its flat end. */
  readonly radius: number;
  readonly endRadius: number;
  private readonly radii: number[];
  private readonly heights: number[];

  /** `height` is as far above its tip as the stock can reach, in mm. A taper widens as far as its flutes go. */
  constructor(
    readonly tool: Tool,
    height: number,
  ) {
    const pieces = profilePieces(tool, 0, tool.fluteLength ?? Math.max(height, tool.diameter));
    const points = pieces.flatMap((piece) => {
      const count = piece.at(0).kappa === piece.at(1).kappa ? 1 : 64;
      return Array.from({ length: count + 1 }, (_, i) => piece.at(i / count));
    });
    const outline = points.filter(({ r }, i) => i === 0 || r > points[i - 1].r + 1e-9);
    [this.radii, this.heights] = [outline.map(({ r }) => r), outline.map(({ z }) => z)];
    [this.endRadius, this.radius] = [this.radii[0], this.radii[outline.length - 1]];
  }

  /** How far above the tip the outline is at `radius`, which must lie within the cutter. */
  private riseAt(radius: number): number {
    const { radii, heights } = this;
    if (radius <= this.endRadius) return 0;
    let i = 1;
    for (let high = radii.length - 1; i < high;) {
      const middle = (i + high) >> 1;
      if (radii[middle] < radius) i = middle + 1;
      else high = middle;
    }
    return heights[i - 1] + ((heights[i] - heights[i - 1]) * (radius - radii[i - 1])) / (radii[i] - radii[i - 1]);
  }

  /**
   * The lowest height over a point, as the tip goes from height 0 to `rise` over `length` in plan. The point lies
   * `along` that line and `aside` from it. The cutter counts as larger by `grown`. Infinity where it never comes.
   */
  floorOver(along: number, aside: number, length: number, rise: number, grown: number): number {
    const reach = (this.radius + grown) ** 2 - aside * aside;
    if (reach <= 0) return Infinity;
    const half = Math.sqrt(reach);
    const first = Math.max(0, along - half);
    const last = Math.min(length, along + half);
    if (first > last) return Infinity;
    const base = (length > 0 ? 0 : Math.min(0, rise)) - grown;
    const slope = length > 0 ? rise / length : 0;
    if (this.endRadius === this.radius) return base + slope * (slope < 0 ? last : first);
    if (this.tool.shape === "ball") {
      const t = Math.max(first, Math.min(last, along - (slope * half) / Math.sqrt(1 + slope * slope)));
      return base + slope * t + this.radius + grown - Math.sqrt(Math.max(0, reach - (along - t) ** 2));
    }
    return base + this.lowestAlong(along, aside, first, last, slope, grown);
  }

  private heightAlong(t: number, along: number, aside: number, slope: number, grown: number): number {
    return slope * t + this.riseAt(Math.sqrt((along - t) ** 2 + aside * aside) - grown);
  }

  /** The cutter is convex, so the height has one minimum between `first` and `last`, downhill of the nearest place. */
  private lowestAlong(along: number, aside: number, first: number, last: number, slope: number, grown: number): number {
    const nearest = Math.max(first, Math.min(last, along));
    let from = slope < 0 ? nearest : first;
    let to = slope < 0 ? last : nearest;
    if (Math.abs(slope) * (to - from) < FINE) return this.heightAlong(nearest, along, aside, slope, grown);
    let low = to - GOLDEN * (to - from);
    let high = from + GOLDEN * (to - from);
    let atLow = this.heightAlong(low, along, aside, slope, grown);
    let atHigh = this.heightAlong(high, along, aside, slope, grown);
    while (Math.max(Math.abs(atLow - atHigh), Math.abs(slope) * (to - from)) > FINE && to - from > FINE) {
      if (atLow < atHigh) {
        to = high;
        high = low;
        atHigh = atLow;
        atLow = this.heightAlong((low = to - GOLDEN * (to - from)), along, aside, slope, grown);
      } else {
        from = low;
        low = high;
        atLow = atHigh;
        atHigh = this.heightAlong((high = from + GOLDEN * (to - from)), along, aside, slope, grown);
      }
    }
    return Math.min(atLow, atHigh);
  }
}
