// Everything is kept in mm and N. This is how it is shown to those who work in inches or pounds.
import { NEWTONS_PER_LBF, significant } from "../../calibration/numbers.js";
import { inMetric, textOf, type Words } from "../../calibration/phrase.js";
import { formatNumber, MM_PER_INCH } from "./numbers.js";
import type { PlotAxis, PlotSpec, Series } from "./plot.js";

export interface Units {
  length: "mm" | "in";
  force: "N" | "lbf";
}
export const METRIC: Units = { length: "mm", force: "N" };

/** shown = kept × factor */
export interface ShownUnit {
  unit: string;
  factor: number;
}

/** Coefficients and stresses are published in N/mm², and amplifiers are set in N/V, so those are not here. */
const CUSTOMARY = new Map<string, [setting: keyof Units, unit: string, keptPerShown: number]>([
  ["mm", ["length", "in", MM_PER_INCH]],
  ["mm³", ["length", "in³", MM_PER_INCH ** 3]],
  ["mm/tooth", ["length", "in/tooth", MM_PER_INCH]],
  ["mm/rev", ["length", "in/rev", MM_PER_INCH]],
  ["mm/min", ["length", "in/min", MM_PER_INCH]],
  ["µm/tooth", ["length", "µin/tooth", MM_PER_INCH / 1000]],
  ["µm", ["length", "µin", MM_PER_INCH / 1000]],
  ["m/min", ["length", "SFM", 0.3048]],
  ["cm³/min", ["length", "in³/min", (MM_PER_INCH / 10) ** 3]],
  ["N", ["force", "lbf", NEWTONS_PER_LBF]],
  ["±N", ["force", "±lbf", NEWTONS_PER_LBF]],
  ["N·s", ["force", "lbf·s", NEWTONS_PER_LBF]],
  ["N·m", ["force", "lbf·in", (NEWTONS_PER_LBF * MM_PER_INCH) / 1000]],
]);

export function unitIn(units: Units, kept: string): ShownUnit {
  const [setting, unit = kept, size = 1] = CUSTOMARY.get(kept) ?? [];
  return setting && units[setting] !== METRIC[setting] ? { unit, factor: 1 / size } : { unit: kept, factor: 1 };
}

/** Such as "0.05 mm/tooth", of a value that is kept in `unit`. */
export function quantityIn(units: Units, value: number, unit: string, digits?: number): string {
  const shown = unitIn(units, unit);
  return `${formatNumber(value * shown.factor, digits)}${unit === "°" ? "" : "\u00a0"}${shown.unit}`;
}

/** The same plot if nothing in it changes. */
export function plotIn(units: Units, spec: PlotSpec): PlotSpec {
  const factorOf = ({ unit }: PlotAxis): number => unitIn(units, unit).factor;
  if ([spec.x, spec.y, ...(spec.lanes ?? [])].every((axis) => factorOf(axis) === 1)) return spec;
  const axis = (kept: PlotAxis): PlotAxis => {
    const { unit, factor } = unitIn(units, kept.unit);
    if (factor === 1) return kept;
    return { ...kept, unit, step: undefined, min: kept.min && kept.min * factor, max: kept.max && kept.max * factor };
  };
  const along = factorOf(spec.x);
  const series = (kept: Series): Series => {
    const factor = factorOf(spec.lanes?.[kept.lane ?? 0] ?? spec.y);
    const [y, low, high] = [kept.y, kept.low, kept.high].map((all) => all && Array.from(all, (v) => v * factor));
    return { ...kept, x: Array.from(kept.x, (v) => v * along), y: y ?? [], low, high };
  };
  return {
    ...spec,
    title: spec.titleIn?.((...quantity) => quantityIn(units, ...quantity)) ?? spec.title,
    x: axis(spec.x),
    y: axis(spec.y),
    lanes: spec.lanes?.map(axis),
    series: spec.series.map(series),
    regions: spec.regions?.map((region) => ({ ...region, from: region.from * along, to: region.to * along })),
    rules: spec.rules?.map((rule) => ({ ...rule, x: rule.x * along })),
  };
}

/** A message in these units. Only its quantities change, so users' own words, and plain text, stay as they are. */
export function wordsIn(units: Units, words: Words): string {
  return textOf(words, (kept) => {
    const { unit, factor } = unitIn(units, kept.unit);
    if (factor === 1) return inMetric(kept);
    if (kept.only === "unit") return unit === "in" ? "inches" : unit;
    // As many digits as the metric value needs, but three at least: 3 mm is not 0.1 in.
    const whole = significant(kept.value, kept.digits);
    let digits = 3;
    while (digits < kept.digits && significant(whole, digits) !== whole) digits++;
    const text = formatNumber(kept.value * factor, digits).replace(/^-/, "−");
    return inMetric({ ...kept, unit, text });
  });
}
