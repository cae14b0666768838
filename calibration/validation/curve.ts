// Somebody's own curve of force against angle or time, as one revolution of the study's cutter.
import { InputError } from "../input-error.js";
import { perAxis, type PerAxis } from "../model/axes.js";
import { fluteAngles } from "../model/chip.js";
import { engagementAngles } from "../model/engagement.js";
import { DEGREE, engagedRadius } from "../model/profile.js";
import type { Cut, Tool } from "../model/tool-and-cut.js";
import { significant, sum } from "../numbers.js";
import { decimate } from "../signal/spectrum.js";
import { median } from "../signal/statistics.js";
import { Polyline } from "./polyline.js";

export const CURVE_UNITS = ["degrees", "radians", "revolutions", "seconds", "milliseconds", "microseconds"] as const;
export type CurveUnit = (typeof CURVE_UNITS)[number];

/** Forces on the tool in N, in the model's axes. The points need not be evenly spaced. */
export interface Curve {
  /** Degrees of the spindle, from any origin. Give this or `time`. */
  angle?: ArrayLike<number>;
  /** Seconds, from any origin. */
  time?: ArrayLike<number>;
  /** In place of degrees or seconds. For "unknown" one that fits is taken, and with both keys either may be meant. */
  unit?: CurveUnit | "unknown";
  x?: ArrayLike<number> | null;
  y?: ArrayLike<number> | null;
  z?: ArrayLike<number> | null;
  /** The speed of a curve against time. Default: the run's nominal one. */
  rpm?: number;
  /** Whether it is the force of one tooth alone, or of all that cut. Default: found. */
  teeth?: "one" | "all";
}

/** Points to a revolution. */
const GRID = 1440;
const STEP = 360 / GRID;
/** Fewer points than this cannot show a tooth's force. */
const LEAST_PER_TOOTH = 6;
/** A period may be this far from the nominal one, as a spindle's is. */
const TOLERANCE = 0.02;
/** More revolutions than these, from the middle, add nothing. */
const MOST_PERIODS = 500;

export interface FoldedCurve {
  /** At evenly spaced angles from the curve's own zero. */
  forces: PerAxis<Float64Array | null>;
  /** How it was read, such as "3 of 4 revolutions". */
  reading: string;
  /** What had to be assumed, and what looks wrong. */
  assumed?: string;
  doubt?: string;
}

interface Unit {
  name: CurveUnit;
  of: "angle" | "time";
  degrees: number;
}

/** The first of each kind is the one that `Curve` states. */
const unitsAt = (rpm: number): Unit[] => [
  { name: "degrees", of: "angle", degrees: 1 },
  { name: "radians", of: "angle", degrees: 1 / DEGREE },
  { name: "revolutions", of: "angle", degrees: 360 },
  { name: "seconds", of: "time", degrees: 6 * rpm },
  { name: "milliseconds", of: "time", degrees: 0.006 * rpm },
  { name: "microseconds", of: "time", degrees: 6e-6 * rpm },
];

const shown = (value: number): number => significant(value, 4);
const isNear = (value: number, wanted: number): boolean => Math.abs(value / wanted - 1) <= TOLERANCE;
const powerOf = (cycle: Float64Array[]): number =>
  sum(cycle.map((axis) => axis.reduce((total, f) => total + f * f, 0)));
const distance = (one: Float64Array[], other: Float64Array[]): number =>
  Math.sqrt(powerOf(one.map((axis, a) => axis.map((force, i) => force - other[a][i]))));

/** Means over ten degrees, in which a solver's noise no longer hides an entry. */
const coarse = (cycle: Float64Array[]): Float64Array[] =>
  cycle.map((axis) => decimate(axis, Math.min(axis.length, 10 / STEP)));

/** A curve in one unit, against one cutter and cut. Angles are degrees. */
class Reading {
  private readonly pitch: number;
  /** How long one flute is in the material. */
  private readonly contact: number;
  private readonly span: number;
  /** The point of the grid that is nearest to the curve's start, counted from its zero, and that place in its own unit. */
  readonly steps: number;
  private readonly start: number;
  /** The shortest in which the curve repeats, if it is long enough to show one. */
  private readonly period: number | undefined;

  constructor(
    private readonly line: Polyline,
    readonly unit: Unit,
    private readonly tool: Tool,
    cut: Cut,
    private readonly teeth: Curve["teeth"],
  ) {
    const { entryAngle, exitAngle } = engagementAngles(tool, cut);
    const lag = (cut.depth * Math.tan(Math.abs(tool.helix ?? 0) * DEGREE)) / engagedRadius(tool, cut) / DEGREE;
    this.pitch = 360 / tool.flutes;
    this.contact = Math.min(360, exitAngle - entryAngle + lag);
    this.span = line.span * unit.degrees;
    this.steps = Math.round((line.start * unit.degrees) / STEP);
    this.start = (this.steps * STEP) / unit.degrees;
    const reach = (4 * 360) / unit.degrees;
    const period = line.period(reach) ?? [line.period(8 * reach)].find((long = 0) => long > reach / 2);
    this.period = period && period * unit.degrees;
  }

