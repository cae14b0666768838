// What a calibration's verdict tells the user, set against the truth.
//
// wrong          Ktc or Krc is off by over 5 % of the true Ktc; 7 % in the rough lab, whose true chip alone adds up to 3 %
// FALSE TRUST    wrong, and the verdict is good or begins with "Trust"
// FALSE BLAME    a warning accuses an entry or a cut that is right
// FALSE ALARM    right and truly typed, and the verdict is unusable
// named          wrong, and a warning names the true cause, alone or in a tie
// refined right  the refined coefficients are not wrong
import { labCase, type MadeCase, type Truth } from "./lab.js";
import { ROUGH, type RoughScene } from "./rough-scenes.js";
import { roughCase } from "./rough.js";
import { ORDINARY, type Scene, SCENES } from "./scenes.js";

export const LABS = {
  untidy: { scenes: SCENES as string[], limit: 0.05, make: labCase },
  rough: { scenes: Object.keys(ROUGH), limit: 0.07, make: roughCase },
};
export type Lab = keyof typeof LABS;

export interface Case {
  lab: Lab;
  scenes: string[];
  seed: number;
}
export const makeCase = ({ lab, scenes, seed }: Case): MadeCase => LABS[lab].make(scenes as never[], seed);

type Found = Record<"Ktc" | "Krc", number | null>;
export interface Result {
  coefficients: Found;
  refined?: { coefficients: Found } | null;
  verdict: { level: string; summary: string };
  warnings: { code: string; explanations?: string[] }[];
}

type ByScene = Partial<Record<string, string[]>>;
// prettier-ignore
const ACCUSING = [
  "flutes", "feed", "swapped", "axes", "direction", "width", "offset", "helix", "helix-or-depth", "feed-per-revolution",
  "wear", "chatter",
];
/** The accusations that are true, or fair, in each scene. */
const FAIR: ByScene = {
  "wrong-flutes": ["flutes"],
  "no-helix": ["helix", "helix-or-depth"],
  "wrong-direction": ["direction"],
  "feed-typo": ["feed"],
  wear: ["wear"],
  "runs-swapped": ["swapped", "feed"],
  "feed-per-rev": ["feed-per-revolution"],
  "axis-sign": ["axes"],
  "xy-swapped": ["axes"],
  chatter: ["chatter"],
  "wrong-width": ["width"],
  bending: ["width"],
  "face-centred": ["offset"],
  "face-off-centre": ["offset"],
  "left-hand": ["axes"],
  "down-cut": ["helix", "helix-or-depth"],
} satisfies Partial<Record<Scene | RoughScene, string[]>>;
/** The codes that name a scene's cause and accuse nobody. */
const CAUSES: ByScene = {
  clipped: ["clipping"],
  "zeroed-in-cut": ["no-air", "zero-step"],
  "short-block": ["short-cut"],
  "size-effect": ["nonlinear"],
  runout: ["runout"],
  harsh: ["runout"],
  droop: ["speed"],
  "speed-off": ["speed"],
  "starts-mid-cut": ["no-air"],
  "stops-mid-cut": ["no-air"],
  trochoid: ["trochoid"],
  "trochoid-narrow": ["trochoid"],
  bending: ["bending"],
  vibration: ["bending"],
  "speed-shuffled": ["cutting-speed"],
  "speed-with-feed": ["cutting-speed"],
  "floor-rubbing": ["rubbing"],
  chipped: ["missing-tooth", "runout"],
  "holes-small": ["interrupted-cut"],
  "holes-large": ["interrupted-cut"],
  "time-constant-2": ["time-constant"],
  "time-constant-10": ["time-constant"],
  "micro-runout": ["runout", "missing-tooth"],
} satisfies Partial<Record<Scene | RoughScene, string[]>>;
/** Here "unusable" is no false alarm, even if the coefficients happen to be right. */
const UNSOUND = [
  ...Object.keys(FAIR),
  "clipped",
  "zeroed-in-cut",
  "short-block",
  "pitch-not-entered",
  "time-constant-2",
];
/** Other coefficients give exactly or nearly the same forces, so no check can see these. */
const BLIND = ["feed-per-rev", "turned-5", "turned-15", "turned-30", "crosstalk-3", "crosstalk-8"];

