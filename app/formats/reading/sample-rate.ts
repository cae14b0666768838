import { significant } from "../../../calibration/numbers.js";
import { type Warning, warning } from "../../../calibration/warnings.js";
import type { TimeVerdict } from "../../../native-bridge/samples/clock-line.js";
import { DAY } from "../../../native-bridge/samples/time-of-day.js";
import { secondsPer } from "../../../native-bridge/samples/units.js";

export interface TimeEvidence extends TimeVerdict {
  unit: string;
  /** Where the column breaks off or repeats itself. Only the user's word overrules that. */
  broken?: string;
}

export interface RateEvidence {
  /** By the user. */
  given?: number;
  /** By the file's header. */
  stated?: number;
  time?: TimeEvidence;
}

/** Hz. Forces are seldom recorded slower or faster, so a time column with no unit is then probably not in seconds. */
const LIKELY_RATES = { from: 100, to: 1e6 };
/** In seconds. Spreadsheets and MATLAB count their dates in days. */
const TIME_UNITS = [1, 1e-3, 1e-6, 1e-9, DAY];

/** The number with the fewest digits within `share` of `value`: 10000 for 10000.0000001. */
function roundWithin(value: number, share: number): number {
  for (let digits = 1; digits < 15; digits++) {
    const rounded = significant(value, digits);
    if (Math.abs(rounded / value - 1) <= share) return rounded;
  }
  return value;
}

function unlikelyRate(rate: number): string | undefined {
  if (rate < LIKELY_RATES.from) return `only ${rate} Hz`;
  if (rate <= LIKELY_RATES.to) return undefined;
  return `${rate} Hz. If it counts days, as a spreadsheet's dates do, the rate is ${significant(rate / DAY, 5)} Hz`;
}

/** The rate in Hz. The user's word counts most, then the time column, then the header; a disagreement is reported. */
export function settleRate(
  { given, stated, time }: RateEvidence,
  warn: (warning: Warning) => void,
  refuse: (obstacle: Warning) => void,
): number | null {
  const known = given ?? stated;
  const agrees = (rate: number, share = 0.01): boolean => known !== undefined && Math.abs(rate / known - 1) <= share;
  const fault = time?.broken ?? time?.fault;
  if (fault) {
    const cure = "Mend the file; or, if its rows really are evenly spaced, give the rate.";
    const rate = time?.broken ? given : known;
    if (rate) warn(warning("uneven-time", `${fault} The rows were taken as evenly spaced, at ${rate} Hz.`));
    else refuse(warning("uneven-time", fault, { cure }));
  } else if (time?.doubt) warn(warning("uneven-time", `${time.doubt} The rows were taken as evenly spaced.`));

  const leeway = Math.max(0.01, Math.min(0.5, time?.uncertainty ?? 0));
  let measured: number | undefined;
  if (time && time.step > 0) {
    const unit = secondsPer(time.unit) ?? TIME_UNITS.find((seconds) => agrees(1 / (time.step * seconds), leeway));
    if (unit !== undefined || time.unit === "")
      measured = roundWithin(1 / (time.step * (unit ?? 1)), Math.min(1e-3, time.uncertainty));
    const doubt = unit === undefined && !known && measured && unlikelyRate(measured);
    if (doubt) warn(warning("time-unit", `The time column has no unit. It was read as seconds, which gives ${doubt}.`));
  }
  if (measured === undefined || !Number.isFinite(measured)) {
    if (known === undefined && !fault) {
      const cause =
        time && time.step > 0
          ? `The time unit "${time.unit}" is not known`
          : "The file does not give its sampling rate";
      refuse(warning("no-rate", `${cause}.`));
    }
    if (given && stated && !agrees(stated)) {
      warn(warning("rate-mismatch", `The header says ${stated} Hz, but the given rate of ${given} Hz was used.`));
    }
    return known ?? null;
  }
  // Times may have been counted in steps of single precision.
  const rate =
    given ?? (stated && (fault || agrees(measured, Math.max(1e-7, time?.uncertainty ?? 0))) ? stated : measured);
  if (known !== undefined && !agrees(measured, leeway)) {
    const sides = `The time column gives ${measured} Hz, but ${given ? "the given rate is" : "the header says"} ${known} Hz`;
    warn(warning("rate-mismatch", `${sides}; ${rate} Hz was used.`));
  }
  return rate;
}
