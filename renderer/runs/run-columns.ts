// The columns of the table of runs, and how it sorts and groups by them.
import type { Run } from "../../app/contract/project.js";
import { describeTool } from "../../app/presentation/conditions-text.js";
import { describeFactors } from "../../app/presentation/factor-text.js";
import { groupBy } from "../../calibration/group-by.js";
import { AXIS_LABELS } from "../../app/presentation/plot.js";
import { factorNames, levelOf } from "../../calibration/model/factors.js";
import { tableFeedOf } from "../../calibration/model/noted-cut.js";
import { formatQuantity } from "../components/units.js";
import { flagsOf } from "../stored-runs/run-facts.js";
import { knownSummary } from "../stored-runs/summaries.js";

export interface RunColumn {
  header: string;
  /** Marks a column of numbers. */
  unit?: string;
  decimals?: number;
  /** Its share of the table's width. */
  width: number;
  value(run: Run): string | number | undefined;
  /** Whether the value was filled in between two measurements. */
  isInterpolated?(run: Run): boolean;
  /** Only saved and copied, for what the screen shows in another way. */
  unseen?: boolean;
}

/** N over the steady cut, zeroed, in the dynamometer's axes. Without a speed, that of the longest cut. */
function meanForce(run: Run, axis: number): number | undefined {
  const { analysis, cuts = [], window = [] } = knownSummary(run) ?? {};
  return (analysis ?? cuts.find((cut) => cut.window[0] === window[0]))?.mean[axis] ?? undefined;
}

function tableFeed({ conditions: { tool, cut = {}, entered } }: Run): number | undefined {
  return entered?.tableFeed ?? tableFeedOf(cut, tool);
}

/** Such as "2026-03-09 14:05" in local time, which sorts as text. */
function storedAt({ createdAt }: Run): string {
  const time = new Date(createdAt);
  return new Date(time.getTime() - 60_000 * time.getTimezoneOffset()).toISOString().slice(0, 16).replace("T", " ");
}

const cutter = ({ conditions: { tool } }: Run): string | undefined => tool && describeTool(tool, formatQuantity);

export const RUN_COLUMNS: RunColumn[] = [
  { header: "Run", width: 16, value: ({ name }) => name },
  {
    header: "Flags",
    width: 17,
    value: (run) =>
      flagsOf(run)
        .map(({ text }) => text)
        .join(", ") || undefined,
  },
  { header: "Material", width: 8, value: ({ conditions }) => conditions.material },
  { header: "Cutter", width: 22.5, value: cutter },
  { header: "Speed", unit: "rpm", width: 6, value: ({ conditions }) => conditions.cut?.rpm },
  { header: "Feed", unit: "mm/tooth", width: 8.3, value: ({ conditions }) => conditions.cut?.feed },
  { header: "Table feed", unit: "mm/min", width: 8.3, value: tableFeed },
  { header: "Depth", unit: "mm", width: 7, value: ({ conditions }) => conditions.cut?.depth },
  {
    header: "Width",
    unit: "mm",
    width: 7.5,
    value: ({ conditions: { cut, tool } }) => cut?.width ?? (cut?.stepover ? undefined : cut?.depth && tool?.diameter),
  },
  ...AXIS_LABELS.map((label, axis) => ({
    header: `Mean ${label}`,
    unit: "N",
    decimals: 1,
    width: 7.2,
    value: (run: Run) => meanForce(run, axis),
  })),
  { header: "Stored", width: 9.5, value: storedAt },
];

/** The stepover, the lead and the tilt, each only where a run has one. */
export function leanColumns(runs: readonly Run[]): RunColumn[] {
  return (
    [
      ["Stepover", "stepover", "mm"],
      ["Lead", "lead", "°"],
      ["Tilt", "tilt", "°"],
    ] as const
  )
    .map(([header, key, unit]): RunColumn => ({
      header,
      unit,
      width: unit === "°" ? 5 : 8,
      value: ({ conditions }) => conditions.cut?.[key],
    }))
    .filter(({ value }) => runs.some(value));
}

const withUnit = (value: number | undefined, unit: string): string | undefined =>
  value === undefined ? undefined : formatQuantity(value, unit);

const GROUPINGS: Record<string, (run: Run) => string | undefined> = {
  Material: ({ conditions }) => conditions.material,
  Cutter: cutter,
  Speed: ({ conditions }) => withUnit(conditions.cut?.rpm, "rpm"),
  Feed: ({ conditions }) => withUnit(conditions.cut?.feed, "mm/tooth"),
  Depth: ({ conditions }) => withUnit(conditions.cut?.depth, "mm"),
  Tags: ({ tags }) => tags.map((tag) => `#${tag}`).join(" ") || undefined,
  Rig: ({ rig }) => rig?.name,
  Day: (run) => storedAt(run).slice(0, 10),
};

/** Those, and each factor of these runs. */
export function groupingsOf(runs: readonly Run[]): Map<string, (run: Run) => string | undefined> {
  const groupings = new Map(Object.entries(GROUPINGS).map(([name, title]) => [name.toLowerCase(), title]));
  for (const name of factorNames(runs.map(({ conditions }) => conditions))) {
    groupings.set(groupings.has(name) ? `the factor ${name}` : name, ({ conditions }) => {
      const level = levelOf(conditions, name);
      return level === undefined ? undefined : describeFactors({ [name]: level }, formatQuantity);
    });
  }
  return groupings;
}

export interface Order {
  header: string;
  /** 1 for rising. */
  sign: 1 | -1;
}

const collator = new Intl.Collator("en", { numeric: true });

/** Runs that lack the value come last either way, and equal ones stand as they were stored. */
export function sortedRuns(runs: readonly Run[], { header, sign }: Order, columns = RUN_COLUMNS): Run[] {
  const { value } = columns.find((column) => column.header === header) ?? columns[0];
  const keyed = runs.map((run) => ({ run, key: value(run) }));
  keyed.sort(({ key: one, run }, { key: other, run: otherRun }) => {
    if (one === other) return sign * (run.id - otherRun.id);
    if (one === undefined || other === undefined) return one === undefined ? 1 : -1;
    return (
      sign *
      (typeof one === "number" && typeof other === "number"
        ? one - other
        : collator.compare(String(one), String(other)))
    );
  });
  return keyed.map(({ run }) => run);
}

export interface RunGroup {
  title: string;
  runs: Run[];
}

/** Groups stand in the order of their first runs, so sorting orders them too. */
export function groupedRuns(sorted: Run[], name: string, titleOf: (run: Run) => string | undefined): RunGroup[] {
  return [...groupBy(sorted, titleOf)].map(([title = `No ${name}`, runs]) => ({
    title,
    runs,
  }));
}
