// Where each ring of a leaning cutter is in the material. A ring may have several arcs there, anywhere on its circle.
import { lastHolding, LeaningCutter } from "./lean.js";
import type { ProfilePiece, ProfilePoint } from "./profile.js";
import type { Cut, Tool } from "./tool-and-cut.js";

/** Radians, clockwise from +y. */
export type Arc = [entry: number, exit: number];

const TURN = 2 * Math.PI;

/** The parts of these arcs where size · cos(φ − middle) exceeds `least`. */
function where(arcs: Arc[], size: number, middle: number, least: number): Arc[] {
  if (least >= size) return [];
  if (least <= -size) return arcs;
  const half = Math.acos(least / size);
  const parts: Arc[] = [];
  for (const [entry, exit] of arcs) {
    for (let at = middle + TURN * Math.ceil((entry - half - middle) / TURN); at - half < exit; at += TURN) {
      parts.push([Math.max(entry, at - half), Math.min(exit, at + half)]);
    }
  }
  return parts;
}

/** A sliver of material is looked for in so many steps of a piece, and along an arc in steps of this angle at most. */
const [PIECE_STEPS, ARC_STEP] = [16, TURN / 16];

/** Two rounds of Ridders's method, from values of opposite sign. */
function rootBetween(
  excess: (phi: number) => number,
  a: number,
  atA: number,
  b: number,
  atB: number,
  rounds = 2,
): number {
  const middle = (a + b) / 2;
  const there = excess(middle);
  const root = middle + ((middle - a) * Math.sign(atA - atB) * there) / (Math.sqrt(there * there - atA * atB) || 1);
  if (rounds === 1) return root;
  const left = excess(root);
  if (left * there <= 0) return rootBetween(excess, middle, there, root, left, 1);
  return left * atA <= 0 ? rootBetween(excess, a, atA, root, left, 1) : rootBetween(excess, root, left, b, atB, 1);
}

/** The parts of an arc where `excess` is positive. A peak that may reach zero between two steps is looked at more closely. */
function wherePositive([entry, exit]: Arc, excess: (phi: number) => number, zooms = 2): Arc[] {
  const parts: Arc[] = [];
  const steps = Math.max(4, Math.ceil((exit - entry) / ARC_STEP));
  const step = (exit - entry) / steps;
  let earlier = Infinity;
  let was = excess(entry);
  let start = entry;
  for (let i = 1; i <= steps; i++) {
    const phi = entry + i * step;
    const is = excess(phi);
    if (is > 0 !== was > 0) {
      const crossing = rootBetween(excess, phi - step, was, phi, is);
      if (is > 0) start = crossing;
      else parts.push([start, crossing]);
    } else if (zooms > 0 && was <= 0 && was > earlier && was >= is && 3 * was > earlier + is) {
      parts.push(...wherePositive([phi - 2 * step, phi], excess, zooms - 1));
    }
    earlier = was;
    was = is;
  }
  if (was > 0) parts.push([start, exit]);
  return parts;
}

/** Keeps of a ring's arcs what lies outside the groove that the last pass left. */
function pastLastPass(cutter: LeaningCutter, cut: Cut, stepover: number): (arcs: Arc[], ring: ProfilePoint) => Arc[] {
  const side = cut.direction === "down" ? -1 : 1;
  const flank = cutter.flank(side, 1e-3 * Math.min(stepover, cut.depth));
  const [, left, normal] = cutter.axes;
  // This is most of a finishing pass's work, so the ring in hand is kept here and nothing is allocated.
  const ring = { r: NaN, y: NaN, height: NaN };
  const excess = (phi: number): number => {
    const across = ring.r * Math.sin(phi);
    const aside = ring.r * Math.cos(phi);
    const wall = flank(ring.height + normal[0] * across + normal[1] * aside);
    return side * (ring.y + left[0] * across + left[1] * aside - wall) + stepover;
  };
  return (arcs, point) => {
    ring.r = point.r;
    [ring.y, ring.height] = cutter.seen(point, 0, 0);
    return arcs.length === 1 ? wherePositive(arcs[0], excess) : arcs.flatMap((arc) => wherePositive(arc, excess));
  };
}

export interface LeaningArcs {
  /** The stretches of the outline that touch the material, each as its piece's parameter t. */
  stretches: { piece: ProfilePiece; from: number; to: number }[];
  arcsOf(point: ProfilePoint): Arc[];
}

/** `walls` are the material's sides, in mm to the left. A stepover has the last pass's groove in their place. */
export function leaningArcs(tool: Tool, cut: Cut, walls: [right: number, left: number]): LeaningArcs {
  const cutter = new LeaningCutter(tool, cut);
  const [feed, left, normal] = cutter.axes;
  const [leftSize, leftAngle] = [Math.hypot(left[0], left[1]), Math.atan2(left[0], left[1])];
  const [upSize, upAngle] = [Math.hypot(normal[0], normal[1]), Math.atan2(normal[0], normal[1])];
  const besideLastPass = cut.stepover === undefined ? undefined : pastLastPass(cutter, cut, cut.stepover);

  function arcsOf(point: ProfilePoint): Arc[] {
    const { r, kappa } = point;
    const [y, height] = cutter.seen(point, 0, 0);
    // Only what faces the feed has a chip.
    let arcs = where([[-TURN / 4, 0.75 * TURN]], feed[0] * Math.sin(kappa), TURN / 4, feed[2] * Math.cos(kappa));
    arcs = where(arcs, r * upSize, upAngle + Math.PI, height - cutter.top);
    if (cutter.bottom > 0) arcs = where(arcs, r * upSize, upAngle, cutter.bottom - height);
    if (besideLastPass) return besideLastPass(arcs, point);
    arcs = where(arcs, r * leftSize, leftAngle, walls[0] - y);
    return where(arcs, r * leftSize, leftAngle + Math.PI, y - walls[1]);
  }

  const stretches = cutter.pieces.flatMap((piece) => {
    const [from, to] = cutter.dipping(piece) ?? [0, 0];
    const at = (i: number): number => from + ((to - from) * Math.max(0, Math.min(PIECE_STEPS, i))) / PIECE_STEPS;
    const touches = (t: number): boolean => arcsOf(piece.at(t)).length > 0;
    let [first, last] = [0, PIECE_STEPS];
    while (to > from && first <= last && !touches(at(first))) first++;
    if (to <= from || first > last) return [];
    while (!touches(at(last))) last--;
    return {
      piece,
      from: lastHolding(at(first), at(first - 1), touches, 11),
      to: lastHolding(at(last), at(last + 1), touches, 11),
    };
  });
  return { stretches: stretches.filter(({ from, to }) => to > from), arcsOf };
}
