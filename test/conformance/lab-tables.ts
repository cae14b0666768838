// Tables as labs save them, each with the values that it holds. Nothing here uses the readers' code.
import fc from "fast-check";

export interface Contents {
  /** What the user has to say: the rate, where the table has no time. */
  options: { rate?: number };
  rate: number;
  /** In N; NaN for a lost sample, and null for an axis that was not measured. */
  forces: (number[] | null)[];
  /** The other named columns: the mean of one that holds numbers, or else null. */
  others: Record<string, number | null>;
}

export interface LabTable extends Contents {
  text: string;
  /** The same as the rows of a sheet. */
  sheet: (string | number | null)[][];
  /** Of each column, for a port: an axis, or `-`. */
  roles: string[];
}

interface Column {
  name: string;
  unit?: string;
  /** A number is written in the table's style, and NaN as its gap. */
  cell(row: number): number | string;
  /** Of a number that the table's style does not round. */
  decimals?: number;
}

const noise = (i: number) => (Math.imul(Math.imul(i + 1, 2654435761) ^ (i >> 3), 1597334677) >>> 0) / 2 ** 32;
const words = (name: string, ...texts: string[]): Column => ({
  name,
  cell: (row) => texts[Math.floor(row / 17) % texts.length],
});
const timeOfDay = (seconds: number) => new Date(Math.round(1000 * (33_011 + seconds))).toISOString().slice(11, 23);

const TEXTS = [
  words("tool", "T1"),
  words("insert", "X5", "Z2", "F3"),
  words("material", "steel"),
  words("stock", "bar", "plate"),
  words("grade", "Ti6Al4V", "AISI 1045", "Al 7075-T6"),
  words("operator", "A. N.", "O'Neil", "Müller"),
  words("phase", "zero", "air", "cut"),
  words("coolant", "N", "Y"),
  words("cutter", "2 flutes", '1/2" mill'),
  words("job", "#3", "#4"),
  words("remark", "entry, then chatter", "", "feed: up; 3 of 5"),
  words("Date", "2026-03-05"),
  words("Datum", "05.03.2026"),
  { name: "note", cell: (row: number) => (row === 150 ? "chatter" : "") },
];
const NUMBERS: Column[] = [
  { name: "wear", unit: "mm", cell: () => 0.12 },
  { name: "VB", cell: (row) => 0.1 + row / 1000, decimals: 3 },
  { name: "n", unit: "rpm", cell: (row) => 6000 + (row % 31), decimals: 0 },
  { name: "N", cell: () => 8000, decimals: 0 },
  { name: "Sample", unit: "V", cell: (row) => 1.2 + noise(row) },
  { name: "No", cell: () => 7, decimals: 0 },
  { name: "I", unit: "A", cell: (row) => 4 + noise(row + 5) },
  { name: "T", cell: (row) => 21 + noise(row + 9) },
  { name: "Dwell", unit: "s", cell: () => 0.5 },
  { name: "Mz", unit: "Nm", cell: (row) => 3 * noise(row + 7) - 1.5 },
  { name: "X", unit: "mm", cell: (row) => row / 20 - 4 },
  { name: "AE", cell: (row) => (row < 140 ? NaN : 2 * noise(row + 3)) },
];
/** The time's columns at a rate. One that is `coarse` needs the rate stated. */
const TIMES: { coarse?: boolean; at(rate: number): Column[] }[] = [
  { at: (rate) => [{ name: "Time", unit: "s", cell: (row) => row / rate, decimals: 4 }] },
  { at: (rate) => [{ name: "t", cell: (row) => 12 + row / rate, decimals: 4 }] },
  { at: (rate) => [{ name: "Zeit", unit: "ms", cell: (row) => (1000 * row) / rate, decimals: 1 }] },
  { at: (rate) => [{ name: "Timestamp", cell: (row) => timeOfDay(row / rate) }] },
  { at: (rate) => [{ name: "Time", cell: (row) => `2026-03-05 ${timeOfDay(row / rate)}` }] },
  {
    at: (rate) => [
      { name: "Index", cell: (row) => row + 1, decimals: 0 },
      { name: "Time", unit: "s", cell: (row) => row / rate, decimals: 4 },
    ],
  },
  { coarse: true, at: (rate) => [{ name: "Time", cell: (row) => timeOfDay(0.7 + row / rate).slice(0, 8) }] },
  { coarse: true, at: (rate) => [{ name: "time", cell: (row) => Math.floor(1.77e9 + 0.9 + row / rate), decimals: 0 }] },
  { coarse: true, at: () => [] },
];
const FORCE_NAMES = [
  (axis: string) => `F${axis}`,
  (axis: string) => `F_${axis}`,
  (axis: string) => `Force ${axis.toUpperCase()}`,
  (axis: string) => `Kraft_${axis.toUpperCase()}`,
];
const STYLES: Record<string, (value: number, decimals: number) => string> = {
  fixed: (value, decimals) => value.toFixed(decimals),
  shortest: (value, decimals) => String(Number(value.toFixed(decimals))),
  exponent: (value, decimals) =>
    decimals ? Number(value.toFixed(decimals)).toExponential(9).toUpperCase() : `${value}`,
  signed: (value, decimals) => (value < 0 ? "" : "+") + value.toFixed(decimals),
  "sign, then a blank": (value, decimals) => `${value < 0 ? "-" : "+"} ${Math.abs(value).toFixed(decimals)}`,
};

