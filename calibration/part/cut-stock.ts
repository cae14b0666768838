// Takes the cutters along the path, and tells how each step meets the material.
import { perAxis, type PerAxis } from "../model/axes.js";
import { chipVolume, type Engagement } from "../model/engagement.js";
import type { Stock } from "../program-keys.js";
import { type Patch, patchesOf, type Pose, slicesOf, volumeUnderEnd } from "./contact.js";
import { CutterSolid } from "./cutter-solid.js";
import type { Move, Point } from "./path.js";
import type { Part, Steps } from "./steps.js";
import { ordered, SKIN, Workpiece } from "./workpiece.js";

/** Why the force model says nothing of a step that removes material. `spindle`: it stands, or turns backwards. */
export type Unmodelled = "rapid" | "spindle" | "drilling" | "plunge";

/** A step that removes material. */
export interface Contact {
  step: number;
  move: Move;
  pose: Pose;
  /** mm³: all that it removes, and what a flat end takes of that. */
  removed: number;
  byEnd: number;
  /** At the programmed feed. Like steps in a row share one object. Absent where the step is `unmodelled`. */
  engagement?: Engagement;
  unmodelled?: Unmodelled;
}

/** A descent that is steeper than 30° is a plunge. */
const PLUNGE = -0.5;

/** A force or a series of them, from the frame of the feed into the machine's axes. */
export function inMachineAxes({ cos, sin }: Pose, [x, y, z]: ArrayLike<number> & Iterable<number>): PerAxis<number> {
  return [x * cos - y * sin, x * sin + y * cos, z];
}

function reachOf({ at, count }: Steps, top: number, radius: number): Stock {
  const [from, to] = [Infinity, -Infinity].map((start) => perAxis(() => start));
  for (let step = 0; step < count; step++) {
    for (let axis = 0; axis < 2 && at[3 * step + 2] < top + radius; axis++) {
      from[axis] = Math.min(from[axis], at[3 * step + axis] - 1.1 * radius);
      to[axis] = Math.max(to[axis], at[3 * step + axis] + 1.1 * radius);
    }
  }
  return { from, to };
}

function whyUnmodelled(move: Move, { up }: Pose): Unmodelled | undefined {
  if (move.kind === "rapid") return "rapid";
  if (move.drilling) return "drilling";
  return move.rpm <= 0 ? "spindle" : up < PLUNGE ? "plunge" : undefined;
}

const areAlike = (a: Patch[], b: Patch[]): boolean =>
  a.length === b.length &&
  a.every(
    (patch, i) =>
      Math.abs(patch[0].length - b[i][0].length) < 1e-9 &&
      patch[0].at(0).z === b[i][0].at(0).z &&
      [1, 2, 3, 4].every((j) => patch[j] === b[i][j]),
  );

/** Calls `visit` for each step that removes material, in order, and `progress` now and then with the steps done. */
export function cutStock(
  part: Part,
  steps: Steps,
  visit: (contact: Contact) => void,
  progress?: (done: number) => void,
): void {
  const { from: low, to: high } = ordered(part.stock);
  const deepest = steps.at.reduce((least, value, i) => (i % 3 === 2 ? Math.min(least, value) : least), high[2]);
  const cutters = new Map([...part.tools].map(([number, tool]) => [number, new CutterSolid(tool, high[2] - deepest)]));
  if (cutters.size === 0) return;
  const reach = reachOf(steps, high[2], Math.max(...[...cutters.values()].map(({ radius }) => radius)));
  const finest = Math.min(...[...part.tools.values()].map(({ diameter }) => diameter / 2));
  const workpiece = new Workpiece(part.stock, reach, finest);
  let last: { patches: Patch[]; engagement: Engagement; rpm: number } | undefined;

  const meet = (step: number, move: Move, cutter: CutterSolid, at: Point): void => {
    const [dx, dy, up] = steps.along.subarray(3 * step, 3 * step + 3);
    const level = Math.hypot(dx, dy) > 1e-9 ? Math.hypot(dx, dy) : 0;
    const pose = { at, cos: level ? dx / level : 1, sin: level && dy / level, level, up };
    const [{ tool }, length, unmodelled] = [cutter, steps.length[step], whyUnmodelled(move, pose)];
    const patches = patchesOf(workpiece, cutter, pose);
    const byEnd = volumeUnderEnd(workpiece, cutter, pose, -up * length);
    if (patches.length === 0 && byEnd === 0) return;
    const rpm = Math.abs(move.rpm) || 1;
    const advance = move.feed / rpm / tool.flutes;
    const [feed, axialFeed] = [advance * level, advance * up];
    const like = last?.engagement;
    const isAsFast = like && Math.abs(like.feed - feed) + Math.abs((like.axialFeed ?? 0) - axialFeed) < 1e-9;
    if (!last || !isAsFast || like.tool !== tool || last.rpm !== rpm || !areAlike(last.patches, patches))
      last = { patches, rpm, engagement: { tool, slices: slicesOf(patches, tool, rpm), feed, axialFeed } };
    const removed = byEnd + (Math.max(0, chipVolume(last.engagement)) * length) / advance;
    // To graze a wall or a floor is no plunge and no collision.
    if (unmodelled && removed < 2 * SKIN * tool.diameter * length) return;
    visit({ step, move, pose, removed, byEnd, ...(unmodelled ? { unmodelled } : { engagement: last.engagement }) });
  };

  for (let step = 0; step < steps.count; step++) {
    if (step % 256 === 0) progress?.(step);
    const move = part.moves[steps.move[step]];
    const [cutter, half] = [cutters.get(move.tool), steps.length[step] / 2];
    if (!cutter || half === 0) continue;
    const at = perAxis((axis) => steps.at[3 * step + axis]);
    const end = (way: number): Point => perAxis((axis) => at[axis] + way * half * steps.along[3 * step + axis]);
    const isBeside = (axis: number): boolean =>
      at[axis] + cutter.radius < low[axis] || at[axis] - cutter.radius > high[axis];
    workpiece.travelled += half;
    if (at[2] - half * Math.abs(steps.along[3 * step + 2]) < high[2] && !isBeside(0) && !isBeside(1))
      meet(step, move, cutter, at);
    workpiece.travelled += half;
    // On a straight line the cutter never meets its own track, so the whole move is taken away at its end.
    if (move.arc) workpiece.cut(cutter, end(-1), end(1));
    else if (steps.move[step + 1] !== steps.move[step]) workpiece.cut(cutter, move.from, move.to);
  }
}
