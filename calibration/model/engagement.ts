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

/** Entry and exit in radians of a point at `radius`, on a cutter whose width of cut is measured from `outer`. */
function immersion(cut: Cut, outer: number, radius: number): [number, number] {
  if (cut.width === undefined || cut.width >= 2 * outer) return [0, Math.PI];
  const swept = Math.acos(Math.max(-1, Math.min(1, (outer - cut.width) / Math.max(radius, 1e-12))));
  return cut.direction === "down" ? [Math.PI - swept, Math.PI] : [0, swept];
}

/** Where the widest engaged part of the cutter enters and leaves the material, in degrees clockwise from +y. */
export function engagementAngles(tool: Tool, cut: Cut): { entryAngle: number; exitAngle: number } {
  const top = profilePieces(tool, 0, (cut.tipOverhang ?? 0) + cut.depth).at(-1);
  const [entry, exit] = immersion(cut, engagedRadius(tool, cut), top?.at(1).r ?? tool.diameter / 2);
  return { entryAngle: entry / DEGREE, exitAngle: exit / DEGREE };
}

/** The slices' boundaries along a piece, as its parameter t. `wall` is the distance of the cut's side from the axis. */
function boundaries(piece: ProfilePiece, lagPerHeight: number, wall: number | undefined): number[] {
  const [low, high] = [piece.at(0), piece.at(1)];
  const byShape = Math.max((high.kappa - low.kappa) / KAPPA_STEP, high.r - low.r > 1e-9 ? 12 : 1);
  const byHelix = (Math.abs(lagPerHeight) * piece.length * Math.sin(high.kappa)) / LAG_STEP;
  const count = Math.min(MOST_SLICES, Math.ceil(Math.max(byShape, byHelix)));
  const steps = (n: number): number[] => Array.from({ length: n + 1 }, (_, i) => i / n);
  if (wall === undefined || wall >= high.r || high.r - low.r <= 1e-9) return steps(count);

  // Past the wall the engaged angle grows like a square root, so slices start thin there.
  let [inside, outside] = [0, wall > low.r ? 1 : 0];
  while (outside - inside > 1e-12) {
    const middle = (inside + outside) / 2;
    if (piece.at(middle).r < wall) inside = middle;
    else outside = middle;
  }
  const before = inside > 0 ? steps(Math.ceil(count * inside)).slice(0, -1) : [];
  const after = steps(Math.max(24, Math.ceil(2 * count * (1 - inside))));
  return [...before.map((t) => t * inside), ...after.map((t) => inside + t * t * (1 - inside))];
}

/** The slices that touch the material. Arcs are sliced by κ, because db = dz / sin κ is singular at a ball's tip. */
export function sliceCutter(tool: Tool, cut: Cut): Slice[] {
  const bottom = cut.tipOverhang ?? 0;
  const outer = engagedRadius(tool, cut);
  const lagPerHeight = helixLag(tool);
  const wall = cut.width === undefined ? undefined : Math.abs(outer - cut.width);
  const slices: Slice[] = [];
  for (const piece of profilePieces(tool, bottom, bottom + cut.depth)) {
    const ends = boundaries(piece, lagPerHeight, wall).map((t) => {
      const { r, z } = piece.at(t);
      const [entry, exit] = immersion(cut, outer, r);
      return { t, z, enters: entry + z * lagPerHeight, leaves: exit + z * lagPerHeight };
    });
    for (let i = 1; i < ends.length; i++) {
      const [low, high] = [ends[i - 1], ends[i]];
      const { r, kappa } = piece.at((low.t + high.t) / 2);
      const [entryAngle, exitAngle] = immersion(cut, outer, r);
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

/** How far the cutter travels, in mm, from its first touch of a face square to the feed until it is fully engaged. */
export function entryLength(tool: Tool, cut: Cut): number {
  const ahead = ({ element, entryAngle, exitAngle }: Slice): number =>
    element.radius * Math.sin(Math.max(entryAngle, Math.min(exitAngle, Math.PI / 2)));
  return Math.max(...sliceCutter(tool, cut).map(ahead));
}
