import type { Cut, Tool } from "./tool-and-cut.js";
import { DEGREE, engagedRadius, profilePieces, type ProfilePiece, type ProfilePoint } from "./profile.js";

/** A short length of cutting edge, as a force law sees it. */
export interface EdgeElement {
  /** mm from the tool axis. */
  radius: number;
  /** Axial immersion angle κ in degrees: 90 on a cylinder, 0 at a ball's tip. */
  kappa: number;
  /** Local helix angle in degrees. */
  helix: number;
  /** Cutting speed in m/min. */
  speed: number;
}

/** How far the helix falls behind for each mm of height, in radians. Its lead is constant. */
export function helixLag(tool: Tool): number {
  return Math.tan((tool.helix ?? 0) * DEGREE) / (tool.diameter / 2);
}

/** The edge at one point of the profile. */
export function edgeElement(tool: Tool, rpm: number, { r, kappa }: Omit<ProfilePoint, "z">): EdgeElement {
  const helix = Math.atan(r * helixLag(tool)) / DEGREE;
  return { radius: r, kappa: kappa / DEGREE, helix, speed: (2 * Math.PI * r * rpm) / 1000 };
}

/** One axial slice of the cutter. Angles are radians. */
export interface Slice {
  element: EdgeElement;
  sinKappa: number;
  cosKappa: number;
  /** Chip width db, mm. */
  width: number;
  /** How far the helix holds this slice behind the tip. */
  lag: number;
  entryAngle: number;
  exitAngle: number;
  /** The rotation it takes for the whole slice to enter, and to leave. */
  entrySpread: number;
  exitSpread: number;
}

/** The most that κ, and the helix's lag, may change within a slice. Together they keep the error near 0.1 %. */
const KAPPA_STEP = 3 * DEGREE;
const LAG_STEP = 2 * DEGREE;
const MOST_SLICES = 720;

/** The y of the material's two sides, in mm from the tool's axis. A side that the cutter never reaches is infinite. */
export type Walls = [right: number, left: number];

export function wallsOf(tool: Tool, cut: Pick<Cut, "depth" | "width" | "direction" | "offset" | "tipOverhang">): Walls {
  const { width, offset, direction } = cut;
  if (width !== undefined && offset !== undefined) return [offset - width / 2, offset + width / 2];
  const outer = engagedRadius(tool, cut);
  if (width === undefined || width >= 2 * outer) return [-Infinity, Infinity];
  return direction === "down" ? [-Infinity, width - outer] : [outer - width, Infinity];
}

/** Entry and exit in radians of a point at `radius`. */
function immersion([right, left]: Walls, radius: number): [number, number] {
  const angleAt = (y: number): number => Math.acos(Math.max(-1, Math.min(1, y / Math.max(radius, 1e-12))));
  return [angleAt(left), angleAt(right)];
}

/** Where the widest engaged part of the cutter enters and leaves the material, in degrees clockwise from +y. */
export function engagementAngles(tool: Tool, cut: Cut): { entryAngle: number; exitAngle: number } {
  const top = profilePieces(tool, 0, (cut.tipOverhang ?? 0) + cut.depth).at(-1);
  const [entry, exit] = immersion(wallsOf(tool, cut), top?.at(1).r ?? tool.diameter / 2);
  return { entryAngle: entry / DEGREE, exitAngle: exit / DEGREE };
}

/** The slices' boundaries along a piece, as its parameter t. */
function boundaries(piece: ProfilePiece, lagPerHeight: number, walls: Walls, coarseness: number): number[] {
  const [low, high] = [piece.at(0), piece.at(1)];
  const widens = high.r - low.r > 1e-9;
  const byShape = Math.max((high.kappa - low.kappa) / KAPPA_STEP, widens ? 12 : 1);
  const byHelix = (Math.abs(lagPerHeight) * piece.length * Math.sin(high.kappa)) / LAG_STEP;
  const count = Math.min(MOST_SLICES, Math.ceil(Math.max(byShape, byHelix) / coarseness));
  const steps = (n: number): number[] => Array.from({ length: n }, (_, i) => i / n);
  const reaching = (radius: number): number => {
    let [inside, outside] = [0, radius > low.r ? 1 : 0];
    while (outside - inside > 1e-12) {
      const middle = (inside + outside) / 2;
      if (piece.at(middle).r < radius) inside = middle;
      else outside = middle;
    }
    return inside;
  };
  const crossings = walls.flatMap((y) => (widens && Math.abs(y) < high.r ? reaching(Math.abs(y)) : []));
  const ends = [...new Set(crossings.sort((a, b) => a - b)), 1];
  // Past a wall the engaged angle changes like a square root, so slices start thin there.
  const pastWalls = ends.slice(1).flatMap((to, i) => {
    const span = to - ends[i];
    return steps(Math.ceil(Math.max(24 / coarseness, 2 * count * span))).map((t) => ends[i] + t * t * span);
  });
  return [...steps(Math.ceil(count * ends[0])).map((t) => t * ends[0]), ...pastWalls, 1];
}

