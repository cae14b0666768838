// A stability chart and its tables, for the screen, the report and the command line.
import { nameOfGroup } from "../../calibration/fit/campaign/levels.js";
import { variablesOf } from "../../calibration/model/law-terms.js";
import type { BandedLimit } from "../../calibration/dynamics/lobes/band.js";
import { ADVISED_SHARE, type BestSpeed, DRIFT } from "../../calibration/dynamics/lobes/best-speeds.js";
import type { ForceSource } from "../../calibration/prediction/planned-cut.js";
import { quantile } from "../../calibration/signal/statistics.js";
import { significant } from "../../calibration/numbers.js";
import type { Lobes } from "../contract/dynamics.js";
import type { TableSpec } from "./calibration-tables.js";
import { formatNumber } from "./numbers.js";
import type { PlotSpec, Series } from "./plot.js";

export function describeSource(source: ForceSource): string {
  if ("set" in source) {
    const { set, factors = {} } = source;
    const felt = [
      ...Object.keys(set.groups?.[0].factors ?? {}),
      ...variablesOf(set.model.terms).map(({ name }) => name),
    ];
    const chosen = nameOfGroup(Object.fromEntries(Object.entries(factors).filter(([name]) => felt.includes(name))));
    return `the set "${set.name}"${chosen && `, with ${chosen}`}`;
  }
  if ("material" in source) return `the oblique model for ${source.material.name}`;
  const cutting = source.law.cutting({ radius: 1, kappa: 90, helix: 0, speed: 100 });
  return typeof cutting === "function"
    ? "a law that changes with the chip"
    : `Ktc ${formatNumber(cutting[0])} N/mm², Krc ${formatNumber(cutting[1])} N/mm²`;
}

export function adviceNote({ limits }: Pick<Lobes, "limits">): string {
  const from = limits.some(({ low }) => low !== undefined) ? "the band's lower edge" : "the limit";
  return `Each depth is ${100 * ADVISED_SHARE} % of ${from}, at its least within ${100 * DRIFT} % of that speed.`;
}

function isCalibrated({ calibrated }: Pick<Lobes, "calibrated">, { rpm, depth }: BestSpeed): boolean {
  return !calibrated || (rpm >= calibrated.rpm[0] && rpm <= calibrated.rpm[1] && depth <= 1.01 * calibrated.depth[1]);
}

export function bestSpeedTable(lobes: Pick<Lobes, "best" | "calibrated" | "method">): TableSpec<BestSpeed> {
  return {
    title: lobes.method === "exact" ? "Best speeds" : "Best speeds, by zero order",
    rows: lobes.best,
    columns: [
      { header: "Speed", unit: "rpm", value: ({ rpm }) => rpm },
      { header: "Cutting speed", unit: "m/min", value: ({ cuttingSpeed }) => significant(cuttingSpeed, 3) },
      { header: "Depth", unit: "mm", value: ({ depth }) => significant(depth, 3) },
      { header: "Removal", unit: "cm³/min", value: ({ removalRate }) => significant(removalRate, 3) },
      { header: "Power", unit: "kW", value: ({ power }) => significant(power, 3) },
      { header: "Torque", unit: "N·m", value: ({ torque }) => significant(torque, 3) },
      { header: "Limited by", value: (row) => row.limitedBy + (isCalibrated(lobes, row) ? "" : " (extrapolated)") },
    ],
  };
}

export function limitTable(limits: BandedLimit[]): TableSpec<BandedLimit> {
  const band: TableSpec<BandedLimit>["columns"] = [
    { header: "95 % from", unit: "mm", value: ({ low }) => low },
    { header: "to", unit: "mm", value: ({ high }) => high },
  ];
  return {
    title: "Limits",
    rows: limits,
    columns: [
      { header: "Speed", unit: "rpm", value: ({ rpm }) => rpm },
      { header: "Limit", unit: "mm", value: ({ depth }) => depth },
      ...(limits.some(({ low }) => low !== undefined) ? band : []),
      { header: "Chatter", value: ({ kind }) => kind ?? "none found" },
    ],
  };
}

/** Below the line the cut is stable. `planned` is a cut to mark. */
export function lobePlot(lobes: Lobes, planned?: { rpm: number; depth: number }): PlotSpec {
  const { method, best, cuts, calibrated, simulated } = lobes;
  const limits = lobes.limits.toSorted((one, other) => one.rpm - other.rpm);
  const x = limits.map(({ rpm }) => rpm);
  const depths = limits.map(({ depth }) => depth);
  const [first, last] = [x[0], x[x.length - 1]];
  const points = (
    label: string,
    color: Series["color"],
    marker: number | undefined,
    some: { rpm: number; depth: number }[],
    kind: Series["kind"] = "points",
  ): Series[] => {
    const shown = some.filter(({ rpm }) => rpm >= first && rpm <= last);
    return shown.length > 0
      ? [{ label, kind, color, marker, x: shown.map(({ rpm }) => rpm), y: shown.map(({ depth }) => depth) }]
      : [];
  };
  const marked = [
    ...points("Best speeds", "amber", 3, best),
    ...points(
      "Recorded, stable",
      "ink",
      undefined,
      cuts.filter(({ chatters }) => chatters === false),
      "hollow-points",
    ),
    ...points(
      "Recorded, chatters",
      "danger",
      2,
      cuts.filter(({ chatters }) => chatters),
    ),
    ...points(
      "Recorded, unclear",
      "muted",
      4,
      cuts.filter(({ chatters }) => chatters === null),
    ),
    ...points("Planned cut", "purple", 5, planned ? [planned] : []),
  ];
  const series: Series[] = [...marked];
  if (limits.some(({ kind }) => kind === "flip")) {
    series.push({
      label: "Flip chatter",
      kind: "line",
      color: "purple",
      x,
      y: limits.map(({ kind, depth }) => (kind === "flip" ? depth : NaN)),
    });
  }
  series.push({
    label: method === "exact" ? "Chatter above" : "Chatter above (zero order)",
    kind: method === "exact" ? "line" : "dashed",
    color: "indigo",
    x,
    y: depths,
  });
  if (limits.some(({ low }) => low !== undefined)) {
    series.push({
      label: "95 % band",
      kind: "band",
      color: "indigo",
      x,
      y: limits.map(({ high = NaN }) => high),
      low: limits.map(({ low = NaN }) => low),
    });
  }
  // A needle of a lobe would flatten all the rest.
  const top =
    1.15 *
    Math.max(Math.min(Math.max(...depths), 1.6 * quantile(depths, 0.9)), ...marked.flatMap(({ y }) => Array.from(y)));
  if (calibrated && calibrated.depth[1] < top) {
    series.push({
      label: "Deepest calibrated cut",
      kind: "dashed",
      color: "muted",
      x: [first, last],
      y: [calibrated.depth[1], calibrated.depth[1]],
    });
  }
  const outside = calibrated
    ? [
        [first, Math.min(last, calibrated.rpm[0])],
        [Math.max(first, calibrated.rpm[1]), last],
      ].filter(([from, to]) => to > from)
    : [];
  const widest = Math.max(...outside.map(([from, to]) => to - from));
  return {
    title: `Stability lobes${simulated ? " (simulated)" : ""}`,
    x: { label: "Spindle speed", unit: "rpm", min: first, max: last },
    y: { label: "Axial depth", unit: "mm", min: 0, max: significant(top, 2) },
    series,
    regions: outside.map(([from, to]) => ({
      from,
      to,
      color: "muted",
      label: to - from === widest ? "Outside the calibrated speeds" : undefined,
    })),
  };
}
