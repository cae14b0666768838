// Forces in the wrong frame have the wrong means, so no other explanation can set out from them.
import { type AxesMapping, formatAxes } from "../../model/axes.js";
import { type Phrase, rounded, say } from "../../phrase.js";
import { steadyPart } from "../../signal/rotating.js";
import { type Warning, warning } from "../../warnings.js";
import { miscounted } from "../explanations/flutes.js";
import { leastBy } from "../least-squares.js";
import { asFixed, asRotating, fitMounting, misfitOf, shapesOf } from "../mounting.js";
import type { Observation, Setup } from "../observation.js";
import { fitWaveform } from "../waveform-method.js";

/**
 * The other frame must leave less than this share of the misfit. One flute's force looks much the same in both, so
 * it needs more, as does a reading that takes another number of flutes too.
 */
const LEFT = { usual: 0.5, strict: 0.15 };
const MOST_RUNS = 3;

const hasPlane = ({ analysis, cycle }: Observation): boolean =>
  Boolean(cycle && analysis?.cycle[0] && analysis.cycle[1]);

/** Whether enough of the force stands still once it is turned back. That spares most studies the fits. */
function mayRotate(run: Observation): boolean {
  const { analysis: read } = run;
  return (
    read !== null && hasPlane(run) && Math.max(steadyPart(read, 1), steadyPart(read, -1)) > steadyPart(read, 0) / 2
  );
}

interface Reading {
  rotates: boolean;
  /** Where x and y are swapped against the stated ones. */
  axes?: string;
  misfit: number;
}

const evidenceOf = (stated: Reading, best: Reading): Phrase =>
  say`That leaves a misfit of ${rounded(100 * best.misfit, 2)} % in place of ${rounded(100 * stated.misfit, 2)} %.`;

function proposalOf(stated: Reading, best: Reading): Warning {
  const { rotates, axes } = best;
  const evidence = evidenceOf(stated, best);
  if (rotates === stated.rotates) {
    const message = say`The dynamometer's x and y turn the wrong way round: the forces are those of "${axes ?? ""}". ${evidence}`;
    return warning("axes", message, { cure: `Set the axes to "${axes}".`, axes, proposal: { axes } });
  }
  const found = rotates
    ? "a dynamometer that turns with the tool, not of one that stands still"
    : "a dynamometer that stands still, not of one that turns with the tool";
  const frame = rotates ? "rotating" : "spindle";
  const cure = `Set the frame to "${frame}"${axes ? `, and the axes to "${axes}"` : ""}.`;
  return warning("frame", say`The forces are those of ${found}. ${evidence}`, {
    cure,
    proposal: { frame, ...(axes && { axes }) },
  });
}

/** Reads a few runs as a fixed dynamometer's, and as a rotating one's of either hand. */
export function checkFrame({ tool, conventions, frame }: Setup, all: Observation[]): Warning[] {
  const rotates = frame === "rotating";
  const runs = all.filter((run) => (rotates ? hasPlane(run) : mayRotate(run))).slice(0, MOST_RUNS);
  if (runs.length === 0 || (!rotates && 2 * runs.length <= Math.min(all.length, MOST_RUNS))) return [];
  const [x, y, z] = runs[0].mapping;
  const still = shapesOf({ tool, conventions }, runs.map(asFixed));
  const [fixed, turning, mirrored] = [
    { rotates: false, misfit: misfitOf(still, fitWaveform(still, {})) },
    ...[undefined, [y, x, z] satisfies AxesMapping].map((mapping): Reading => {
      const problem = shapesOf(
        { tool, conventions },
        runs.map((run) => asRotating({ ...run, mapping: mapping ?? run.mapping })),
      );
      return { rotates: true, axes: mapping && formatAxes(mapping), misfit: misfitOf(problem, fitMounting(problem)) };
    }),
  ];
  const beats = (one: Reading, other: Reading): boolean =>
    one.misfit < other.misfit * (tool.flutes > 1 ? LEFT.usual : LEFT.strict);
  const stated = rotates ? turning : fixed;
  const best = leastBy([fixed, beats(mirrored, turning) ? mirrored : turning], ({ misfit }) => misfit);
  if (beats(best, stated)) return [proposalOf(stated, best)];
  if (stated.misfit < LEFT.usual) return [];
  // A wrong number of flutes hides the frame, and leaves a rotating dynamometer's forces turned by chance.
  const recounted = [1, 2, 3, 4, 5, 6].map((flutes) => {
    const other = { ...tool, flutes, pitch: undefined, runout: undefined };
    const problem = shapesOf({ tool: other, conventions }, runs.map(asRotating));
    return { rotates: true, flutes, misfit: misfitOf(problem, fitMounting(problem)) };
  });
  const { flutes, ...found } = leastBy(recounted, ({ misfit }) => misfit);
  if (flutes === tool.flutes || !(found.misfit < LEFT.strict * stated.misfit)) return [];
  return [rotates ? miscounted(flutes, tool.flutes, evidenceOf(stated, found)) : proposalOf(stated, found)];
}