/** `result` is missing where the study was refused. */
export function judge({ lab, scenes }: Case, truth: Truth, result?: Result) {
  const errorOf = (found?: Found) =>
    Math.max(...(["Ktc", "Krc"] as const).map((name) => Math.abs((found?.[name] ?? 0) - truth[name]) / truth.Ktc));
  const { warnings = [], verdict } = result ?? {};
  const codes = [...new Set(warnings.map(({ code }) => code))];
  const tied = warnings.flatMap(({ code, explanations = [] }) => (code === "ambiguous" ? explanations : []));
  const fair = scenes.flatMap((scene) => FAIR[scene] ?? []);
  const causes = [...fair, ...scenes.flatMap((scene) => CAUSES[scene] ?? [])];
  const error = errorOf(result?.coefficients);
  const wrong = !(error <= LABS[lab].limit);
  const sound = !scenes.some((scene) => UNSOUND.includes(scene));
  const good = verdict?.level === "good";
  const trusted = good || verdict?.summary.startsWith("Trust") === true;
  const marks = {
    ordinary: lab === "untidy" && scenes.every((scene) => ORDINARY.includes(scene as never)),
    sound,
    wrong,
    good,
    named: wrong && [...codes, ...tied].some((name) => causes.includes(name)),
    "refined right": errorOf(result?.refined?.coefficients) <= LABS[lab].limit,
    REFUSED: !result,
    "FALSE TRUST": wrong && trusted && !scenes.some((scene) => BLIND.includes(scene)),
    "FALSE BLAME": codes.some((code) => ACCUSING.includes(code) && !fair.includes(code)),
    "FALSE ALARM": !wrong && sound && verdict?.level === "unusable",
  };
  const ties = tied.length > 0 ? ` (${tied.join(" or ")})` : "";
  return {
    marks,
    detail: `${(100 * error).toFixed(0).padStart(3)} % ${verdict?.level ?? ""} ${codes.join(" ")}${ties}`,
  };
}
export type Marks = ReturnType<typeof judge>["marks"];

/** Doubting everything must not pass. Release a9b4475 called 97 of the untidy lab's 132 sound studies of seeds 1 to 6 good. */
const GOOD_SHARE = 0.73;

/** A lab's counts in one line, and each target that they miss. Fits of the waveform have one target: no false trust. */
export function tally(lab: Lab, cases: Marks[], byMeans: boolean) {
  const count = (...marks: (keyof Marks)[]) => cases.filter((each) => marks.every((mark) => each[mark])).length;
  const shown = [
    "wrong",
    "named",
    "good",
    "refined right",
    "REFUSED",
    "FALSE TRUST",
    "FALSE BLAME",
    "FALSE ALARM",
  ] as const;
  const [sound, soundGood] = [count("sound"), count("sound", "good")];
  const [ordinary, refined] = [count("ordinary"), count("ordinary", "refined right")];
  const targets = {
    "no study is refused": count("REFUSED") === 0,
    "no false trust": count("FALSE TRUST") === 0,
    ...(byMeans &&
      lab === "rough" && {
        "no false alarm": count("FALSE ALARM") === 0,
        "false blame in at most 3 %": count("FALSE BLAME") <= 0.03 * cases.length,
      }),
    ...(byMeans &&
      lab === "untidy" && {
        [`${Math.round(100 * GOOD_SHARE)} % of the sound studies are good`]: soundGood >= GOOD_SHARE * sound,
        "the cause is named in 95 % of the wrong studies": count("named") >= 0.95 * count("wrong"),
        "refined is right in 97 % of the ordinary studies": refined >= 0.97 * ordinary,
      }),
  };
  const shares = `${soundGood} of ${sound} sound ones good${ordinary ? `, refined right in ${refined} of ${ordinary} ordinary ones` : ""}`;
  return {
    counts: `${cases.length} ${lab} studies: ${shown.map((mark) => `${count(mark)} ${mark}`).join(", ")}; ${shares}`,
    missed: Object.entries(targets).flatMap(([target, isMet]) => (isMet ? [] : [`${lab}: ${target}`])),
  };
}
