// Whether the forces speak for another block than the stated one.
import { leastBy } from "../../fit/least-squares.js";
import { POOR_MISFIT } from "../../fit/stretches.js";
import type { Conventions } from "../../model/force-law.js";
import { joined, type Phrase, quantity, say } from "../../phrase.js";
import type { Stock } from "../../program-keys.js";
import { ordered } from "../workpiece.js";
import { type Alignment, improved, refined, type Scene, warped } from "./alignment.js";
import { misfitOf } from "./misfit.js";
import { type UnitLoads, unitLoadsOf } from "./unit-loads.js";

const FACES = [
  { corner: "to", axis: 2, name: "top" },
  { corner: "from", axis: 0, name: "left side" },
  { corner: "to", axis: 0, name: "right side" },
  { corner: "from", axis: 1, name: "front" },
  { corner: "to", axis: 1, name: "back" },
  { corner: "from", axis: 2, name: "bottom" },
] as const;
type Face = (typeof FACES)[number];

export interface Fitted {
  scene: Scene;
  alignment: Alignment;
  misfit: number;
}

/** A misfit this small is as well explained by the model's own errors. */
const SOUND = 0.02;
/** A block's faces are met early, so a long path shows by its start which way they should move. */
const EARLY_STEPS = 8000;
/** Another stock is believed once it leaves no more than this share of the misfit. */
const PROOF = 1 / 3;

/** The best block, and what is off about the stated one, if the forces prove that. `tick` is called often. */
export function betterStock(
  start: Fitted,
  conventions: Conventions,
  tick: () => void,
): (Fitted & { stock: Stock; off: Phrase }) | undefined {
  if (start.misfit < SOUND) return undefined;
  const { part, steps, loads } = start.scene;
  const stated = ordered(part.stock);
  const radius = Math.min(...loads.cutters.map(({ diameter }) => diameter / 2));
  const nudge = (face: Face): number => radius * (face.axis === 2 ? 0.01 : 0.03);
  const moved = (stock: Stock, faces: readonly Face[], by: (face: Face, i: number) => number): Stock => {
    const next = structuredClone(stock);
    faces.forEach((face, i) => (next[face.corner][face.axis] += by(face, i)));
    return ordered(next);
  };
  const sceneWith = (stock: Stock): Scene => ({
    ...start.scene,
    part: { ...part, stock },
    loads: unitLoadsOf({ ...part, stock }, steps, conventions, { progress: tick }),
  });
  /** The loads as they are, but for another stock in the path's first steps. */
  const earlyLoadsWith = (stock: Stock, rest: UnitLoads): UnitLoads => {
    const early = unitLoadsOf(
      { ...part, stock },
      { ...steps, count: Math.min(steps.count, EARLY_STEPS) },
      conventions,
      { progress: tick },
    );
    const [cutter, units] = [rest.cutter.slice(), rest.units.slice()];
    cutter.set(early.cutter.map((index) => (index < 0 ? index : rest.cutters.indexOf(early.cutters[index]))));
    units.set(early.units);
    return { ...rest, cutter, units };
  };
  const isAlike = ({ loads: other }: Scene): boolean =>
    other.cutters.length === loads.cutters.length && other.cutters.every((cutter, i) => cutter === loads.cutters[i]);
  const fitFaces = (from: Fitted, faces: readonly Face[]): Fitted => {
    let best = from;
    for (let round = 0; round < 8; round++) {
      const { stock } = best.scene.part;
      const nudged = faces.map((face) => earlyLoadsWith(moved(ordered(stock), [face], nudge), best.scene.loads));
      const step = improved(best.scene, best.alignment, 0.05, nudged);
      const scene = sceneWith(
        moved(ordered(stock), faces, (face, i) => nudge(face) * Math.max(-12, Math.min(12, step.others[i]))),
      );
      if (!isAlike(scene)) break;
      // A face that has moved far may need the recording to be laid afresh.
      const starts = [step, warped(scene, [step.machine], step.coefficients, "force")];
      const before = best.misfit;
      for (const alignment of starts.map((each) => refined(scene, each, [0.2, 0.1, 0.05, 0.02]))) {
        const misfit = misfitOf(scene, alignment);
        if (misfit < best.misfit) best = { scene, alignment, misfit };
      }
      if (best.misfit > 0.93 * before) break;
    }
    return best;
  };
  // A block that lies far to one side is beyond the reach of small steps.
  const shifted = (axis: number, by: number): Fitted[] => {
    const scene = sceneWith(moved(stated, FACES, (face) => (face.axis === axis ? by * radius : 0)));
    if (!isAlike(scene)) return [];
    const { machine, coefficients } = start.alignment;
    const alignment = refined(scene, warped(scene, [machine], coefficients, "direction"));
    return [{ scene, alignment, misfit: misfitOf(scene, alignment) }];
  };
  const others =
    start.misfit > POOR_MISFIT ? [0, 1].flatMap((axis) => [-0.25, 0.25].flatMap((by) => shifted(axis, by))) : [];
  const all = fitFaces(
    leastBy([start, ...others], ({ misfit }) => misfit),
    FACES,
  );
  if (all.misfit > PROOF * start.misfit) return undefined;

  // A face is named only if the fit is clearly worse with that face put back.
  const offOf = ({ scene }: Fitted, { corner, axis }: Face): number =>
    scene.part.stock[corner][axis] - stated[corner][axis];
  const needed = FACES.filter((face) => {
    if (Math.abs(offOf(all, face)) < nudge(face)) return false;
    const scene = sceneWith(moved(all.scene.part.stock, [face], () => -offOf(all, face)));
    return !isAlike(scene) || misfitOf(scene, refined(scene, all.alignment, [0.2, 0.1, 0.05, 0.02])) > 1.3 * all.misfit;
  });
  if (needed.length === 0) return undefined;
  const stock = structuredClone(stated);
  const said = needed.map(({ corner, axis, name }) => {
    stock[corner][axis] = Number(all.scene.part.stock[corner][axis].toFixed(2));
    const [found, given] = [stock, stated].map((each) => quantity(each[corner][axis], "mm", 6));
    return say`its ${name} near ${"XYZ"[axis]} = ${found}, not ${given}`;
  });
  return { ...all, stock, off: joined(said, ", and ") };
}
