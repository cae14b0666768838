import { COEFFICIENT_NAMES } from "../../calibration/model/force-law.js";
import { unitOfCoefficient } from "./calibration-tables.js";
import { OTHER_COLORS, type PlotSpec, type Series } from "./plot.js";
import { type Compared, markedName } from "./set-tables.js";

const GROUPS = { "N/mm²": "Cutting coefficients", "N/mm": "Edge coefficients" };

/** Sets side by side with their 95 % intervals: one plot of the cutting coefficients, and one of the edge's. */
export function setPlots(sets: (Compared & { material?: string })[]): PlotSpec[] {
  return Object.entries(GROUPS).map(([unit, title]) => {
    const names = COEFFICIENT_NAMES.filter((name) => unitOfCoefficient(name) === unit);
    const series = sets.map((set, i): Series => {
      const bound = (end: number): number[] => names.map((name) => set.intervals[name]?.[end] ?? NaN);
      const { name, material = name } = set;
      return {
        label: name.includes(material) ? markedName(set) : `${material}: ${markedName(set)}`,
        kind: "points",
        color: OTHER_COLORS[i % OTHER_COLORS.length],
        marker: i,
        x: names.map((_, place) => place + (0.7 * (i - (sets.length - 1) / 2)) / sets.length),
        y: names.map((each) => set.coefficients[each] ?? NaN),
        low: bound(0),
        high: bound(1),
      };
    });
    // From zero, so that a small difference does not look large.
    const dipsBelowZero = series.some(({ y, low = [] }) => [...Array.from(y), ...Array.from(low)].some((v) => v < 0));
    return {
      title: `${title} with 95 % intervals`,
      x: { label: "Coefficient", unit: "", min: -0.5, max: names.length - 0.5, categories: names },
      y: { label: "Value", unit, min: dipsBelowZero ? undefined : 0 },
      series,
    };
  });
}
