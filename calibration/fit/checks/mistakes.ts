// What a user typed is a claim, and the signal can refute most claims. Each mistake that is found is corrected in a copy
// of the study before the next is sought, so that one mistake is named once and not through all its consequences.
import { type Warning, type WarningCode, WARNINGS } from "../../warnings.js";
import { isFitted, proposed, type Observation, type Reading } from "../observation.js";
import type { KnownRinging } from "../ringing.js";
import { fitCoefficients } from "../waveform-method.js";
import { checkAxes } from "./axes.js";
import { checkGeometry } from "./geometry.js";
import { checkBlockLength } from "./short-block.js";
import { checkStraightness } from "./straightness.js";

export interface Mistakes {
  warnings: Warning[];
  /** The runs whose recordings are sound, with every proposal carried out. */
  mended: Reading;
}

export const isFault = ({ code }: Warning): boolean => WARNINGS[code]?.kind === "fault";

const isSound = ({ analysis }: Observation): boolean => !analysis?.warnings?.some(isFault);

function heeding({ warnings, mended }: Mistakes, found: Warning[]): Mistakes {
  return {
    warnings: [...warnings, ...found],
    mended: found.reduce((reading, { proposal }) => (proposal ? proposed(reading, proposal) : reading), mended),
  };
}

function withGeometry(known: Mistakes, ringing: KnownRinging): Mistakes & { misfit: number } {
  const { warnings, misfit } = checkGeometry(known.mended, ringing);
  return { ...heeding(known, warnings), misfit };
}

/** Check runs share the mounting, and other depths are what shows a mirrored z on a rounded cutter. */
function withAxes(known: Mistakes, ringing: KnownRinging): Mistakes {
  const { runs, setup } = known.mended;
  const shape = runs.some(({ cycle }) => cycle) ? fitCoefficients(runs, setup, ringing) : undefined;
  return heeding(known, checkAxes(runs, setup, ringing, shape));
}

export function findMistakes({ setup, runs }: Reading, ringing: KnownRinging): Mistakes {
  const raises = (run: Observation, code: WarningCode): boolean =>
    run.analysis?.warnings?.some((each) => each.code === code) ?? false;
  const short = runs.some((run) => raises(run, "short-cut")) ? [] : checkBlockLength({ setup, runs });
  // A wrong number of flutes misleads the speed and the angle of every run, and a short block their shapes.
  const misled = (["flutes", "short-cut"] as const).some(
    (code) => runs.filter((run) => raises(run, code)).length >= runs.length / 2,
  );
  const sound = misled || short.length > 0 ? [] : runs.filter(isSound);
  const none = { warnings: short, mended: { setup, runs: sound } };
  if (!sound.some(isFitted)) return none;

  const fed = heeding(none, checkStraightness(sound.filter(isFitted)));
  const byGeometry = withGeometry(fed, ringing);
  const byAxes = withAxes(fed, ringing);
  if (byAxes.mended === fed.mended) return byGeometry.mended === fed.mended ? byAxes : withAxes(byGeometry, ringing);
  // Wrong axes and a wrong cut can pass for each other. Whichever leaves less unexplained is corrected first.
  const axesFirst = withGeometry(byAxes, ringing);
  return byGeometry.mended === fed.mended || axesFirst.misfit < 0.8 * byGeometry.misfit
    ? axesFirst
    : withAxes(byGeometry, ringing);
}
