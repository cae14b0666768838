// The force model and the fits.
//
// Revolution: 360 angles of a four-flute ball cutter in a slot, against a plain loop over angles, flutes and slices.
// The loop gets the fewest slices with which its worst error, against itself with 4,000, is within a usual 0.5 %.
// Tilted ball: the same, slicing included, with a lead of 15° and a tilt of −20° against none.
// Study: five simulated slots of 10 s at 10 kHz, from samples in memory to the whole result with its warnings. The
// times are shares of the 50 s recorded. Growth compares that study with the same one at 100 s a run.
// Moved window: that run is analysed again, the others are kept, and the coefficients follow with the verdict pending,
// as they do on the screen.
import { analyseStudyRun, calibrate, linearLaw, predictRevolution } from "../../calibration/index.js";
import type { Cut, FitSettings, Tool } from "../../calibration/index.js";
import { simulatedStudy, TRUTH } from "../calibration/fit/simulated-study.js";
import { plainLoop, worstError } from "../calibration/model/plain-loop.js";
import { medianTime, type Figure } from "./figure.js";

const TOLERANCE = 0.005;
const RUNOUT = { eccentricity: 0.005, angle: 20 };

async function revolution(): Promise<Figure> {
  const tool: Tool = { shape: "ball", diameter: 12, flutes: 4, helix: 30 };
  const cut: Cut = { rpm: 3000, feed: 0.1, depth: 4 };
  const model = () => predictRevolution(tool, cut, linearLaw(TRUTH)).forces;
  const truth = plainLoop(tool, cut, TRUTH, { slices: 4000 });
  const error = worstError(model(), truth);
  let slices = 4;
  const loop = () => plainLoop(tool, cut, TRUTH, { slices }).slice(0, 3);
  while (slices < 2000 && worstError(loop(), truth) > TOLERANCE) slices += Math.ceil(slices / 20);
  const each = async (work: () => unknown, count: number) =>
    (await medianTime(() => Array.from({ length: count }, work))) / count;
  const [fast, plain] = [await each(model, 500), await each(loop, 20)];
  return {
    name: "One revolution against a plain loop within 0.5 %",
    value: plain / fast,
    unit: "times as fast",
    atLeast: 10,
    detail: `${fast.toFixed(3)} ms against ${plain.toFixed(2)} ms with ${slices} slices; our error ${(100 * error).toFixed(2)} %`,
  };
}

async function leaning(): Promise<Figure[]> {
  const tool: Tool = { shape: "ball", diameter: 10, flutes: 2, helix: 30 };
  const slot: Cut = { rpm: 4000, feed: 0.08, depth: 1 };
  const law = linearLaw(TRUTH);
  const timeOf = async (cut: Cut) =>
    (await medianTime(() => Array.from({ length: 500 }, () => predictRevolution(tool, cut, law)), 9)) / 500;
  const figures: Figure[] = [];
  for (const [name, cut] of [
    ["a slot", slot],
    ["a finishing pass", { ...slot, depth: 0.2, stepover: 0.125, direction: "down" }],
  ] as const) {
    const [upright, tilted] = [await timeOf(cut), await timeOf({ ...cut, lead: 15, tilt: -20 })];
    figures.push({
      name: `A tilted ball's revolution in ${name} against an upright one's`,
      value: tilted / upright,
      unit: "times the time",
      atMost: 3,
      detail: `${tilted.toFixed(3)} ms against ${upright.toFixed(3)} ms`,
    });
  }
  return figures;
}

function studyTimer(seconds: number) {
  const { study, signals } = simulatedStudy({}, { seconds, runout: RUNOUT });
  const analyse = () => signals.map((signal, i) => analyseStudyRun(study, i, signal));
  return (fit: FitSettings, repeats = 5) => medianTime(() => calibrate({ ...study, fit }, analyse()), repeats);
}

async function movedWindow(): Promise<Figure> {
  const { study, signals } = simulatedStudy({}, { seconds: 10, runout: RUNOUT });
  const analyses = signals.map((signal, i) => analyseStudyRun(study, i, signal));
  let start = 0;
  const time = await medianTime(() => {
    const moved = { ...study, runs: study.runs.with(2, { ...study.runs[2], window: [(start += 0.05), 9.9] }) };
    calibrate(moved, analyses.with(2, analyseStudyRun(moved, 2, signals[2])), { unchecked: true });
  }, 9);
  const detail = `${time.toFixed(0)} ms`;
  return { name: "One window moved", value: time / 50_000, unit: "of the recorded time", atMost: 1 / 500, detail };
}

export default async function calibration(): Promise<Figure[]> {
  const figures = [await revolution(), ...(await leaning()), await movedWindow()];
  const [short, long] = [studyTimer(10), studyTimer(100)];
  for (const [name, fit, atMost] of [
    ["by means", { method: "mean" }, 1 / 100],
    ["by waveform with runout", { method: "waveform", runout: true }, 1 / 20],
  ] as const) {
    const [time, tenfold] = [await short(fit), await long(fit, 3)];
    figures.push(
      {
        name: `Five runs ${name}`,
        value: time / 50_000,
        unit: "of the recorded time",
        atMost,
        detail: `${time.toFixed(0)} ms`,
      },
      {
        name: `Ten times the samples ${name}`,
        value: tenfold / time,
        unit: "times the time",
        atMost: 12,
        detail: `${tenfold.toFixed(0)} ms`,
      },
    );
  }
  return figures;
}