export interface Slicing {
  /** Slices that are so many times as thick are quicker, and less exact. */
  coarseness?: number;
  /** How far the tool has bent to the left, in mm, with the spindle at θ radians. It repeats with each tooth. */
  deflection?(theta: number): number;
}

/** The slices that touch the material. Arcs are sliced by κ, because db = dz / sin κ is singular at a ball's tip. */
export function sliceCutter(tool: Tool, cut: Cut, { coarseness = 1, deflection }: Slicing = {}): Slice[] {
  const bottom = cut.tipOverhang ?? 0;
  const walls = wallsOf(tool, cut);
  const lagPerHeight = helixLag(tool);
  // A wall is met where the tool is at that moment, and a few rounds settle when that is.
  const arcOf = ({ r, z }: ProfilePoint): [number, number] => {
    let arc = immersion(walls, r);
    for (let round = 0; deflection && round < 4; round++) {
      const [entering, leaving] = arc.map((angle) => deflection(angle + z * lagPerHeight));
      arc = immersion([walls[0] - leaving, walls[1] - entering], r);
    }
    return arc;
  };
  const slices: Slice[] = [];
  for (const piece of profilePieces(tool, bottom, bottom + cut.depth)) {
    const ends = boundaries(piece, lagPerHeight, walls, coarseness).map((t) => {
      const { z } = piece.at(t);
      const [entry, exit] = arcOf(piece.at(t));
      return { t, z, enters: entry + z * lagPerHeight, leaves: exit + z * lagPerHeight };
    });
    for (let i = 1; i < ends.length; i++) {
      const [low, high] = [ends[i - 1], ends[i]];
      const middle = piece.at((low.t + high.t) / 2);
      const { r, kappa } = middle;
      const [entryAngle, exitAngle] = arcOf(middle);
      if (exitAngle <= entryAngle) continue;
      slices.push({
        element: edgeElement(tool, cut.rpm, { r, kappa }),
        sinKappa: Math.sin(kappa),
        cosKappa: Math.cos(kappa),
        width: piece.length * (high.t - low.t),
        lag: ((low.z + high.z) / 2) * lagPerHeight,
        entryAngle,
        exitAngle,
        entrySpread: Math.abs(high.enters - low.enters),
        exitSpread: Math.abs(high.leaves - low.leaves),
      });
    }
  }
  return slices;
}

/** How a cutter meets the material. With a law, that is all that the forces depend on. */
export interface Engagement {
  tool: Tool;
  slices: Slice[];
  /** mm per tooth, along x. */
  feed: number;
  /** Whether the chip is the true one, which lies between the teeth's trochoids and ends at the wall. Else it is f·sin φ. */
  trochoid?: boolean;
}

export function engage(tool: Tool, cut: Cut, options?: Slicing & Pick<Engagement, "trochoid">): Engagement {
  return { tool, slices: sliceCutter(tool, cut, options), feed: cut.feed, trochoid: options?.trochoid };
}

/** How far the cutter travels, in mm, from its first touch of a face square to the feed until it is fully engaged. */
export function entryLength(tool: Tool, cut: Cut): number {
  const ahead = ({ element, entryAngle, exitAngle }: Slice): number =>
    element.radius * Math.sin(Math.max(entryAngle, Math.min(exitAngle, Math.PI / 2)));
  return Math.max(...sliceCutter(tool, cut).map(ahead));
}
