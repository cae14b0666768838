// What a calibrated run was cut under, and what it gave: the axes of a campaign's chart, and the columns of its table.
import { ORDER, valueOf } from "../../calibration/fit/campaign/levels.js";
import type { CalibratedRun, Interval } from "../../calibration/fit/result.js";
import { factorNames, type Level, TOTALS, unitOfFactor } from "../../calibration/model/factors.js";
import { SPEED } from "../../calibration/model/law-terms.js";
import { AXIS_LABELS } from "./plot.js";

interface Quantity {
  /** For a flag, and as a key of JSON. */
  name: string;
  label: string;
  /** Absent for text. */
  unit?: string;
}

export interface Condition extends Quantity {
  of(run: CalibratedRun, place: number): Level | undefined;
}

const ofCut = (name: string, label: string, unit?: string): Condition => ({
  name,
  label,
  unit,
  of: (run) => valueOf(run, name),
});

export const RUN_NUMBER: Condition = { name: ORDER, label: "Run number", unit: "", of: (_, place) => place + 1 };

const OF_CUT: Condition[] = [
  { name: SPEED, label: "Cutting speed", unit: "m/min", of: (run) => run.cuttingSpeed },
  { name: "rpm", label: "Spindle speed", unit: "rpm", of: ({ cut }) => cut.rpm },
  ofCut("feed", "Feed", "mm/tooth"),
  ofCut("depth", "Depth", "mm"),
  { name: "width", label: "Width", unit: "mm", of: ({ cut }) => cut.width },
  { name: "direction", label: "Direction", of: ({ cut }) => cut.direction },
  ...(["offset", "stepover"] as const).map((key): Condition => ({
    name: key,
    label: key[0].toUpperCase() + key.slice(1),
    unit: "mm",
    of: ({ cut }) => cut[key],
  })),
  ...(["lead", "tilt"] as const).map((key): Condition => ({
    name: key,
    label: key[0].toUpperCase() + key.slice(1),
    unit: "°",
    of: ({ cut }) => cut[key],
  })),
];

export interface Outcome extends Quantity {
  unit: string;
  measured(run: CalibratedRun): number | null;
  predicted(run: CalibratedRun): number | null;
  /** Where a new run like this should fall. */
  interval?(run: CalibratedRun): Interval | null;
}

const perRemoved = (power: number | null, run: CalibratedRun): number | null => power && power / run.removalRate;

export const OUTCOMES: Outcome[] = [
  ...AXIS_LABELS.map((label, axis): Outcome => ({
    name: `mean${label}`,
    label: `Mean ${label}`,
    unit: "N",
    measured: (run) => run.mean[axis],
    predicted: (run) => run.predictedMean[axis],
    interval: (run) => run.predictedMeanIntervals[axis],
  })),
  ...AXIS_LABELS.map((label, axis): Outcome => ({
    name: `peak${label}`,
    label: `Peak ${label}`,
    unit: "N",
    measured: (run) => run.peak[axis],
    predicted: (run) => run.predictedPeak[axis],
  })),
  { name: "power", label: "Power", unit: "W", measured: (run) => run.power, predicted: (run) => run.predictedPower },
  {
    name: "specificEnergy",
    label: "Specific energy",
    unit: "J/mm³",
    measured: (run) => perRemoved(run.power, run),
    predicted: (run) => perRemoved(run.predictedPower, run),
  },
];

/** The conditions and the factors that any run has. A factor that is mostly numbers has a unit. */
export function conditionsAmong(runs: CalibratedRun[]): Condition[] {
  const factors = factorNames(runs).map((name): Condition => {
    const levelOf = ({ factors: own }: CalibratedRun): Level | undefined =>
      valueOf({ name: "", cut: {}, factors: own }, name);
    const count = (type: string): number => runs.filter((run) => typeof levelOf(run) === type).length;
    const isTaken = [RUN_NUMBER, ...OF_CUT].some((other) => other.name === name);
    const own = { name: isTaken ? `factor ${name}` : name, label: name, of: levelOf };
    return count("number") > count("string") ? { ...own, unit: unitOfFactor(name) } : own;
  });
  return [...OF_CUT, ...factors].filter(({ of }) => runs.some((run, i) => of(run, i) !== undefined));
}

/** How many different values the runs have. */
export function countLevels({ of }: Condition, runs: CalibratedRun[]): number {
  return new Set(
    runs.flatMap((run, i) => (run.role === "excluded" ? [] : String(of(run, i) ?? "").toLowerCase() || [])),
  ).size;
}

/** Those in which the runs differ. Totals grow in any study, so they come last. */
export function varyingAmong(runs: CalibratedRun[]): Condition[] {
  const varying = conditionsAmong(runs).filter((each) => countLevels(each, runs) > 1);
  return varying.toSorted((a, b) => Number(TOTALS.includes(a.name)) - Number(TOTALS.includes(b.name)));
}

/** What all of these runs that are fitted share, if they do. */
export function sharedLevel({ of }: Condition, runs: CalibratedRun[], places: number[]): Level | undefined {
  const [first, ...others] = places.filter((i) => runs[i].role === "fit").map((i) => of(runs[i], i));
  return others.every((level) => String(level).toLowerCase() === String(first).toLowerCase()) ? first : undefined;
}
