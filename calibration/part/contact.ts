// Where a cutter's edge is in the workpiece, as the slices that the force model takes.
import { edgeElement, helixLag, type Slice } from "../model/engagement.js";
import { DEGREE, type ProfilePiece, profilePieces } from "../model/profile.js";
import type { Tool } from "../model/tool-and-cut.js";
import type { CutterSolid } from "./cutter-solid.js";
import type { Point } from "./path.js";
import { SKIN, type Workpiece } from "./workpiece.js";

/** The tool's tip, and its way from there. */
export interface Pose {
  at: Point;
  /** The direction in plan, which is the force model's x. */
  cos: number;
  sin: number;
  /** Of a unit of travel: how much is in plan, and how much upwards. */
  level: number;
  up: number;
}

/** A part of the cutter's surface that is in the material: a range of a piece of its outline, and of the angle φ. */
export type Patch = [piece: ProfilePiece, low: number, high: number, entry: number, exit: number];

/** Probes over half a turn, and how often the step between two that differ is halved. */
const [PROBES, HALVINGS] = [20, 5];
/** Along a curved piece: the step of the search for contact, and the rings that the contact is then cut into. */
const [SEARCH_STEP, RINGS] = [4 * DEGREE, 12];
/** Heights that differ by less than this share count as one. */
const LIKE = 0.03;
const LAG_STEP = 8 * DEGREE;

/** The stretches of φ over which `measure` is above zero and nearly even, with its mean on each. */
function arcsOf(from: number, to: number, measure: (phi: number) => number, halvings = HALVINGS): number[][] {
  const arcs: number[][] = [];
  const add = (start: number, end: number, first: number, last: number, left: number): void => {
    if (left > 0 && Math.abs(first - last) > 4 * LIKE * Math.max(first, last)) {
      const middle = measure((start + end) / 2);
      add(start, (start + end) / 2, first, middle, left - 1);
      return add((start + end) / 2, end, middle, last, left - 1);
    }
    const [value, open] = [(first + last) / 2, arcs.at(-1)];
    if (value === 0) return;
    // The sliver across an edge joins its neighbour.
    if (
      open?.[1] === start &&
      (Math.abs(open[2] - value) <= LIKE * value || (left === 0 && first === 0) !== (left === 0 && last === 0))
    ) {
      if (first > 0 && last > 0) open[2] += ((value - open[2]) * (end - start)) / (end - open[0]);
      open[1] = last > 0 ? end : (start + end) / 2;
    } else if (first === 0) arcs.push([(start + end) / 2, end, last]);
    else arcs.push([start, last > 0 ? end : (start + end) / 2, last > 0 ? value : first]);
  };
  const count = Math.ceil((PROBES * (to - from)) / Math.PI);
  // At its very ends the edge only grazes what it has just cut.
  let [start, first] = [from, measure(from + 0.005)];
  for (let i = 1; i <= count; i++) {
    const end = from + ((to - from) * i) / count;
    const last = measure(i < count ? end : end - 0.005);
    add(start, end, first, last, halvings);
    [start, first] = [end, last];
  }
  return arcs;
}

