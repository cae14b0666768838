import { type Warning, warning } from "../../../calibration/warnings.js";
import type { TimeVerdict } from "./time-base.js";
import { secondsPer } from "../table/units.js";

export interface RateEvidence {
  /** By the user. */
  given?: number;
  /** By the file's header. */
  stated?: number;
  time?: TimeVerdict & { unit: string };
}

/** No force recording is this slow, so a time column with no unit is then probably not in seconds. */
const SLOWEST_LIKELY_RATE = 100;

/** The number with the fewest digits within `share` of `value`: 10000 for 10000.0000001. */
function roundWithin(value: number, share: number): number {
  for (let digits = 1; digits < 15; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.abs(rounded / value - 1) <= share) return rounded;
  }
  return value;
}

/** The rate in Hz. The user's word counts most, then the time column, then the header; a disagreement is reported. */
export function settleRate(
  { given, stated, time }: RateEvidence,
  warn: (warning: Warning) => void,
  refuse: (obstacle: Warning) => void,
): number | null {
  const known = given ?? stated;
  const agrees = (rate: number, share = 0.01): boolean => known !== undefined && Math.abs(rate / known - 1) <= share;
  if (time?.fault) {
    const cure = "Mend the file; or, if its rows really are evenly spaced, give the rate.";
    if (given) warn(warning("uneven-time", `${time.fault} The rows were taken as evenly spaced, at ${given} Hz.`));
    else refuse(warning("uneven-time", time.fault, { cure }));
  } else if (time?.doubt) warn(warning("uneven-time", `${time.doubt} The rows were taken as evenly spaced.`));

  let measured: number | undefined;
  if (time && time.step > 0) {
    const unit = secondsPer(time.unit) ?? [1, 1e-3, 1e-6].find((seconds) => agrees(1 / (time.step * seconds)));
    if (unit !== undefined || time.unit === "") measured = roundWithin(1 / (time.step * (unit ?? 1)), time.uncertainty);
    if (unit === undefined && !known && measured && measured < SLOWEST_LIKELY_RATE) {
      const message = `The time column has no unit. It was read as seconds, which gives only ${measured} Hz.`;
      warn(warning("time-unit", message));
    }
  }
  if (measured === undefined || !Number.isFinite(measured)) {
    if (known === undefined && !time?.fault) {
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
  if (known !== undefined && !agrees(measured)) {
    const sides = `The time column gives ${measured} Hz, but ${given ? "the given rate is" : "the header says"} ${known} Hz`;
    warn(warning("rate-mismatch", `${sides}; ${given ?? measured} Hz was used.`));
  }
  return given ?? (stated && agrees(measured, time?.uncertainty) ? stated : measured);
}
