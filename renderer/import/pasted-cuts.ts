import Papa from "papaparse";
import { InputError } from "../../calibration/input-error.js";
import type { FactorChange } from "../../calibration/model/factors.js";
import { listed } from "../../calibration/verdict.js";
import { type FactorHeading, factorHeaded, parseLevel } from "../../app/presentation/factor-text.js";
import { groupBy } from "../../calibration/group-by.js";
import type { NotedCut } from "../../calibration/model/noted-cut.js";
import { counted, parseDecimal, parseLength } from "../../app/presentation/numbers.js";

/** The columns of the conditions table, in order. */
export const CUT_COLUMNS = [
  { key: "rpm", header: "Speed", unit: "rpm", names: /^(n|s|rpm|(spindle )?speed)$/ },
  { key: "feed", header: "Feed", unit: "mm/tooth", names: /^(f_?[zt]|feed( per tooth)?|chip ?load)$/ },
  { key: "depth", header: "Depth", unit: "mm", names: /^(a_?p|(axial )?depth( of cut)?)$/ },
  { key: "width", header: "Width", unit: "mm", names: /^(a_?e|(radial )?width( of cut)?|radial depth)$/ },
  { key: "direction", header: "Direction", unit: undefined, names: /^direction$/ },
  { key: "tableFeed", header: "Table feed", unit: "mm/min", names: /^(v_?f|f|table feed|feed ?rate)$/ },
  { key: "offset", header: "Offset", unit: "mm", names: /^((radial|lateral|cutter) )?offset$/ },
  { key: "stepover", header: "Stepover", unit: "mm", names: /^step[ -]?over$/ },
  { key: "lead", header: "Lead", unit: "°", names: /^lead$/ },
  { key: "tilt", header: "Tilt", unit: "°", names: /^tilt( angle)?$/ },
] as const;
export type CutKey = (typeof CUT_COLUMNS)[number]["key"];

/** The offset is shown only while a run has one, and so are the stepover, the lead and the tilt together. */
export function shownCutColumns({ withOffset, withLean }: Omit<PastePlace, "row">): (typeof CUT_COLUMNS)[number][] {
  return CUT_COLUMNS.filter(({ key }) => (key === "offset" ? withOffset : withLean || !OF_LEAN.includes(key)));
}
export const OF_LEAN: CutKey[] = ["stepover", "lead", "tilt"];

interface PastedColumn {
  key: CutKey | "name" | undefined;
  lengthUnit: string;
  factor?: FactorHeading;
}

function columnNamed(heading: string, shownUnit: string): PastedColumn {
  const [, name, unit = ""] = /^(.*?)\s*(?:[[(](.*)[\])])?$/s.exec(heading.toLowerCase()) ?? [];
  const lengthUnit = /^(mm|[uµμ]m|in)\b/.exec(unit.replace("inch", "in"))?.[1] ?? shownUnit;
  if (/^(run|name|file( ?name)?)$/.test(name)) return { key: "name", lengthUnit };
  // A cutting speed is not the spindle's.
  const key = /^(m|ft) ?\/ ?min$|^sfm$/.test(unit) ? undefined : CUT_COLUMNS.find(({ names }) => names.test(name))?.key;
  if (key !== "feed" && key !== "tableFeed") return { key, lengthUnit };
  if (unit.includes("rev"))
    throw new InputError(`"${heading}" is per revolution. Paste the feed per tooth or per minute.`);
  return { key: unit.includes("min") ? "tableFeed" : /\/ ?[tz]/.test(unit) ? "feed" : key, lengthUnit };
}

