// Calibrates the labs' studies, judges each verdict as judge.ts describes, and exits 1 if a target is missed.
//
//   npm run scoreboard "--" [--lab untidy|rough] [--seeds 1-3] [--scenes coolant,wear+ringing] [--method waveform] [--runout]
//
// With --sample, each scene takes only one of the seeds, in turn.
import { parseArgs } from "node:util";
import * as built from "#built/calibration/index.js";
import { type Case, judge, type Lab, LABS, makeCase, type Marks, tally } from "./judge.js";

// The build is quicker than the source under tsx.
const { analyseStudyRun, calibrate, InputError, parseStudy } = built as typeof import("../../calibration/index.js");

const { values: flags } = parseArgs({
  options: {
    lab: { type: "string" },
    seeds: { type: "string", default: "1-3" },
    scenes: { type: "string" },
    sample: { type: "boolean", default: false },
    method: { type: "string", default: "mean" },
    runout: { type: "boolean", default: false },
  },
});

function runCase(each: Case): ReturnType<typeof judge> {
  const { truth, recordings, ...made } = makeCase(each);
  const study = parseStudy({ ...made.study, fit: { method: flags.method, runout: flags.runout } });
  try {
    const analyses = recordings.map(({ signal }, run) => analyseStudyRun(study, run, signal));
    return judge(each, truth, calibrate(study, analyses));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...judge(each, truth), detail: error.message };
  }
}

const labs = (Object.keys(LABS) as Lab[]).filter((lab) => lab === (flags.lab ?? lab));
if (labs.length === 0) throw new Error(`No such lab. There are: ${Object.keys(LABS).join(", ")}.`);
const asked = flags.scenes?.split(",").map((mixture) => mixture.split("+"));
const holds = (lab: Lab, mixture: string[]) => mixture.every((scene) => LABS[lab].scenes.includes(scene));
const unknown = asked?.find((mixture) => !labs.some((lab) => holds(lab, mixture)));
if (unknown) {
  const known = labs.map((lab) => `The ${lab} lab has ${LABS[lab].scenes.join(", ")}.`);
  throw new Error(`No lab has ${unknown.join("+")}. ${known.join(" ")}`);
}
const [first, last = first] = flags.seeds.split("-").map(Number);
const seeds = Array.from({ length: last - first + 1 }, (_, i) => first + i);
if (seeds.length === 0) throw new Error("Give one seed, or a range such as 1-3.");

const tallies = labs.flatMap((lab) => {
  const mixtures = asked?.filter((mixture) => holds(lab, mixture)) ?? LABS[lab].scenes.map((scene) => [scene]);
  const judged = mixtures.flatMap((scenes, i) =>
    (flags.sample ? [seeds[i % seeds.length]] : seeds).map((seed): Marks => {
      const { marks, detail } = runCase({ lab, scenes, seed });
      const faults = Object.entries(marks).flatMap(([mark, isTrue]) => (isTrue && /^[A-Z]/.test(mark) ? mark : []));
      if (marks.wrong && !marks.named) faults.push("not named");
      if (marks.ordinary && !marks["refined right"]) faults.push("refined wrong");
      console.log(
        `${scenes.join("+").padEnd(18)} ${String(seed).padStart(3)}  ${faults.join(", ").padEnd(24)} ${detail}`,
      );
      return marks;
    }),
  );
  return judged.length > 0 ? tally(lab, judged, flags.method === "mean") : [];
});
for (const { counts } of tallies) console.log(counts);
for (const target of tallies.flatMap(({ missed }) => missed)) {
  console.log(`MISSED in ${target}`);
  process.exitCode = 1;
}
