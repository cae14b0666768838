import type { Lean } from "../../model/lean.js";
import { cornerOf } from "../../model/profile.js";
import { say } from "../../phrase.js";
import { warning } from "../../warnings.js";
import { type Explanation, recut, type Trial } from "./declaration.js";

/** Degrees. The forces of a ball tell its lean no better. */
const TOLERANCE = 3;
const MOST = 60;
const STARTS = [
  [8, 0],
  [25, 0],
  [-15, 0],
  [12, 20],
  [12, -20],
  [0, 15],
  [0, -15],
];

const describe = ({ lead = 0, tilt = 0 }: Lean): string =>
  [lead && `a lead of ${lead}°`, tilt && `a tilt of ${tilt}°`].filter(Boolean).join(" and ") || "no lead or tilt";

/** A rounded cutter on a slope or in a tilted spindle. Either way, the dynamometer may lie square to the surface. */
export const lean: Explanation = {
  title: "a cutter that leans",
  whose: "user",
  slow: true,
  decides: "Look at the program: did the tool climb a slope, or was its axis tilted?",
  trials({ runs, tool, hasShapes, problem }) {
    const [{ cut: stated }] = runs;
    const { frame: statedFrame = "spindle" } = problem.unknowns.setup;
    const isShared = runs.every(({ cut }) => cut.lead === stated.lead && cut.tilt === stated.tilt && !cut.bending);
    // On a cutter with little of a corner, any lean that matters would be plain to see.
    if (!hasShapes || !isShared || cornerOf(tool).radius < Math.min(stated.depth, tool.diameter / 8)) return [];
    const differs = ([lead, tilt]: number[]): boolean =>
      Math.hypot(lead - (stated.lead ?? 0), tilt - (stated.tilt ?? 0)) > TOLERANCE;
    const trial = (frame: typeof statedFrame, start: number[]): Trial => ({
      values: start,
      ranges: start.map(() => [-MOST, MOST, 10, 0.1] as const),
      read: recut(runs, ([lead, tilt]) => ({ lead, tilt, frame: frame === "surface" ? frame : undefined })),
      holds: ([lead, tilt]) => differs([lead, tilt]) || (frame !== statedFrame && Math.hypot(lead, tilt) > TOLERANCE),
      warn({ values, evidence }) {
        const [lead, tilt] = values.map((angle) => Math.round(angle) + 0);
        const square = frame === statedFrame ? "" : `, on a dynamometer that is square to the ${frame}`;
        if (!differs(values)) {
          const message = say`The forces are those of a dynamometer that is square to the ${frame}, not to the ${statedFrame}. ${evidence}`;
          return [warning("frame", message, { proposal: { frame } })];
        }
        const message = say`The forces are those of a cutter with ${describe({ lead, tilt })}${square}, but ${describe(stated)} is stated. ${evidence}`;
        const cuts = runs.map(({ index }) => ({ run: index, lead, tilt }));
        return [warning("lean", message, { proposal: { cuts, ...(frame !== statedFrame && { frame }) } })];
      },
    });
    const frames = statedFrame === "rotating" ? [statedFrame] : (["spindle", "surface"] as const);
    const starts = stated.lead || stated.tilt ? [[stated.lead ?? 0, stated.tilt ?? 0], ...STARTS] : STARTS;
    return frames.flatMap((frame) => starts.map((start) => trial(frame, start)));
  },
};
