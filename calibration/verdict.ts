import { hasQuantity, type Phrase, say, textOf } from "./phrase.js";
import { messageOf, type Warning, type WarningCode, WARNINGS } from "./warnings.js";

export type VerdictLevel = "good" | "caution" | "unusable";

export interface Verdict {
  level: VerdictLevel;
  /** Two sentences: what can be trusted, and what to do next. */
  summary: string;
  /** The summary with its quantities as values, where it has any. */
  wording?: Phrase;
  /** The checks have not been made, so the level says nothing yet. */
  pending?: true;
}

/** Of a result that was asked for without its checks. */
export const PENDING: Verdict = {
  level: "caution",
  pending: true,
  summary: "These coefficients have not been checked yet.",
};

/** Doubts about the shape of a revolution, which leave its mean as it is. */
const OF_SHAPE: string[] = ["helix", "ringing", "low-pass", "pitch", "blow", "poor-fit"] satisfies WarningCode[];

/** Beside the symptoms, which any fault explains: the warnings that each cause brings about. */
const CONSEQUENCES: Partial<Record<WarningCode, WarningCode[]>> = {
  frame: ["no-mode"],
  "not-milling": ["no-ripple", "speed", "unexplained", "ambiguous", "low-pass", "poor-fit", "implausible"],
  clipping: ["overload", "nonlinear"],
  chatter: ["speed", "unsteady", "flutes", "missing-tooth", "undersampled", "nonlinear"],
  "short-cut": ["chatter", "undersampled", "few-revolutions", "unsteady", "nonlinear"],
  feed: ["no-mode"],
  swapped: ["no-mode"],
  flutes: ["no-mode", "speed", "missing-tooth", "no-ripple"],
  axes: ["no-mode", "negative-coefficient"],
  direction: ["no-mode"],
  width: ["no-mode"],
  offset: ["no-mode"],
  lean: ["no-mode"],
  "time-constant": ["zero-step", "drift", "several-cuts", "unsteady", "negative-coefficient"],
  "interrupted-cut": ["several-cuts", "unsteady", "few-revolutions"],
  "low-pass": ["no-ripple"],
  helix: ["no-mode", "poor-fit", "negative-coefficient"],
  "helix-or-depth": ["no-mode", "poor-fit", "negative-coefficient"],
  "missing-tooth": ["runout", "poor-fit"],
  "zero-step": ["outlier", "negative-coefficient"],
  drift: ["outlier", "negative-coefficient"],
  unsteady: ["outlier"],
  runout: ["nonlinear", "poor-fit"],
  "no-air": ["negative-coefficient"],
  ringing: ["poor-fit"],
  interrupted: ["gaps"],
};

/** A script's own code, or one that a later release stored, is a doubt of the lowest rank. */
function listingOf({ code, severity }: Warning): (typeof WARNINGS)[WarningCode] {
  if (Object.hasOwn(WARNINGS, code)) return { ...WARNINGS[code], ...(severity && { kind: severity }) };
  return { kind: "doubt", rank: WARNINGS.outlier.rank - 0.5, gist: `of the warning "${code}"`, cure: "Read it." };
}

export const isFault = (warning: Warning): boolean => listingOf(warning).kind === "fault";
export const isNote = (warning: Warning): boolean => listingOf(warning).kind === "note";

/** Faults first and notes last. Among the rest, what moves the coefficients most. */
function byRank(a: Warning, b: Warning): number {
  // A symptom that is grave by itself still follows its cause.
  const tier = (each: Warning): number =>
    isNote(each) ? 2 : isFault(each) && WARNINGS[each.code].kind !== "symptom" ? 0 : 1;
  return (
    tier(a) - tier(b) || (tier(a) === 1 && (b.moves ?? 0) - (a.moves ?? 0)) || listingOf(a).rank - listingOf(b).rank
  );
}

function explains(cause: Warning, effect: Warning): boolean {
  const runsOf = ({ run, runs }: Warning): number[] => runs ?? (run === undefined ? [] : [run]);
  if (isFault(cause) && WARNINGS[effect.code]?.kind === "symptom") return true;
  if (isNote(cause)) return false;
  const elsewhere = runsOf(cause).length > 0 && runsOf(effect).some((run) => !runsOf(cause).includes(run));
  return !elsewhere && (CONSEQUENCES[cause.code]?.includes(effect.code) ?? false);
}

