// A part, and its path in short straight steps.
import { InputError } from "../input-error.js";
import type { Tool } from "../model/tool-and-cut.js";
import type { Stock } from "../program-keys.js";
import { lengthOf, type Move, pointAlong, polarOf, type Toolpath } from "./path.js";
import { ordered, SKIN } from "./workpiece.js";

/** All that a program's cuts depend on. */
export interface Part extends Toolpath {
  stock: Stock;
  /** By T number, for every tool that comes down to the stock. */
  tools: Map<number, Tool>;
}

/** One entry for each step, or three for a vector. A wait is a step of no length. Lengths are mm. */
export interface Steps {
  count: number;
  /** An index into the moves. */
  move: Int32Array;
  /** Its middle, and its unit direction. */
  at: Float64Array;
  along: Float64Array;
  length: Float64Array;
  /** Of its middle, along the feed moves alone. */
  distance: Float64Array;
}

const STEPS_PER_RADIUS = 12;
export const MOST_STEPS = 2_000_000;

/** The lowest that a move's tip comes, near enough. */
export function lowestOf(move: Move): number {
  const { from, to, arc } = move;
  const between = arc && arc.axis !== 2 ? Array.from({ length: 64 }, (_, i) => pointAlong(move, i / 64)[2]) : [];
  return Math.min(from[2], to[2], ...between);
}

function countOf(move: Move, { tools, stock }: Part): number {
  if (move.kind === "wait" || (move.kind === "rapid" && !move.arc && lowestOf(move) >= ordered(stock).to[2])) return 1;
  const step = (tools.get(move.tool)?.diameter ?? 24) / 2 / STEPS_PER_RADIUS;
  // A chord keeps well within the skin of its arc.
  const turn = move.arc && Math.min(0.2, Math.sqrt((8 * 0.4 * SKIN) / polarOf(move.from, move.arc)[0]));
  return Math.max(1, Math.ceil(lengthOf(move) / step), turn ? Math.ceil(Math.abs(move.arc?.sweep ?? 0) / turn) : 1);
}

/** Forces leap at a corner, and the machine slows there. So each end of a long move has two short steps more. */
const SHORT_ENDS = [0, 1 / 8, 1 / 2];
const isLong = (move: Move, count: number): boolean => move.kind === "feed" && count > 2;

/** How far along a move step `i` of `count` begins, as a share. */
function shareAt(i: number, count: number, hasShortEnds: boolean): number {
  if (!hasShortEnds) return i / count;
  if (2 * i > count) return 1 - shareAt(count - i, count, true);
  return (SHORT_ENDS[i] ?? i - 2) / (count - 4);
}

export function stepsOf(part: Part): Steps {
  const counts = part.moves.map((move) => {
    const even = countOf(move, part);
    return even + (isLong(move, even) ? 4 : 0);
  });
  const count = counts.reduce((total, each) => total + each, 0);
  if (count > MOST_STEPS) {
    throw new InputError(
      `The path needs ${count} steps, and at most ${MOST_STEPS} are worked out. Post its operations one at a time.`,
    );
  }
  const [at, along, length, distance] = [3, 3, 1, 1].map((width) => new Float64Array(width * count));
  const steps = { count, move: new Int32Array(count), at, along, length, distance };
  let [step, fed] = [0, 0];
  part.moves.forEach((move, index) => {
    const [whole, hasShortEnds] = [move.kind === "feed" ? lengthOf(move) : 0, isLong(move, counts[index])];
    for (let i = 0, from = move.from; i < counts[index]; i++, step++) {
      const [start, end] = [shareAt(i, counts[index], hasShortEnds), shareAt(i + 1, counts[index], hasShortEnds)];
      const to = pointAlong(move, end);
      length[step] = lengthOf({ from, to });
      for (let axis = 0; axis < 3; axis++) {
        at[3 * step + axis] = (from[axis] + to[axis]) / 2;
        along[3 * step + axis] = (to[axis] - from[axis]) / (length[step] || 1);
      }
      steps.move[step] = index;
      distance[step] = fed + (whole * (start + end)) / 2;
      from = to;
    }
    fed += whole;
  });
  return steps;
}
