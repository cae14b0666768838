import { AXIS_NAMES } from "../../../calibration/model/axes.js";
import { significant } from "../../../calibration/numbers.js";
import type { ReadOptions } from "../../../calibration/read-options.js";
import { type Warning, warning } from "../../../calibration/warnings.js";
import { quantity, say } from "../../../calibration/phrase.js";
import { forcePer, LARGEST_VOLTAGE, noScale, sizeWarning, unitFactors } from "../../../native-bridge/samples/forces.js";
import { isCounts, unitRatio, voltsPer } from "../../../native-bridge/samples/units.js";
import type { StatedScale } from "../table/table-reader.js";

export interface ForceColumn {
  /** 0 to 2. */
  axis: number;
  unit: string;
  /** Its first values. */
  head: Float64Array;
}

/** Newtons per number by a scale in the header, if the numbers look like what it scales. Some programs have applied it. */
function statedGain({ unit, head }: ForceColumn, { newtons, per }: StatedScale): number | undefined {
  const values = head.filter(Number.isFinite);
  if (!voltsPer(per)) {
    const counts =
      isCounts(unit) || (values.every(Number.isInteger) && (unit === "" || (per !== "" && forcePer(unit))));
    return counts ? newtons : undefined;
  }
  if (unit !== "") return voltsPer(unit) && newtons * (unitRatio(unit, per) ?? 1);
  return values.every((value) => Math.abs(value) * (voltsPer(per) ?? 1) <= LARGEST_VOLTAGE) ? newtons : undefined;
}

/** Of a whole file, in N. Units are read whatever their case, so this is also what tells MN from mN. */
function smallWarning(peak: number): Warning | undefined {
  if (!(peak > 0 && peak < 1e-3)) return undefined;
  return warning("force-size", say`The forces stay within ±${quantity(peak, "N")}, which no dynamometer resolves.`);
}

/** What turns a file's forces into newtons: the user's scale, else the header's, else their unit. */
export class ForceUnits {
  /** Newtons per number, of each force. */
  readonly gains: number[];
  private readonly scaled: boolean;

  constructor(
    private readonly forces: ForceColumn[],
    given: ReadOptions["scale"],
    stated: StatedScale[],
    warn: (warning: Warning) => void,
  ) {
    const scales =
      given === undefined ? undefined : forces.map(({ axis }) => (Array.isArray(given) ? given[axis] : given));
    const one = stated.every(({ newtons, axis }) => newtons === stated[0].newtons && !axis);
    const scaleOf = ({ axis }: ForceColumn, i: number): StatedScale =>
      stated.find((each) => each.axis === AXIS_NAMES[axis]) ?? stated[one ? 0 : i];
    const usable = !scales && stated.length > 0 && (one || stated.length === forces.length);
    const byHeader = usable ? forces.flatMap((force, i) => statedGain(force, scaleOf(force, i)) ?? []) : [];
    this.scaled = scales !== undefined || (byHeader.length > 0 && byHeader.length === forces.length);
    if (this.scaled && !scales) {
      this.gains = byHeader;
      const gains = [...new Set(byHeader.map((gain) => significant(gain, 6)))].join(", ");
      warn(warning("stated-scale", `The header says "${stated[0].said}", so the forces were multiplied by ${gains}.`));
      return;
    }
    const units = forces.map(({ unit }) => unit);
    this.gains = unitFactors(units, scales, warn).map((factor, i) => factor * (scales?.[i] ?? 1));
    if (!scales && stated.length > 0 && units.includes("")) {
      warn(
        warning(
          "force-unit",
          `The header says "${stated[0].said}". That does not seem to fit the forces, and was not applied.`,
        ),
      );
    }
  }

  /** Judges the forces by the largest size of each one's numbers. Returns false where they are not newtons. */
  confirm(peaks: number[], warn: (warning: Warning) => void, refuse: (obstacle: Warning) => void): boolean {
    const open = this.forces.flatMap(({ unit }, i) => (this.scaled || forcePer(unit) ? [] : { unit, peak: peaks[i] }));
    const strange = open.find(({ unit }) => unit !== "" && !voltsPer(unit)) ?? open.find(({ unit }) => unit);
    const peak = significant(Math.max(...open.map((force) => force.peak)), 3);
    const volts = Math.max(...open.map((force) => force.peak * (voltsPer(force.unit || (strange?.unit ?? "")) ?? 0)));
    const oneUnit = new Set(open.map(({ unit }) => voltsPer(unit)).filter(Boolean)).size === 1;
    if (strange && !(voltsPer(strange.unit) && oneUnit && volts > LARGEST_VOLTAGE)) {
      const units = [...new Set(open.map(({ unit }) => unit).filter(Boolean))];
      refuse({ ...noScale(strange.unit), message: noScale(units.join(" and ")).message });
      return false;
    }
    if (strange) {
      const message = `The file says ${strange.unit}, but values up to ${peak} are no amplifier's voltage. They were taken as newtons.`;
      warn(
        warning("force-unit", message, {
          cure: "If they are not, give the scale in N per unit; a scale of 1 confirms it.",
        }),
      );
    } else if (open.length > 0 && peak <= LARGEST_VOLTAGE) {
      warn(warning("force-unit", `The forces have no unit and stay within ±${peak}. They were taken as newtons.`));
    }
    const newtons = Math.max(...peaks.map((each, i) => each * Math.abs(this.gains[i])));
    const odd = sizeWarning(newtons) ?? (open.length === 0 ? smallWarning(newtons) : undefined);
    if (odd) warn(odd);
    return true;
  }
}