/** The likeliest cause first, each followed by its consequences. */
function arrange(warnings: Warning[]): Warning[] {
  const causes: [cause: Warning, ...effects: Warning[]][] = [];
  for (const { causedBy: _, ...each } of warnings.toSorted(byRank)) {
    const group = causes.find(([cause]) => explains(cause, each));
    if (group) group.push({ ...each, causedBy: group[0].code });
    else causes.push([each]);
  }
  return causes.flat().map((each) => ({ ...each, cure: each.cure ?? listingOf(each).cure }));
}

/** The first sentence of a cure. */
function nextStep({ cure = "", wording }: Warning): Phrase {
  const parts = wording?.cure ?? [cure];
  const sentences = parts.map((part) => (typeof part === "string" ? part.split(/(?<=\.) (?=[A-Z])/) : [part]));
  const last = sentences.findIndex((each) => each.length > 1);
  return sentences.slice(0, last < 0 ? undefined : last + 1).map(([first]) => first);
}

function verdictOn(warnings: Warning[], byMeans: boolean): Verdict {
  const doubts = warnings.filter((each) => !isNote(each) && !each.causedBy);
  const ofCoefficients = doubts.find(({ code, moves }) => moves || !(byMeans && OF_SHAPE.includes(code)));
  const cause = ofCoefficients ?? doubts.at(0);
  const limits = warnings.find(({ code }) => code === "part-limits");
  if (!cause && limits) {
    const wording = say`The model explains the part's forces, so trust these coefficients as far as its stock was measured. ${messageOf(limits)}`;
    return { level: "good", summary: textOf(wording), ...(hasQuantity(wording) && { wording }) };
  }
  if (!cause) {
    const summary =
      "These coefficients can be trusted for cuts like these: the model explains the forces, and nothing found moves them much. " +
      "Save them, and confirm them with a check run before you use them far from these conditions.";
    return { level: "good", summary };
  }
  const level = warnings.some(isFault) ? "unusable" : "caution";
  const careful = ofCoefficients
    ? "Use these coefficients with care"
    : "Trust these coefficients for mean forces but not for peaks";
  const wording = say`${level === "unusable" ? "Do not use these coefficients" : careful}, because ${listingOf(cause).gist}. ${nextStep(cause)}`;
  return { level, summary: textOf(wording), ...(hasQuantity(wording) && { wording }) };
}

/** Puts a calibration's warnings in order, and sums them up. More may be added and the whole judged again. */
export function judge(all: Warning[], method: "mean" | "waveform"): { verdict: Verdict; warnings: Warning[] } {
  const warnings = arrange(all);
  return { verdict: verdictOn(warnings, method === "mean"), warnings };
}

/** "A", "A and B", "A, B and C", and then from seven on "A, B, C and 4 more". */
export function listed(names: readonly string[]): string {
  const shown = names.length > 6 ? [...names.slice(0, 3), `${names.length - 3} more`] : names;
  return new Intl.ListFormat("en-GB").format(shown);
}

/** The runs' own warnings under their names, one for each code however many runs raise it. */
export function mergeRepeats(runs: { name: string; index: number; warnings: Warning[] }[]): Warning[] {
  const all = runs.flatMap(({ warnings, ...run }) => warnings.map((warning) => ({ ...run, warning })));
  return [...new Set(all.map(({ warning }) => warning.code))].map((code) => {
    const same = all.filter(({ warning }) => warning.code === code);
    const [{ warning, index }] = same;
    const namesOf = (some: typeof all): string[] => [...new Map(some.map((each) => [each.index, each.name])).values()];
    const indices = [...new Set(same.map((each) => each.index))];
    const alike = same.filter((each) => each.warning.message === warning.message);
    const others = namesOf(same.filter((each) => !alike.some((other) => other.index === each.index)));
    // One run may raise a code twice, for different reasons.
    const own = new Map(
      same
        .filter((each) => each.index === index)
        .map(({ warning: { message, wording } }) => [message, wording?.message ?? [message]]),
    );
    const rest = others.length > 0 ? `The like holds for ${listed(others)}.` : "";
    const everyRun = runs.length > 2 && namesOf(alike).length === runs.length;
    const message = say`${everyRun ? "Every run" : listed(namesOf(alike))}: ${[...own.values()].flatMap((parts) => [...parts, " "])}${rest}`;
    const wording = hasQuantity(message) && { wording: { ...warning.wording, message } };
    return {
      ...warning,
      message: textOf(message),
      ...wording,
      ...(indices.length > 1 ? { runs: indices } : { run: index }),
    };
  });
}