  /** The period that the cutter has, of which the curve's is a measure. */
  get nominal(): number | undefined {
    const { period = NaN, tool } = this;
    // Equal flutes repeat with each tooth, or with runout once a revolution.
    const counts = tool.pitch ? [...new Array(tool.flutes).keys()].map((i) => i + 1) : [tool.flutes, 1];
    return counts.map((count) => 360 / count).find((each) => isNear(period, each));
  }

  /** Why it cannot be this cutter's in this unit, if it cannot. */
  fault(): string | undefined {
    const { span, pitch, contact, period, unit, line, tool } = this;
    const own = (degrees: number): string =>
      unit.of === "time" ? `${shown(degrees / unit.degrees)} ${unit.name}` : `${shown(degrees)}°`;
    const tooth = `a tooth of ${tool.flutes} passes every ${own(pitch)}`;
    if (period && !this.nominal) {
      const flutes = Math.round(360 / period);
      const speed = unit.of === "time" && `at ${shown(((unit.degrees / 6) * pitch) / period)} rpm`;
      const cause = [isNear(360 / period, flutes) && flutes <= 64 && `with ${flutes} flutes`, speed]
        .filter(Boolean)
        .join(" or ");
      return `It repeats every ${own(period)}${cause && `, as ${cause}`}, but ${tooth}.`;
    }
    if ((line.count * pitch) / span < LEAST_PER_TOOTH)
      return `Its ${line.count} points cover ${shown(span / 360)} revolutions, which is too few to show a tooth.`;
    if (span < Math.min((1 - TOLERANCE) * pitch, this.teeth === "all" ? Infinity : 0.9 * contact))
      return `It covers only ${own(span)}, but ${tooth} and cuts for ${own(contact)}.`;
    return undefined;
  }

  /** The mean of the whole periods. An entry, an exit and the air are unlike most, and are left out. */
  private averaged(period: number, degrees: number): { cycle: Float64Array[]; used: number; all: number } {
    const { line } = this;
    const all = Math.max(1, Math.floor((line.span * degrees) / period + TOLERANCE));
    const count = Math.min(all, MOST_PERIODS);
    const points = Math.round(period / STEP);
    // What is left over is taken from the start, where a simulation has not settled. The last point may be the first again.
    const spare = Math.max(0, Math.floor(((line.span - line.step) * degrees - all * period) / STEP) - 1);
    const cycles = Array.from({ length: count }, (_, k) =>
      line.sampled(
        this.start + (spare * STEP + (k + ((all - count) >> 1)) * period) / degrees,
        period / points / degrees,
        points,
      ),
    );
    const sizes = cycles.map((cycle) => Math.sqrt(powerOf(cycle)));
    const loaded = cycles.filter((_, k) => sizes[k] >= Math.max(...sizes) / 2);
    const shapes = loaded.map(coarse);
    // Of two that differ, the later has had time to settle.
    const first = shapes.length > 2 ? 0 : shapes.length - 1;
    const usual = shapes[0].map((axis, a) =>
      axis.map((_, i) => median(shapes.slice(first).map((shape) => shape[a][i]))),
    );
    const misses = shapes.map((shape) => distance(shape, usual));
    const allowed = Math.max(3 * median(misses.slice(first)), 0.02 * Math.sqrt(powerOf(usual)));
    const steady = loaded.filter((_, k) => misses[k] <= allowed);
    const cycle = steady[0].map((axis, a) =>
      axis.map((_, i) => sum(steady.map((each) => each[a][(i - spare + points) % points])) / steady.length),
    );
    return { cycle, used: steady.length, all };
  }

  /** Whether all its force lies within one flute's contact, though the next flute would have cut in the time that it covers. */
  private isOfOneTooth(cycle: Float64Array[]): boolean {
    const { pitch, contact, span, period = Infinity } = this;
    if (this.tool.flutes === 1 || isNear(period, pitch)) return false;
    if (span < (1 + TOLERANCE) * pitch) return span < (1 - TOLERANCE) * pitch;
    const power = Array.from(cycle[0], (_, i) => sum(cycle.map((axis) => axis[i] ** 2)));
    const width = Math.min(GRID, Math.round((1.1 * contact) / STEP));
    let [within, most] = [sum(power.slice(0, width)), 0];
    power.forEach((_, i) => (most = Math.max(most, (within += power[(i + width) % GRID] - power[i]))));
    const overlap = Math.floor((Math.min(span, 360) - pitch) / STEP);
    const [early, late] = [0, Math.round(pitch / STEP)].map((from) =>
      cycle.map((axis) => axis.slice(from, from + overlap)),
    );
    const repeats = distance(early, late) ** 2 < 0.1 * (powerOf(early) + powerOf(late));
    return most >= 0.98 * sum(power) && !repeats;
  }

