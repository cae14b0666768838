// The power that a run took. Three forces do not measure it, so without a torque the model's is scaled to the run's own
// mean force.
import { chipVolume, type Engagement } from "../model/engagement.js";
import type { ForceLaw } from "../model/force-law.js";
import { engageBent, meanLoadOf } from "../model/forces.js";
import type { Cut } from "../model/tool-and-cut.js";
import { dot } from "./least-squares.js";
import type { Setup } from "./observation.js";
import type { RunComparison, Work } from "./result.js";

export function ratesOf(engagement: Engagement, rpm: number): Pick<Work, "cuttingSpeed" | "removalRate"> {
  return {
    cuttingSpeed: Math.max(0, ...engagement.slices.map(({ element }) => element.speed)),
    removalRate: (chipVolume(engagement) * engagement.tool.flutes * rpm) / 60,
  };
}

/** `isKnown` says whether the fit tells the tangential force from the others. */
export function workOf(setup: Setup, cut: Cut, law: ForceLaw, run: RunComparison, isKnown: boolean): Work {
  const engagement = engageBent(setup.tool, cut);
  const powerOf = (each: ForceLaw): number => (meanLoadOf(engagement, each).torque * 2 * Math.PI * cut.rpm) / 60;
  const [measured, model] = [run.mean, run.predictedMean].map((mean) => mean.map((force) => force ?? 0));
  const predictedPower = isKnown && dot(model, model) > 0 ? powerOf(law) : null;
  const power = run.torque
    ? (run.torque.mean * 2 * Math.PI * cut.rpm) / 60
    : predictedPower && (predictedPower * dot(measured, model)) / dot(model, model);
  return { ...ratesOf(engagement, cut.rpm), power, predictedPower };
}