const recipes = fc.record({
  rows: fc.constantFrom(12, 60, 230, 700),
  rate: fc.constantFrom(100, 200, 500, 1000),
  time: fc.constantFrom(...TIMES),
  statesRate: fc.boolean(),
  texts: fc.subarray(TEXTS, { maxLength: 3 }),
  numbers: fc.subarray(NUMBERS, { maxLength: 3 }),
  /** Sorting by these puts each column in its place. With none, they stand in the usual order. */
  places: fc.option(fc.array(fc.nat(99), { minLength: 11, maxLength: 11 }), { freq: 4 }),
  forceName: fc.constantFrom(...FORCE_NAMES),
  forceUnit: fc.constantFrom("N", "kN", undefined),
  heading: fc.constantFrom("% [%]", "% (%)", "%[%]", "a row of units"),
  title: fc.constantFrom([], [], ["Slot 3 of 5, dry", ""], ["# logged 2026-03-05"], ["Operator:\tA", "Depth:\t2"]),
  delimiter: fc.constantFrom(",", ", ", ";", "\t", "|", " ", "   "),
  mark: fc.constantFrom(".", ","),
  quoting: fc.constantFrom("needed", "text", "all"),
  style: fc.constantFrom(...Object.keys(STYLES)),
  decimals: fc.constantFrom(2, 3, 6),
  gap: fc.constantFrom("none", "none", "at the start", "in the middle", "in one force"),
  gapMark: fc.constantFrom("", "NaN", "nan", "NA", "#N/A"),
  lineStop: fc.constantFrom("\n", "\r\n", "delimiter"),
});