function valueOf(cell: string, { key, lengthUnit }: PastedColumn, row: number): NotedCut[CutKey] {
  if (/^(slot|-|–|)$/i.test(cell) || (key === "direction" && /^(offset|face)/i.test(cell))) return undefined;
  if (key === "direction" && /^(up|conv|down|climb)/i.test(cell)) return /^(up|conv)/i.test(cell) ? "up" : "down";
  if (key === "lead" || key === "tilt") {
    const angle = parseDecimal(cell.replace(/\s*(°|deg)$/, ""));
    if (Math.abs(angle) <= 80) return angle;
    throw new InputError(`"${cell}" in its row ${row + 1} is not an angle from −80° to 80°.`);
  }
  // No speed is given to a thousandth, so in "6,000" and "6.000" the mark groups thousands.
  const grouped = /^[1-9]\d{0,2}[.,]\d{3}$/.test(cell);
  const value = key === "rpm" ? parseDecimal(grouped ? cell.replace(/\D/, "") : cell) : parseLength(cell, lengthUnit);
  if (key === "offset" && Number.isFinite(value)) return value;
  if (key !== "direction" && value > 0 && !(grouped && key === "tableFeed")) return value;
  const wanted =
    key === "direction" ? "up or down" : key === "offset" ? "a length" : "a number above 0 with no thousands separator";
  throw new InputError(`"${cell}" in its row ${row + 1} is not ${wanted}.`);
}

/** A run as a pasted table may name it: by its name, or by its file with or without folder and extension. */
export type NamedRun = string | { name: string; origin?: string };

/** The places of the runs that a cell names. A file may have given several. */
function runsNamed(runs: NamedRun[]): (cell: string) => number[] {
  const file = (text: string): string => text.toLowerCase().replace(/^.*[\\/]/, "");
  const stem = (text: string): string => file(text).replace(/\.[a-z]\w*$/, "");
  const named = runs.map((run, place) => ({ place, origin: "", ...(typeof run === "string" ? { name: run } : run) }));
  const byName = groupBy(named, ({ name }) => name);
  const byFile = groupBy(named, ({ origin }) => stem(origin));
  const byLooseName = groupBy(named, ({ name }) => name.toLowerCase());
  return (cell) => {
    const found = byName.get(cell) ?? byFile.get(stem(cell)) ?? byLooseName.get(stem(cell));
    return cell === "" ? [] : (found ?? []).map(({ place }) => place);
  };
}

/** A spreadsheet copies with tabs. The text of a CSV file will do too, if it has headings that are known. */
function gridOf(text: string): string[][] {
  const isHeaded = (mark: string): boolean =>
    text
      .split("\n", 1)[0]
      .split(mark)
      .some((cell, i, all) => all.length > 1 && columnNamed(cell.trim(), "mm").key);
  const delimiter = text.includes("\t") ? "\t" : ([";", ","].find(isHeaded) ?? "\t");
  const { data } = Papa.parse<string[]>(text.replace(/(\r?\n)+$/, ""), { delimiter });
  return (data.length > 0 ? data : [[""]]).map((cells) => cells.map((cell) => cell.trim()));
}

export interface PastePlace {
  row: number;
  /** Among the cut's columns and then the factors'. Without one, the table needs headings. */
  column?: number;
  withOffset?: boolean;
  withLean?: boolean;
  /** The factors that the table shows. */
  factors?: string[];
  /** Those and the project's others, whose spelling a heading takes. */
  known?: string[];
}

export interface Pasted {
  cuts: NotedCut[];
  factors: FactorChange[];
  /** What was left out, if anything. */
  remark: string;
}

function columnsOf(grid: string[][], at: PastePlace, lengthUnit: string): { columns: PastedColumn[]; headed: boolean } {
  const { factors = [], known = factors, column } = at;
  const cut = shownCutColumns(at).map(({ key }) => ({ key, lengthUnit }));
  const shown: PastedColumn[] = [...cut, ...factors.map((name) => ({ key: undefined, lengthUnit, factor: { name } }))];
  const isFactor = (cell: string): boolean =>
    /^.{1,60}$/.test(cell) && factors.includes(factorHeaded(cell, factors).name);
  const isWord = (cell: string): boolean =>
    /^\p{L}/u.test(cell) && !/^(slot|up|conv|down|climb|offset|face)/i.test(cell);
  // Among factors, any word may be a value, and "n" may be no.
  const headed =
    column === undefined ||
    grid[0].some(
      (cell) => isFactor(cell) || ((column < cut.length || cell.length > 1) && columnNamed(cell, "mm").key),
    ) ||
    (column < cut.length && grid.length > 1 && isWord(grid[0][0]) && grid[0].every((cell) => !/^[\d.]/.test(cell)));
  if (!headed) return { columns: shown.slice(column), headed };
  const columns = grid[0].map((heading): PastedColumn => {
    const named = columnNamed(heading, lengthUnit);
    return named.key || heading === "" ? named : { ...named, factor: factorHeaded(heading, known) };
  });
  const meanings = columns.map(({ factor }) => factor?.name);
  const twice = meanings.find((name, i) => name !== undefined && meanings.indexOf(name) < i);
  if (twice) throw new InputError(`Two of its columns are headed ${twice}.`);
  return { columns, headed };
}

