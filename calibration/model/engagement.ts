import type { PerAxis } from "./axes.js";
import type { Deflection } from "./bending.js";
import type { EdgeElement } from "./edge-element.js";
import type { Cut, ModelledCut, Tool } from "./tool-and-cut.js";
import { LeaningCutter, leans, surfaceAxes } from "./lean.js";
import { type Arc, leaningArcs } from "./leaning-arcs.js";
import { DEGREE, engagedRadius, profilePieces, type ProfilePiece, type ProfilePoint } from "./profile.js";

export type { EdgeElement };

/** How far the helix falls behind for each mm of height, in radians. Its lead is constant. */
export function helixLag(tool: Tool): number {
  return Math.tan((tool.helix ?? 0) * DEGREE) / (tool.diameter / 2);
}

/** The edge at one point of the profile. */
export function edgeElement(tool: Tool, rpm: number, { r, kappa }: Omit<ProfilePoint, "z">): EdgeElement {
  const helix = Math.atan(r * helixLag(tool)) / DEGREE;
  return { radius: r, kappa: kappa / DEGREE, helix, speed: (2 * Math.PI * r * rpm) / 1000 };
}

/** One axial slice of the cutter, on one arc in the material. Angles are radians, and the arc may lie anywhere. */
export interface Slice {
  element: EdgeElement;
  sinKappa: number;
  cosKappa: number;
  /** Chip width db, mm. */
  width: number;
  /** Above the tip, mm. */
  height: number;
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

type Placed = Omit<Cut, "rpm" | "feed">;

/** How far to each side the cutter reaches, in mm. The width of cut is measured from there. */
export function reachOf(tool: Tool, cut: Placed): Walls {
  if (leans(cut)) return new LeaningCutter(tool, cut).reach();
  const outer = engagedRadius(tool, cut);
  return [-outer, outer];
}

/** The sides of the groove that the cutter would leave in a slot, at its widest. A stepover is measured from there. */
export function grooveOf(tool: Tool, cut: Placed): Walls {
  if (leans(cut)) return new LeaningCutter(tool, cut).groove();
  const radius = topRadius(tool, cut);
  return [-radius, radius];
}

function topRadius(tool: Tool, { depth, tipOverhang = 0 }: Placed): number {
  const top = profilePieces(tool, 0, tipOverhang + depth).at(-1);
  return top?.at(1).r ?? tool.diameter / 2;
}

function wallsWithin([right, left]: Walls, width: number, direction: Cut["direction"]): Walls {
  if (width >= left - right) return [-Infinity, Infinity];
  return direction === "down" ? [-Infinity, right + width] : [left - width, Infinity];
}

/** After a stepover the wall has the cutter's own shape, and this is where it lies at the cutter's widest. */
export function wallsOf(tool: Tool, cut: Placed): Walls {
  const { width, stepover, offset, direction } = cut;
  if (stepover !== undefined) return wallsWithin(grooveOf(tool, cut), stepover, direction);
  if (width === undefined) return [-Infinity, Infinity];
  if (offset !== undefined) return [offset - width / 2, offset + width / 2];
  return wallsWithin(reachOf(tool, cut), width, direction);
}

/** Entry and exit in radians of a point at `radius`. */
function immersion([right, left]: Walls, radius: number): [number, number] {
  const angleAt = (y: number): number => Math.acos(Math.max(-1, Math.min(1, y / Math.max(radius, 1e-12))));
  return [angleAt(left), angleAt(right)];
}

/**
 * Where the widest engaged part of the cutter enters and leaves the material, in degrees clockwise from +y. For a
 * leaning cutter they are the first entry and the last exit of any part.
 */
export function engagementAngles(tool: Tool, cut: Cut): { entryAngle: number; exitAngle: number } {
  const slices = leans(cut) ? sliceCutter(tool, cut) : [];
  const [entry, exit] =
    slices.length > 0
      ? [Math.min(...slices.map(({ entryAngle }) => entryAngle)), Math.max(...slices.map(({ exitAngle }) => exitAngle))]
      : immersion(wallsOf(tool, cut), topRadius(tool, cut));
  return { entryAngle: entry / DEGREE, exitAngle: exit / DEGREE };
}

/** How many slices `length` mm of the outline need between two points, and no fewer than `least`. */
function slicesFor(
  low: ProfilePoint,
  high: ProfilePoint,
  length: number,
  lag: number,
  least: number,
  coarseness: number,
): number {
  const byHelix = (Math.abs(lag) * length * Math.sin(high.kappa)) / LAG_STEP;
  return Math.min(MOST_SLICES, Math.max((high.kappa - low.kappa) / KAPPA_STEP, least, byHelix) / coarseness);
}

/** The slices' boundaries along a piece, as its parameter t. */
function boundaries(piece: ProfilePiece, lagPerHeight: number, walls: number[], coarseness: number): number[] {
  const [low, high] = [piece.at(0), piece.at(1)];
  const widens = high.r - low.r > 1e-9;
  const count = Math.ceil(slicesFor(low, high, piece.length, lagPerHeight, widens ? 12 : 1, coarseness));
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
  /** Of an upright cutter. */
  deflection?: Deflection;
}

/** A ring of the cutter, at a piece's parameter t, with its arcs in the material. */
interface Ring {
  t: number;
  point: ProfilePoint;
  arcs: Arc[];
}

const arcLength = ({ arcs }: Ring): number => arcs.reduce((sum, [entry, exit]) => sum + exit - entry, 0);

/**
 * Whether the middle ring can stand for all between its neighbours: no arc opens or parts there, and none leaps.
 * A thinner slice matters less, and has more `slack`.
 */
function isEven(low: Ring, middle: Ring, high: Ring, slack: number): boolean {
  const [below, here, above] = [arcLength(low), arcLength(middle), arcLength(high)];
  const bend = Math.abs(below + above - 2 * here);
  return (
    low.arcs.length === high.arcs.length && bend < 0.03 * slack * here && Math.abs(above - below) < 20 * DEGREE * slack
  );
}

/** The slices between a piece's boundaries `ends`. One that is not even is halved, up to `halvings` times. */
function slicesOf(
  tool: Tool,
  rpm: number,
  piece: ProfilePiece,
  ends: number[],
  arcsOf: (point: ProfilePoint) => Arc[],
  halvings = 0,
): Slice[] {
  const lagPerHeight = helixLag(tool);
  const slices: Slice[] = [];
  const ringAt = (t: number): Ring => {
    const point = piece.at(t);
    return { t, point, arcs: arcsOf(point) };
  };
  const add = (low: Ring, high: Ring, left: number): void => {
    const middle = ringAt((low.t + high.t) / 2);
    const { point, arcs } = middle;
    if (
      left > 0 &&
      low.arcs.length + arcs.length + high.arcs.length > 0 &&
      !isEven(low, middle, high, 2 ** (halvings - left))
    ) {
      add(low, middle, left - 1);
      return add(middle, high, left - 1);
    }
    const below = low.arcs.length === arcs.length ? low.arcs : arcs;
    const above = high.arcs.length === arcs.length ? high.arcs : arcs;
    const wound = (high.point.z - low.point.z) * lagPerHeight;
    for (let i = 0; i < arcs.length; i++) {
      const entryAngle = arcs[i][0];
      const exitAngle = arcs[i][1];
      if (exitAngle <= entryAngle) continue;
      slices.push({
        element: edgeElement(tool, rpm, point),
        sinKappa: Math.sin(point.kappa),
        cosKappa: Math.cos(point.kappa),
        width: piece.length * (high.t - low.t),
        height: point.z,
        lag: ((low.point.z + high.point.z) / 2) * lagPerHeight,
        entryAngle,
        exitAngle,
        entrySpread: Math.abs(above[i][0] - below[i][0] + wound),
        exitSpread: Math.abs(above[i][1] - below[i][1] + wound),
      });
    }
  };
  for (let i = 1, low = ringAt(ends[0]); i < ends.length; i++) add(low, (low = ringAt(ends[i])), halvings);
  return slices;
}

/** On a leaning cutter the arcs change from ring to ring even on a cylinder, so no stretch has fewer slices than this. */
const LEANING_SLICES = 18;

function sliceLeaning(tool: Tool, cut: Cut, coarseness: number): Slice[] {
  const { stretches, arcsOf } = leaningArcs(tool, cut, wallsOf(tool, { ...cut, stepover: undefined }));
  return stretches.flatMap(({ piece, from, to }) => {
    const length = (Math.PI / 2) * piece.length * (to - from);
    const count = Math.ceil(
      slicesFor(piece.at(from), piece.at(to), length, helixLag(tool), LEANING_SLICES, coarseness),
    );
    // An arc opens and closes like a square root, so slices are thin at both ends.
    const ends = Array.from(
      { length: count + 1 },
      (_, i) => from + (to - from) * Math.sin((Math.PI * i) / (2 * count)) ** 2,
    );
    return slicesOf(tool, cut.rpm, piece, ends, arcsOf, 5);
  });
}

/** The slices that touch the material. Arcs are sliced by κ, because db = dz / sin κ is singular at a ball's tip. */
export function sliceCutter(tool: Tool, cut: Cut, { coarseness = 1, deflection }: Slicing = {}): Slice[] {
  if (leans(cut)) return sliceLeaning(tool, cut, coarseness);
  const { tipOverhang: bottom = 0, stepover, direction } = cut;
  const straight = wallsOf(tool, cut);
  const lagPerHeight = helixLag(tool);
  // A wall is met where the tool is at that moment, and a few rounds settle when that is.
  const arcsOf = ({ r, z }: ProfilePoint): Arc[] => {
    const walls = stepover === undefined ? straight : wallsWithin([-r, r], stepover, direction);
    let arc = immersion(walls, r);
    // The last pass was bent too, when it left its wall.
    const last = stepover && deflection ? deflection((direction === "down" ? Math.PI : 0) + z * lagPerHeight) : 0;
    for (let round = 0; deflection && round < 4; round++) {
      const entering = deflection(arc[0] + z * lagPerHeight) - last;
      const leaving = deflection(arc[1] + z * lagPerHeight) - last;
      arc = immersion([walls[0] - leaving, walls[1] - entering], r);
    }
    return [arc];
  };
  const slices: Slice[] = [];
  for (const piece of profilePieces(tool, bottom, bottom + cut.depth)) {
    const ends = boundaries(piece, lagPerHeight, stepover === undefined ? straight : [stepover / 2], coarseness);
    slices.push(...slicesOf(tool, cut.rpm, piece, ends, arcsOf));
  }
  return slices;
}

/** How a cutter meets the material. With a law, that is all that the forces depend on. */
export interface Engagement {
  tool: Tool;
  /** Several may share a height. Of each arc, only the part that has a chip takes any force. */
  slices: Slice[];
  /** mm per tooth, along x. It is never negative. */
  feed: number;
  /** mm per tooth, up the tool's axis; default 0. The chip is feed·sin φ·sin κ − axialFeed·cos κ. */
  axialFeed?: number;
  /** Whether the chip is the true one, which lies between the teeth's trochoids and ends at the wall. Else it is f·sin φ. */
  trochoid?: boolean;
  /** The x, y and z in which the forces are wanted, each in the spindle's axes; default: those themselves. */
  axes?: PerAxis<PerAxis<number>>;
}

/** Of a tool that is rigid, or bent as `options` say. */
export function engage(tool: Tool, cut: ModelledCut, options?: Slicing & Pick<Engagement, "trochoid">): Engagement {
  const slices = sliceCutter(tool, cut, options);
  if (!leans(cut)) return { tool, slices, feed: cut.feed, trochoid: options?.trochoid };
  const axes = surfaceAxes(cut);
  const [across, , along] = axes[0];
  return { tool, slices, feed: across * cut.feed, axialFeed: along * cut.feed, ...(cut.frame && { axes }) };
}

type Feed = Pick<Engagement, "feed" | "axialFeed">;

/** A slice's chip with like flutes, in mm: at its thickest, and on average over its arc. */
export function chipsOf({ feed, axialFeed = 0 }: Feed, slice: Slice): { thickest: number; mean: number } {
  const { entryAngle, exitAngle, sinKappa, cosKappa } = slice;
  const chipAt = (sine: number): number => feed * sine * sinKappa - axialFeed * cosKappa;
  return {
    thickest: chipAt(Math.sin(Math.max(entryAngle, Math.min(exitAngle, Math.PI / 2)))),
    mean: chipAt((Math.cos(entryAngle) - Math.cos(exitAngle)) / (exitAngle - entryAngle)),
  };
}

/** What each tooth removes, mm³. */
export function chipVolume(engagement: Engagement): number {
  const swept = ({ element, width, entryAngle, exitAngle }: Slice): number =>
    width * element.radius * (exitAngle - entryAngle);
  return engagement.slices.reduce((sum, slice) => sum + swept(slice) * chipsOf(engagement, slice).mean, 0);
}

/** How far the cutter travels, in mm, from its first touch of a face square to the feed until it is fully engaged. */
export function entryLength(tool: Tool, cut: Cut): number {
  const [[across, , along]] = surfaceAxes(cut);
  const slices = sliceCutter(tool, cut);
  const ahead = ({ element, height }: Slice, phi: number): number =>
    across * element.radius * Math.sin(phi) + along * height;
  const first = Math.max(
    ...slices.map((slice) => ahead(slice, Math.max(slice.entryAngle, Math.min(slice.exitAngle, Math.PI / 2)))),
  );
  if (!leans(cut)) return first;
  return (
    first - Math.min(...slices.flatMap((slice) => [ahead(slice, slice.entryAngle), ahead(slice, slice.exitAngle)]))
  );
}
