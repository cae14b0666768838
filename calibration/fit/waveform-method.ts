import type { FitSettings } from "../study.js";
import { runoutModel } from "./flute-radii.js";
import { leastBy, minimise } from "./least-squares.js";
import { fitMeans, fitMeansWithOnly } from "./mean-method.js";
import { fitModes, type WaveformFit } from "./mode-search.js";
import type { Observation, Setup } from "./observation.js";
import type { KnownRinging } from "./ringing.js";
import { WaveformProblem } from "./waveform-problem.js";

/** Enough to choose between starting points. */
export const ROUGH = 1e-3;

/** The coefficients that best meet the averaged revolutions, with the tool as it is given. */
export function fitCoefficients(runs: Observation[], setup: Setup, ringing: KnownRinging): WaveformFit {
  const problem = new WaveformProblem({ setup, runs, ringing });
  // Phase and coefficients depend on each other, so the search sets out from three readings of the means.
  const starts = [fitMeansWithOnly(runs, "cutting"), fitMeans(runs), fitMeansWithOnly(runs, "edge")];
  const fits = starts.map(({ parameters }) => minimise(problem, parameters, ROUGH));
  return { problem, ...leastBy(fits, ({ cost }) => cost) };
}

function fitRunout({ problem: plain, parameters }: WaveformFit): WaveformFit {
  const { runs, setup } = plain.unknowns;
  const runout = runoutModel(setup.tool, runs);
  const { flutes } = setup.tool;
  // With alike flutes each run has its own idea of which is first, and their runouts would cancel. So one run goes
  // ahead: that with the highest feed, where most flutes cut. A slot may have too little tooth ripple to fix the phase,
  // hence also a start with one flute proud.
  const leader = leastBy(runs, ({ cut, cycle }) => (cycle ? -cut.feed : 0));
  const alone = new WaveformProblem({ ...plain.unknowns, runs: [leader], runout });
  const problem = new WaveformProblem({ ...plain.unknowns, runout });
  const typical = fitMeans(runs).determines([1]) ? fitMeans(runs).parameters : parameters;
  const radii = (shape: (angle: number) => number): number[] =>
    Array.from({ length: runout.count }, (_, j) =>
      j < flutes - 1 ? leader.cut.feed * shape((2 * Math.PI * (j + 1)) / flutes) : 0,
    );
  const starts = [
    [...parameters, ...radii(() => 0)],
    [...typical, ...radii((angle) => 0.1 * (Math.cos(angle) - 1))],
    [...typical, ...radii((angle) => 0.1 * (Math.cos(angle - Math.PI / flutes) - Math.cos(Math.PI / flutes)))],
  ];
  const led = leastBy(
    starts.map((start) => minimise(alone, start, 10 * ROUGH)),
    ({ cost }) => cost,
  ).parameters;
  const joint = [led, [...typical, ...led.slice(6)]];
  const best = minimise(
    problem,
    leastBy(joint, (start) => problem.cost(start)),
    1e-5,
  );
  return {
    problem,
    cost: best.cost,
    parameters: [...best.parameters.slice(0, 6), ...runout.largestFirst(best.parameters.slice(6))],
  };
}

/** Carries a fit of the coefficients to the end, with the flute radii and the modes that `settings` ask for. */
export function finishWaveform(start: WaveformFit, settings: FitSettings): WaveformFit {
  const { problem, parameters } = start;
  const withRunout = settings.runout && problem.unknowns.setup.tool.flutes > 1;
  const fit = withRunout ? fitRunout(start) : { problem, ...minimise(problem, parameters, 1e-8) };
  return settings.ringing?.source === "fitted" ? fitModes(fit, 1e-5) : fit;
}
