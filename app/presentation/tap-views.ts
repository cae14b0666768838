// A tap test's plots and tables, for the screen, the report and the command line.
import { compensatedBand } from "../../calibration/dynamics/dynamometer/compensation.js";
import { responseKey, type ResponseTable } from "../../calibration/dynamics/dynamometer/response-table.js";
import type { ListedHit } from "../../calibration/dynamics/taps/accepted-hits.js";
import type { TappedMode, TapTest } from "../../calibration/dynamics/taps/tap-test.js";
import { AXIS_NAMES } from "../../calibration/model/axes.js";
import { significant } from "../../calibration/numbers.js";
import type { HitTrace } from "../contract/dynamics.js";
import type { TableSpec } from "./calibration-tables.js";
import { AXIS_COLORS, AXIS_LABELS, type PlotAxis, type PlotSpec, type Series } from "./plot.js";

export function modeTable<Mode extends TappedMode>(modes: Mode[]): TableSpec<Mode> {
  const hasScatter = modes.some(({ scatter }) => scatter);
  const column = (
    header: string,
    key: "frequency" | "damping" | "stiffness",
    unit: string,
    digits: number,
  ): TableSpec<Mode>["columns"] => {
    const factor = key === "damping" ? 100 : 1;
    const value = { header, unit, value: (mode: Mode) => significant(factor * mode[key], digits) };
    return hasScatter
      ? [value, { header: "±", unit, value: ({ scatter }) => scatter && significant(factor * scatter[key], 2) }]
      : [value];
  };
  return {
    title: "Modes",
    rows: modes,
    columns: [
      ...column("Frequency", "frequency", "Hz", 5),
      ...column("Damping", "damping", "%", 3),
      ...column("Stiffness", "stiffness", "N/µm", 3),
    ],
  };
}

/** `delay` is in s. Only a part of a microsecond is none. */
export function describeDelay(delay: number, signal = "The sensor's signal"): string {
  if (Math.abs(delay) < 5e-7) return `${signal} shows no delay against the hammer's.`;
  const amount = significant(Math.abs(1e6 * delay), Math.abs(delay) < 1e-4 ? 2 : 3);
  return `${signal} is ${amount} µs ${delay > 0 ? "behind" : "ahead of"} the hammer's. That delay was taken out.`;
}

/** Nothing for a finished response, which is used as it is. */
export const describeDynamometerDelay = ({ delay }: { delay: number | null }): string =>
  delay === null ? "" : describeDelay(delay, "The dynamometer's signal");

export function hitTable(hits: ListedHit[], along?: (string | null)[]): TableSpec<ListedHit> {
  const used = ({ hit }: ListedHit): string => (along?.[hit - 1] ? `Used, along ${along[hit - 1]}` : "Used");
  return {
    title: "Hits",
    rows: hits,
    columns: [
      { header: "Hit", unit: "", value: ({ hit }) => hit },
      { header: "From", value: ({ source }) => source },
      { header: "Peak", unit: "N", decimals: 0, value: ({ peak }) => peak },
      { header: "Contact", unit: "ms", decimals: 2, value: ({ contact }) => 1000 * contact },
      { header: "Verdict", value: (hit) => hit.reason ?? used(hit) },
    ],
  };
}

/** The fit over the measurement, with the coherence beneath where there is one. */
export function fitPlot(
  { response, band }: Pick<TapTest, "response" | "band">,
  modes: TappedMode[],
  title = "Response of the tool's tip",
): PlotSpec {
  const { frequencies: x, real, imaginary, fitReal, fitImaginary, coherence } = response;
  const pair = (measured: number[], fitted: number[], lane: number): Series[] => [
    { label: "Fit", kind: "dashed", color: "amber", x, y: fitted, lane, unlisted: lane > 0 },
    { label: "Measured", kind: "line", color: "indigo", x, y: measured, lane, unlisted: lane > 0 },
  ];
  const lanes: PlotAxis[] = [
    { label: "Real", unit: "µm/N" },
    { label: "Imag.", unit: "µm/N" },
    ...(coherence ? [{ label: "Coherence", unit: "", min: 0, max: 1 }] : []),
  ];
  return {
    ...{ title, lanes, y: { label: "Receptance", unit: "µm/N" } },
    x: { label: "Frequency", unit: "Hz", min: band[0], max: band[1] },
    series: [
      ...pair(real, fitReal, 0),
      ...pair(imaginary, fitImaginary, 1),
      ...(coherence
        ? [{ label: "Coherence", kind: "line", color: "muted", x, y: coherence, lane: 2, unlisted: true } as const]
        : []),
    ],
    rules: modes.map(({ frequency }) => ({ x: frequency, color: "muted" })),
  };
}

export function hitPlots({ hit, cause }: ListedHit, { pulse, ringing }: HitTrace): PlotSpec[] {
  const x = { label: "Time", unit: "ms" };
  const colorOf = (name: string): Series["color"] =>
    AXIS_COLORS[AXIS_LABELS.findIndex((label) => label === name)] ?? "indigo";
  return [
    {
      ...{ title: `Hammer, hit ${hit}`, x, y: { label: "Force", unit: "N" } },
      series: [
        {
          label: "Hammer",
          kind: "line",
          color: cause ? "danger" : "ink",
          x: pulse.times,
          y: pulse.forces,
          unlisted: true,
        },
      ],
    },
    {
      ...{ title: `Response, hit ${hit}`, x, y: { label: "Response", unit: ringing.unit } },
      series: ringing.channels.map(({ name, values }) => ({
        ...{ label: name, kind: "line", color: colorOf(name), x: ringing.times, y: values },
        unlisted: ringing.channels.length === 1,
      })),
    },
  ];
}

/** A strip for each direction of the force, with what each channel reads of it. */
export function responsePlot(table: ResponseTable): PlotSpec {
  const applied = [0, 1, 2].filter((axis) => table[responseKey(axis, axis)]);
  const band = compensatedBand(table);
  const series = applied.flatMap((along, lane) =>
    AXIS_COLORS.flatMap((color, reads): Series[] => {
      const rows = table[responseKey(reads, along)]?.filter(([hertz]) => hertz <= 1.5 * band);
      if (!rows) return [];
      const unlisted = applied.slice(0, lane).some((earlier) => table[responseKey(reads, earlier)]);
      return [
        {
          label: AXIS_LABELS[reads],
          kind: "line",
          color,
          lane,
          unlisted,
          x: rows.map((row) => row[0]),
          y: rows.map((row) => row[1]),
        },
      ];
    }),
  );
  return {
    title: "Reading over force",
    x: { label: "Frequency", unit: "Hz", min: 0 },
    y: { label: "Gain", unit: "" },
    lanes: applied.map((axis) => ({ label: `Hit in ${AXIS_NAMES[axis]}`, unit: "", min: 0 })),
    series,
    regions: [{ from: band, to: 1.5 * band, color: "muted", label: "Not compensated" }],
  };
}

export function coherencePlot(
  table: ResponseTable,
  coherence: Partial<Record<"x" | "y" | "z", number[] | null>>,
): PlotSpec {
  const series = AXIS_NAMES.flatMap((axis, i): Series[] => {
    const [y, rows = []] = [coherence[axis], table[axis]];
    return y ? [{ label: AXIS_LABELS[i], kind: "line", color: axis, x: rows.map(([hertz]) => hertz), y }] : [];
  });
  return {
    title: "Coherence",
    x: { label: "Frequency", unit: "Hz", min: 0 },
    y: { label: "Coherence", unit: "", min: 0, max: 1 },
    series,
  };
}