export function patchesOf(workpiece: Workpiece, { tool }: CutterSolid, pose: Pose): Patch[] {
  const { at, cos, sin, level, up } = pose;
  const { from, to } = workpiece.block;
  /** How far the material stands above the tip, where the edge is at `radius` and φ. */
  const topAt = (radius: number, phi: number, enough: number): number => {
    const [ahead, left] = [radius * Math.sin(phi), radius * Math.cos(phi)];
    return (
      workpiece.heightAt(at[0] + ahead * cos - left * sin, at[1] + ahead * sin + left * cos, at[2] + enough) - at[2]
    );
  };
  const onCylinder = (piece: ProfilePiece): Patch[] => {
    const { r, z } = piece.at(0);
    const share = (phi: number): number => {
      const height = topAt(r, phi, z + SKIN) - z;
      return height > SKIN ? Math.min(1, height / piece.length) : 0;
    };
    return level > 0 ? arcsOf(0, Math.PI, share).map(([entry, exit, high]) => [piece, 0, high, entry, exit]) : [];
  };
  const onCurve = (piece: ProfilePiece): Patch[] => {
    let highest = -Infinity;
    const ringAt = (t: number, halvings?: number): number[][] => {
      const { r, z, kappa } = piece.at(t);
      // The edge has a chip where sin φ exceeds this.
      const least = up === 0 ? 0 : (up * Math.cos(kappa)) / (level * Math.sin(kappa));
      if (least >= 1) return [];
      const entry = Math.asin(Math.max(-1, least));
      const isIn = (phi: number): number => {
        const top = topAt(r, phi, z);
        if (top > z) highest = Math.max(highest, top);
        return Number(top > z);
      };
      return arcsOf(entry, Math.PI - entry, isIn, halvings);
    };
    const count = Math.max(8, Math.ceil((piece.at(1).kappa - piece.at(0).kappa) / SEARCH_STEP));
    const touches = (i: number): boolean => ringAt((i + 0.5) / count, 0).length > 0;
    let [first, last] = [0, count - 1];
    while (last >= 0 && !touches(last)) last--;
    if (last < 0) return [];
    while (first < last && !touches(first)) first++;
    // The rings end where the material does, so that a level top is met exactly.
    const [low, high] = [Math.max(0, first - 0.5), Math.min(count, last + 1.5)].map((i) => piece.at(i / count).z);
    const [part] = profilePieces(tool, low, Math.min(high, highest));
    if (!part) return [];
    piece = part;
    return Array.from({ length: RINGS }, (_, i) =>
      ringAt((i + 0.5) / RINGS, HALVINGS - 1).map(([entry, exit]): Patch => [
        part,
        i / RINGS,
        (i + 1) / RINGS,
        entry,
        exit,
      ]),
    ).flat();
  };
  return profilePieces(tool, Math.max(0, from[2] - at[2]), to[2] - at[2]).flatMap((piece) =>
    piece.at(1).r - piece.at(0).r < 1e-9 ? onCylinder(piece) : onCurve(piece),
  );
}

export function slicesOf(patches: Patch[], tool: Tool, rpm: number): Slice[] {
  const lagPerHeight = helixLag(tool);
  const slices: Slice[] = [];
  for (const [piece, low, high, entryAngle, exitAngle] of patches) {
    const wound = Math.abs(lagPerHeight * (piece.at(high).z - piece.at(low).z));
    const count = Math.min(90, Math.ceil(wound / LAG_STEP)) || 1;
    for (let i = 0; i < count; i++) {
      const point = piece.at(low + ((high - low) * (i + 0.5)) / count);
      slices.push({
        element: edgeElement(tool, rpm, point),
        sinKappa: Math.sin(point.kappa),
        cosKappa: Math.cos(point.kappa),
        width: (piece.length * (high - low)) / count,
        height: point.z,
        lag: point.z * lagPerHeight,
        entryAngle,
        exitAngle,
        entrySpread: wound / count,
        exitSpread: wound / count,
      });
    }
  }
  return slices;
}

/** Points that share a unit disc evenly. */
const DISC = Array.from({ length: 96 }, (_, i) => {
  const [radius, angle] = [Math.sqrt((i + 0.5) / 96), i * Math.PI * (3 - Math.sqrt(5))];
  return [radius * Math.cos(angle), radius * Math.sin(angle)];
});

/** What a flat end removes as it sinks by `drop` about this pose, in mm³. The force model leaves that end out. */
export function volumeUnderEnd(workpiece: Workpiece, { endRadius }: CutterSolid, { at }: Pose, drop: number): number {
  if (endRadius === 0 || drop <= 0) return 0;
  const [low, high] = [Math.max(at[2] - drop / 2, workpiece.block.from[2]), at[2] + drop / 2];
  let depth = 0;
  for (const [x, y] of DISC) {
    const top = workpiece.heightAt(at[0] + endRadius * x, at[1] + endRadius * y, low);
    depth += Math.max(0, Math.min(high, top) - low);
  }
  return (Math.PI * endRadius ** 2 * depth) / DISC.length;
}
