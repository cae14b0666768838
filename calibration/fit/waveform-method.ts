// The plain fit of whole revolutions: the one problem by least squares, with the blocks that the settings ask for.
import { sum } from "../numbers.js";
import type { FitSettings } from "../study.js";
import { type RunoutModel, runoutModel } from "./flute-radii.js";
import { leastBy } from "./least-squares.js";
import { CUTTING_NAMES, EDGE_NAMES, fitMeans, fitMeansWithOnly } from "./mean-method.js";
import { CAUTIOUS, linesOf, powerOf, type Seeking, soughtModes } from "./mode-search.js";
import { countFeeds, type Observation } from "./observation.js";
import type { Effort, Fit, Guess, Problem } from "./problem.js";

const within = (share: number): Effort => ({ negligible: (cost) => share * cost });
const best = (fits: Fit[]): Fit => leastBy(fits, ({ cost }) => cost);

/** Phase and coefficients depend on each other, so a search sets out from three readings of the means. */
export function firstCoefficients(runs: Observation[]): number[][] {
  return [fitMeansWithOnly(runs, CUTTING_NAMES), fitMeans(runs), fitMeansWithOnly(runs, EDGE_NAMES)].map(
    (fit) => fit.parameters,
  );
}

/** Over less of a helix than this, in degrees, an eccentric tool cannot be told from one with unequal flutes. */
const LEAST_WRAP = 45;

export const plainRunout = ({ unknowns }: Problem): RunoutModel =>
  runoutModel(unknowns.setup.tool, unknowns.runs, LEAST_WRAP);

/**
 * With alike flutes each run has its own idea of which is first, and their runouts would cancel. So the run with the
 * highest feed, where most flutes cut, goes ahead of the others.
 */
function withRunout(problem: Problem, { coefficients }: Fit): Fit {
  const { runs } = problem.unknowns;
  const { block, offCentre, largestFirst } = plainRunout(problem);
  const leader = leastBy(runs, ({ cut, cycle }) => (cycle ? -cut.feed : 0));
  const leading = problem.with({ runs: [leader] });
  const byMeans = countFeeds(runs) > 1 ? fitMeans(runs).parameters : coefficients;
  const starts: Guess[] = offCentre(0.1 * leader.cut.feed).map((values) => ({
    coefficients: byMeans,
    blocks: [{ ...block, values }],
  }));
  const led = best([{ coefficients, blocks: [block] }, ...starts].map((start) => leading.fit(start, within(1e-2))));
  const start = leastBy([led, { coefficients, blocks: led.blocks }], (each) => problem.cost(each));
  const fit = problem.fit(start, within(1e-5));
  return { ...fit, blocks: [{ ...block, values: largestFirst(fit.blocks[0].values) }] };
}

/** Adds a mode for each channel that shows one. A second round searches again from the better phases. */
function withModes(problem: Problem, rigid: Fit, seeking: Seeking): Fit {
  let fit = rigid;
  for (let round = 0; round < 2; round++) {
    const modes = soughtModes(problem, fit, seeking, CAUTIOUS);
    if (!modes) break;
    const blocks = [...fit.blocks.slice(0, rigid.blocks.length), modes];
    fit = best([fit, problem.fit({ coefficients: fit.coefficients, blocks }, within(1e-5))]);
  }
  return fit;
}

/**
 * A real tooth can strike harder than any force law says, as it breaks out or meets a chip, and the dynamometer then
 * rings more than the modelled force explains. Blows are fitted only where they remove a quarter of a clear misfit.
 */
function withRinging(problem: Problem, rigid: Fit): Fit {
  const plain = withModes(problem, rigid, "plain");
  if (plain.cost < 0.02 * sum(linesOf(problem, plain).map(powerOf))) return plain;
  const struck = withModes(problem, rigid, "struck");
  return struck.cost < 0.75 * plain.cost ? struck : plain;
}

/** The coefficients that best meet the averaged revolutions, with the flute radii and the modes that are asked for. */
export function fitWaveform(problem: Problem, settings: FitSettings): Fit {
  const { runs, setup } = problem.unknowns;
  const rough = best(
    firstCoefficients(runs).map((coefficients) => problem.fit({ coefficients, blocks: [] }, within(1e-3))),
  );
  const fit = settings.runout && setup.tool.flutes > 1 ? withRunout(problem, rough) : problem.fit(rough, within(1e-8));
  return settings.ringing?.source === "fitted" ? withRinging(problem, fit) : fit;
}