function tableOf(recipe: typeof recipes extends fc.Arbitrary<infer Recipe> ? Recipe : never): LabTable {
  const { rows, rate, time, places, delimiter, mark, quoting, gap, forceUnit } = recipe;
  const spaced = delimiter.trim() === "" && delimiter !== "\t";
  const [gain, decimals] = forceUnit === "kN" ? [1000, recipe.decimals + 3] : [1, recipe.decimals];
  const times = time.at(rate);
  const isLost = (row: number, axis: number) =>
    gap === "at the start"
      ? row < rows * 0.6 && times.length > 0
      : gap !== "none" && Math.abs(row - rows / 2) < 2 && (gap === "in the middle" || axis === 1);
  const forces = [..."xyz"].map((letter, axis) => ({
    name: recipe.forceName(letter),
    unit: forceUnit,
    decimals,
    cell(row: number) {
      const newtons = [60, -200, 45][axis] + 90 * Math.sin(row / 5 + axis) + noise(3 * row + axis);
      return isLost(row, axis) ? NaN : Number((newtons / gain).toFixed(decimals));
    },
  }));
  const extras = [...recipe.texts, ...recipe.numbers];
  const columns: Column[] = [...times, ...forces, ...extras]
    .map((column, i) => ({ column, place: places?.[i] ?? 0 }))
    .sort((one, other) => one.place - other.place)
    .map(({ column }) => column);

  const quoted = (cell: string, isText: boolean) => {
    const needed = cell.includes(delimiter[0]) || cell.includes('"') || (spaced && cell === "");
    return needed || quoting === "all" || (quoting === "text" && isText) ? `"${cell.replaceAll('"', '""')}"` : cell;
  };
  const written = ({ cell, decimals = 2 }: Column, row: number) => {
    const value = cell(row);
    if (typeof value === "string") return quoted(value, true);
    return quoted(
      Number.isNaN(value) ? recipe.gapMark : STYLES[recipe.style](value, decimals).replace(".", mark),
      false,
    );
  };
  const inRow = recipe.heading === "a row of units";
  const header = [
    columns.map(({ name, unit }) => (unit && !inRow ? recipe.heading.replace("%", name).replace("%", unit) : name)),
    ...(inRow && columns.some(({ unit }) => unit) ? [columns.map(({ unit = "" }) => unit)] : []),
  ];
  const all = [...new Array(rows).keys()];
  const stated = recipe.statesRate || (time.coarse && times.length > 0);
  const lines = [
    ...recipe.title.map((line) => line.replace("\t", delimiter)),
    ...(stated ? [`Sample rate: ${rate} Hz`] : []),
    ...[
      ...header.map((cells) => cells.map((cell) => quoted(cell, true))),
      ...all.map((row) => columns.map((column) => written(column, row))),
    ].map((cells) => cells.join(delimiter) + (recipe.lineStop === "delimiter" ? delimiter : "")),
  ];
  const meanOf = ({ cell, decimals = 2 }: Column) => {
    const values = all.map(cell).flatMap((value) => (Number.isFinite(value) ? +Number(value).toFixed(decimals) : []));
    return values.length > 0 ? values.reduce((sum, value) => sum + value) / values.length : null;
  };
  return {
    text: [...lines, ""].join(recipe.lineStop === "\r\n" ? "\r\n" : "\n"),
    sheet: [
      ...recipe.title.map((line) => line.split("\t")),
      ...(stated ? [["Sample rate:", rate, "Hz"]] : []),
      ...header,
      ...all.map((row) =>
        columns.map(({ cell, decimals = 2 }) => {
          const value = cell(row);
          return typeof value === "string"
            ? value
            : Number.isNaN(value)
              ? recipe.gapMark || null
              : +value.toFixed(decimals);
        }),
      ),
    ],
    roles: columns.map((column) => "xyz"[forces.findIndex((force) => force === column)] ?? "-"),
    options: time.coarse && !stated ? { rate } : {},
    rate,
    forces: forces.map(({ cell }) => all.map((row) => cell(row) * gain)),
    others: Object.fromEntries(extras.map((column) => [column.name, meanOf(column)])),
  };
}

/** The same tables on every run. */
export const labTables = (count: number, seed = 1): LabTable[] =>
  fc.sample(recipes, { numRuns: count, seed, unbiased: true }).map(tableOf);

/** Whether a reading has every force of the table, to the last digit, and its rate. */
export function isExact(
  { rate, forces }: Contents,
  signal: { rate: number; forces: (Float64Array | null)[] },
): boolean {
  const same = (values: number[] | null, axis: number) =>
    values === null
      ? signal.forces[axis] === null
      : signal.forces[axis]?.length === values.length &&
        values.every((value, i) => Object.is(value + 0, signal.forces[axis]![i] + 0));
  return Math.abs(signal.rate / rate - 1) < 1e-9 && forces.every(same);
}
