// The space that a turning cutter fills, and how low it reaches over a point as it moves along a line.
import { profilePieces } from "../model/profile.js";
import type { Tool } from "../model/tool-and-cut.js";
import { countBelow } from "../numbers.js";

const GOLDEN = (Math.sqrt(5) - 1) / 2;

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
    const points = pieces.flatMap((piece) => Array.from({ length: 65 }, (_, i) => piece.at(i / 64)));
    const outline = points.filter(({ r }, i) => i === 0 || r > points[i - 1].r + 1e-9);
    [this.radii, this.heights] = [outline.map(({ r }) => r), outline.map(({ z }) => z)];
    [this.endRadius, this.radius] = [this.radii[0], this.radii[outline.length - 1]];
  }

  /** How far above the tip the outline is at `radius`, which must lie within the cutter. */
  private riseAt(radius: number): number {
    const { radii, heights } = this;
    if (radius <= this.endRadius) return 0;
    const i = Math.min(countBelow(radii, radius), radii.length - 1);
    return i && heights[i - 1] + ((heights[i] - heights[i - 1]) * (radius - radii[i - 1])) / (radii[i] - radii[i - 1]);
  }

  /**
   * The lowest height over a point, as the tip goes from height 0 to `rise` over `length` in plan. The point lies
   * `along` that line and `aside` from it. The cutter counts as larger by `grown`. Infinity where it never comes.
   */
  floorOver(along: number, aside: number, length: number, rise: number, grown: number): number {
    const reach = (this.radius + grown) ** 2 - aside * aside;
    if (reach <= 0) return Infinity;
    const half = Math.sqrt(reach);
    let first = Math.max(0, along - half);
    let last = Math.min(length, along + half);
    if (first > last) return Infinity;
    const base = (length > 0 ? 0 : Math.min(0, rise)) - grown;
    const slope = length > 0 ? rise / length : 0;
    if (this.endRadius === this.radius) return base + slope * (slope < 0 ? last : first);
    if (this.tool.shape === "ball") {
      const t = Math.max(first, Math.min(last, along - (slope * half) / Math.sqrt(1 + slope * slope)));
      return base + slope * t + this.radius + grown - Math.sqrt(Math.max(0, reach - (along - t) ** 2));
    }
    const at = (t: number): number =>
      base + slope * t + this.riseAt(Math.sqrt((along - t) ** 2 + aside * aside) - grown);
    if (slope === 0) return at(Math.max(first, Math.min(last, along)));
    // The cutter is convex, so the height has one minimum along the line.
    let [low, high] = [last - GOLDEN * (last - first), first + GOLDEN * (last - first)];
    let [atLow, atHigh] = [at(low), at(high)];
    while (last - first > 1e-3) {
      if (atLow < atHigh) {
        [last, high, atHigh] = [high, low, atLow];
        atLow = at((low = last - GOLDEN * (last - first)));
      } else {
        [first, low, atLow] = [low, high, atHigh];
        atHigh = at((high = first + GOLDEN * (last - first)));
      }
    }
    return Math.min(atLow, atHigh);
  }
}