/** The column that is headed as the runs' names, or else one of text that names the most of them. */
function nameColumnOf(columns: PastedColumn[], rows: string[][], find: (cell: string) => number[]): number {
  const counts = columns.map(({ key }, j) => {
    const cells = rows.map((row) => row[j] ?? "").filter((cell) => key === "name" || (!key && /\p{L}/u.test(cell)));
    return new Set(cells.filter((cell) => find(cell).length > 0)).size;
  });
  const best = counts.indexOf(Math.max(...counts));
  const headed = columns.findIndex(({ key }) => key === "name");
  return counts[best] > (headed < 0 ? rows.length / 2 : 0) ? best : headed;
}

function read(text: string, runs: NamedRun[], at: PastePlace, shownUnit: string): Pasted {
  const grid = gridOf(text);
  const { columns, headed } = columnsOf(grid, at, shownUnit);
  const rows = grid.slice(headed ? 1 : 0);
  const find = runsNamed(runs);
  const nameColumn = headed ? nameColumnOf(columns, rows, find) : -1;
  if (nameColumn < 0 && at.column === undefined && rows.length !== runs.length)
    throw new InputError("The table needs a row of headings, and a column that names each run or its file.");
  if (grid[0].length > columns.length || (nameColumn < 0 && at.row + rows.length > runs.length))
    throw new InputError(`${rows.length} rows of ${grid[0].length} cells do not fit the table from there.`);

  const pasted = { cuts: runs.map((): NotedCut => ({})), factors: runs.map((): FactorChange => ({})) };
  const [rowOfRun, strays] = [new Map<number, number>(), new Array<string>()];
  rows.forEach((cells, i) => {
    const places = nameColumn < 0 ? [at.row + i] : find(cells[nameColumn] ?? "");
    if (places.length === 0 && cells[nameColumn]) strays.push(`"${cells[nameColumn]}"`);
    for (const place of places) {
      const earlier = rowOfRun.get(place);
      if (earlier !== undefined)
        throw new InputError(
          `Its rows ${earlier + 1} and ${i + 1} both name "${cells[nameColumn]}". Give the runs' own names.`,
        );
      rowOfRun.set(place, i);
      cells.forEach((cell, j) => {
        const column = j === nameColumn ? undefined : columns.at(j);
        if (column?.factor) pasted.factors[place][column.factor.name] = parseLevel(cell, column.factor, shownUnit);
        else if (column?.key && column.key !== "name")
          Object.assign(pasted.cuts[place], { [column.key]: valueOf(cell, column, i) });
      });
    }
  });
  if (rowOfRun.size === 0) throw new InputError("None of its rows names one of these runs.");
  const remarks = [
    strays.length > 0 && `Left out, since no run here has the name: ${listed(strays)}.`,
    nameColumn >= 0 &&
      rowOfRun.size < runs.length &&
      `The table has no row for ${counted(runs.length - rowOfRun.size, "run")}.`,
  ];
  return { ...pasted, remark: remarks.filter(Boolean).join(" ") };
}

/**
 * The change that cells copied from a spreadsheet make to each run. They fill the table from the cell `at`; with a
 * row of headings the columns go by those, and with a column of names the rows do too. A heading that is no part of
 * the cut names a factor.
 */
export function pastedConditions(text: string, runs: NamedRun[], at: PastePlace, shownUnit: string): Pasted {
  try {
    return read(text, runs, at, shownUnit);
  } catch (error) {
    throw error instanceof InputError ? new Error(`Nothing was pasted. ${error.message}`) : error;
  }
}

/** Whether copied text is more than one cell. */
export const isTable = (text: string): boolean => /[\t\n]/.test(text.trim());

/** Whether a factor of this name would be taken for a part of the cut. */
export const isOfCut = (name: string): boolean =>
  CUT_COLUMNS.some(({ names }) => names.test(name.trim().toLowerCase()));