  /** The sum of what each flute takes. */
  private ofEveryFlute(cycle: Float64Array[]): Float64Array[] {
    const shifts = fluteAngles(this.tool).map((angle) => Math.round(angle / DEGREE / STEP));
    return cycle.map((axis) => axis.map((_, i) => sum(shifts.map((shift) => axis[(i - shift + GRID) % GRID]))));
  }

  /** From the curve's start on. */
  fold(): { cycle: Float64Array[]; reading: string; doubt?: string } {
    const { line, unit, pitch, span, nominal, tool } = this;
    // A spindle that is a little slow would smear many revolutions. An angle is what it says.
    const period = unit.of === "time" && nominal && this.period && line.refined(this.period / unit.degrees);
    const degrees =
      period && Math.abs(nominal / period - unit.degrees) * line.span > 1 ? nominal / period : unit.degrees;
    const isWhole = span >= (1 - TOLERANCE) * 360;
    const whole = isWhole ? this.averaged(360, degrees) : undefined;
    const cycle =
      whole?.cycle ??
      line.sampled(this.start, STEP / degrees, GRID).map((axis) => axis.fill(0, Math.round(span / STEP)));
    const counted = ({ used, all }: { used: number; all: number }, noun: string): string =>
      all === 1 ? `one ${noun}` : `the mean of ${used < all ? `${used} of its ` : ""}${all} ${noun}s`;
    if ((this.teeth ?? (this.isOfOneTooth(cycle) ? "one" : "all")) === "one")
      return { cycle: this.ofEveryFlute(cycle), reading: `one tooth's force, added up for ${tool.flutes} flutes` };
    const expected = whole ? 360 : pitch;
    const doubt =
      !nominal && line.breaksAt(expected / degrees)
        ? `It covers ${shown(span)}° of the spindle's turn, and does not repeat after ${shown(expected)}°, as this cutter's forces do.`
        : undefined;
    if (whole) return { cycle, reading: counted(whole, "revolution"), doubt };
    if (tool.pitch)
      throw new InputError(
        "The flutes are unevenly spaced, so it must cover a whole revolution, or be one tooth's force alone.",
      );
    const teeth = this.averaged(pitch, degrees);
    const repeated = teeth.cycle.map((axis) =>
      Float64Array.from({ length: GRID }, (_, i) => axis[Math.round((i * STEP * axis.length) / pitch) % axis.length]),
    );
    return { cycle: repeated, reading: `${counted(teeth, "tooth period")}, repeated for ${tool.flutes} flutes`, doubt };
  }
}

/** Throws an InputError that names the cause where the curve cannot be this cutter's. */
export function foldCurve(curve: Curve, tool: Tool, cut: Cut): FoldedCurve {
  const given = [curve.x, curve.y, curve.z];
  const line = new Polyline(
    curve.angle ?? curve.time ?? [],
    given.flatMap((axis) => (axis ? [axis] : [])),
  );
  const units = unitsAt(curve.rpm ?? cut.rpm);
  const readings = units.map((unit) => new Reading(line, unit, tool, cut, curve.teeth));
  const stated = readings.filter(({ unit }) => curve[unit.of]);
  const fits = (reading: Reading): boolean => reading.fault() === undefined;
  // One in which it repeats with the teeth is surer than one that merely is not ruled out.
  const likeliest = (among: Reading[]): Reading | undefined =>
    among.find((each) => each.nominal && fits(each)) ?? among.find(fits);
  const first = readings.find(({ unit }) => unit.name === curve.unit) ?? stated[0];
  const chosen = likeliest(curve.unit === "unknown" ? stated : [first]);
  if (!chosen) {
    const other = likeliest([...stated, ...readings])?.unit.name;
    const cure = other
      ? `Its numbers would fit as ${other}. If that is what they are, put that unit in the column's heading.`
      : "Check its unit, and the speed and the flutes that it was made for.";
    throw new InputError(`${first.fault()} ${cure}`);
  }
  const { cycle, ...said } = chosen.fold();
  const steps = chosen.steps % GRID;
  const turned = cycle.map((axis) => axis.map((_, i) => axis[(i - steps + GRID) % GRID]));
  const isPlain = chosen === first && !(curve.angle && curve.time);
  return {
    forces: perAxis((axis) => (given[axis] ? (turned.shift() ?? null) : null)),
    ...said,
    ...(!isPlain && {
      assumed: `Its ${chosen.unit.of} has no unit, and was taken as ${chosen.unit.name}, which fits the cutter.`,
    }),
  };
}
