// How long and how far each tool has cut. Both follow from the recordings, so a corrected feed corrects them.
import { significant } from "../numbers.js";
import { CUT_LENGTH, CUTTING_TIME, type Factors, numberOf, PASS, seriesOf } from "./factors.js";

export interface TimedRun {
  factors?: Factors;
  /** From entry to exit, of all its cuts. Undefined where that is not known. */
  seconds?: number;
  /** mm/min. */
  tableFeed?: number;
}

const SHARES: [name: string, share: (run: TimedRun) => number][] = [
  [CUT_LENGTH, ({ seconds = NaN, tableFeed = NaN }) => (seconds === 0 ? 0 : (seconds * tableFeed) / 60_000)],
  [CUTTING_TIME, ({ seconds = NaN }) => seconds / 60],
];

/**
 * The cut length and the cutting time by the end of each run, of runs that were cut with one geometry. A pass that was
 * not recorded counts as much as the next one that was. A run that gives a total itself gets none here, and later runs
 * go on from its. After a run of unknown length there is no total, unless the passes are numbered.
 */
export function toolTotals(runs: readonly TimedRun[]): Factors[] {
  const totals = runs.map((): Factors => ({}));
  for (const places of seriesOf(runs)) {
    const isNumbered = places.some((place) => numberOf(runs[place], PASS) !== undefined);
    for (const [name, shareOf] of SHARES) {
      let [total, lastPass] = [0, 0];
      for (const place of places) {
        const run = runs[place];
        const [given, pass, share] = [numberOf(run, name), numberOf(run, PASS), shareOf(run)];
        if (given === undefined && isNumbered && Number.isNaN(share)) continue;
        total = given ?? total + share * (pass === undefined ? 1 : Math.max(1, pass - lastPass));
        lastPass = pass ?? lastPass;
        if (given === undefined && Number.isFinite(total)) totals[place][name] = significant(total, 6);
      }
    }
  }
  return totals;
}
