// What a tool's bending leaves in the wall. A helical edge finishes each height at another moment, so the error differs
// along the depth.
import type { ToolTip } from "../dynamics/tool-tip.js";
import { InputError } from "../input-error.js";
import { helixLag, wallsOf } from "../model/engagement.js";
import type { ForceLaw } from "../model/force-law.js";
import { bendingOf } from "../model/forces.js";
import { leans } from "../model/lean.js";
import { DEGREE, profilePieces } from "../model/profile.js";
import type { Cut, Tool } from "../model/tool-and-cut.js";

export interface Wall {
  /** Seen along the feed. Up milling leaves the left wall, and down milling the right one. */
  side: "left" | "right";
  /** Above the tool's tip, mm. */
  heights: number[];
  /** At each height, square to the wall, in mm. Material that is left standing is positive, and an overcut negative. */
  errors: number[];
}

const HEIGHTS = 40;
/** Degrees to each side of the wall's own angle in which a vibrating edge may reach further. */
const REACH = 30;

/** Whether `wallErrors` can say anything of this cut. */
export const hasWallError = (cut: Cut, { y = [] }: ToolTip): boolean => y.length > 0 && !leans(cut);

/** The walls that a stable cut leaves. A cutter that overhangs the block on both sides leaves none. */
export function wallErrors(tool: Tool, cut: Cut, law: ForceLaw, toolTip: ToolTip): Wall[] {
  if (leans(cut)) throw new InputError("The wall's error is known only for an upright cutter, with no lead or tilt.");
  const { deflection, settled } = bendingOf(tool, cut, law, toolTip.y ?? []);
  if (!settled) {
    throw new InputError("The tool bends so far that it bounces out of the cut. Cut less deep, or at another speed.");
  }
  const bottom = cut.tipOverhang ?? 0;
  const points = profilePieces(tool, bottom, bottom + cut.depth).flatMap((piece, i) =>
    Array.from({ length: HEIGHTS + 1 }, (_, step) => piece.at(step / HEIGHTS)).slice(i > 0 ? 1 : 0),
  );
  const [right, left] = wallsOf(tool, cut);
  const lagPerHeight = helixLag(tool);
  return (["left", "right"] as const).flatMap((side) => {
    const sign = side === "left" ? 1 : -1;
    const isCut = (r: number): boolean =>
      cut.stepover !== undefined ? (sign > 0 ? left : -right) > r : sign * r > right && sign * r < left;
    const cutPoints = points.filter(({ r }) => isCut(r));
    const errors = cutPoints.map(({ r, z, kappa }) => {
      const atWall = (sign > 0 ? 0 : Math.PI) + z * lagPerHeight;
      let furthest = -Infinity;
      for (let off = -REACH * DEGREE; off < REACH * DEGREE; off += 0.1 * DEGREE) {
        furthest = Math.max(furthest, r * Math.cos(off) + sign * deflection(atWall + off));
      }
      return (r - furthest) * Math.sin(kappa);
    });
    return errors.length > 0 ? { side, heights: cutPoints.map(({ z }) => z), errors } : [];
  });
}
