import type { TableRows } from "../../../calibration/read-options.js";
import { type Warning, warning } from "../../../calibration/warnings.js";
import { isNumber } from "../../../native-bridge/samples/cells.js";
import { isValue } from "../../../native-bridge/samples/fields.js";
import { forcePer } from "../../../native-bridge/samples/forces.js";
import { isForce, nameAndUnit, roleFromName } from "../../../native-bridge/samples/headings.js";
import { isStartUp } from "../../../native-bridge/samples/start-up.js";
import { isCounts, isKnownUnit, isUsualUnit, voltsPer } from "../../../native-bridge/samples/units.js";
import { type Stated, statedIn } from "./stated.js";
import type { FileTable } from "./table-reader.js";

export type Header = Pick<FileTable, "columns"> & Stated & Pick<TableRows, "namesRow" | "unitsRow">;

const BRACKETED = /^[[({](.*)[\])}]$/;
const FORCE_NAME = /^(f|force)[_ ]?[xyz](?![a-z])/i;
/** The first cell of a row of units may name the row. */
export const UNITS_LABEL = /^(f?[xyz][ _]?)?(units?|einheit(en)?|unités?|unidad(es)?|単位|单位)([\W_]|\d*$)/i;

/** A line such as `Cycles:,1` or `rate = 1000`, which describes the file and not a column. */
export function isSetting(cells: string[]): boolean {
  return /[:=]$/.test(cells[0] ?? "") || (cells.length === 1 && /[:=]\s*\S/.test(cells[0]) && !isValue(cells[0]));
}

export function namesAColumn(cells: string[]): boolean {
  return !isSetting(cells) && !mostly(cells, isUnit) && cells.some((cell) => roleFromName(nameAndUnit(cell)));
}

const unbracketed = (cell: string): string => cell.replace(BRACKETED, "$1").trim();
const isUnit = (cell: string): boolean => BRACKETED.test(cell) || isUsualUnit(cell);
/** A small table of conditions above the names has its units too, but none of these. */
const mayMeasureForce = (cell: string): boolean =>
  [isKnownUnit, forcePer, isCounts].some((test) => test(unbracketed(cell))) ||
  /pC|V\/V|[µμu][εe]/.test(cell) ||
  UNITS_LABEL.test(cell);
const namesForce = (cell: string): boolean =>
  FORCE_NAME.test(nameAndUnit(cell).name) && roleFromName(nameAndUnit(cell)) !== "t";

function mostly(cells: string[], test: (cell: string) => boolean): boolean {
  const filled = cells.filter(Boolean);
  return (
    filled.filter(test).length * 2 >= filled.length && !filled.some((cell) => isForce(roleFromName(nameAndUnit(cell))))
  );
}

/** Among rows of settings, the names differ from column to column, name a time, and stand next to the units. */
function likeliestNames(candidates: string[][], neighbours: (string[] | undefined)[]): string[] | undefined {
  const score = (cells: string[]): number =>
    2 * Number(new Set(cells).size === cells.length) +
    2 * Number(cells.some((cell) => roleFromName(nameAndUnit(cell)))) +
    Number(neighbours.includes(cells)) -
    2 * Number(cells.filter((cell) => /^[+-]?\d/.test(cell)).length * 2 > cells.length);
  const best = Math.max(...candidates.map(score));
  return candidates.findLast((cells) => score(cells) === best);
}

/** The rows of names and of units, either of which may be absent. They may stand in either order, and far apart. */
function findLabels(rows: string[][], width: number, given?: string[]): { names?: string[]; units?: string[] } {
  const isMessage = (cells: string[]): boolean =>
    isStartUp(cells[0] ?? "")
      ? cells.slice(1).some(isNumber) || cells.length === 1
      : /[:=]\s*[-+\d]/.test(cells[0]) && cells.slice(1).some(isNumber);
  const worded = rows.filter((cells) => cells.some((cell) => cell !== "" && !isNumber(cell)) && !isMessage(cells));
  // A list of the channels has a row for each force.
  const single = worded.filter((cells) => cells.filter(namesForce).length === 1);
  const listed =
    new Set(single.map((cells) => cells.find(namesForce))).size > 1 && single.at(-1) !== worded.at(-1) ? single : [];
  const labels = worded.filter((cells) => cells.filter(Boolean).length * 2 > width && !listed.includes(cells));
  const mayHoldUnits = (cells: string[]): boolean =>
    !isSetting(cells) || (UNITS_LABEL.test(cells[0]) && cells.length >= width && width > 2);
  const unitRows = labels.filter(
    (cells) =>
      cells !== given &&
      mayHoldUnits(cells) &&
      (mostly(cells, isUnit) || (UNITS_LABEL.test(cells[0]) && cells.length >= width)),
  );
  const surest =
    unitRows.findLast((cells) => mostly(cells, (cell) => isUsualUnit(unbracketed(cell)))) ?? unitRows.at(-1);
  const plain = labels.filter((cells) => !isSetting(cells) && !unitRows.includes(cells));
  // Below the names there may be a row of units that are mostly not ours.
  if (
    plain.length > 1 &&
    plain[plain.length - 1].some(isKnownUnit) &&
    plain[plain.length - 2].length >= width &&
    !namesAColumn(plain[plain.length - 1].filter((cell) => !isUnit(cell)))
  ) {
    plain.pop();
  }
  const beside = surest ? [-1, 1].map((side) => worded[worded.indexOf(surest) + side]) : [];
  const names =
    given ??
    labels.findLast((cells) => cells.filter(namesForce).length > (isSetting(cells) ? 1 : 0)) ??
    likeliestNames(plain, beside);
  const below = names
    ? worded.slice(worded.indexOf(names) + 1).filter((cells) => !isSetting(cells) || UNITS_LABEL.test(cells[0]))
    : [];
  // Samples between the names and a row of units part two tables, if either is known to have names of its own.
  const [upper, lower] = [surest, names].map((cells) => (cells ? rows.indexOf(cells) : 0)).sort((a, b) => a - b);
  const ofOtherTable =
    (given ?? labels.find((cells) => cells !== names && cells.filter(namesForce).length > 1)) !== undefined &&
    rows.slice(upper, lower).some((cells) => cells.length > 1 && cells.every(isNumber));
  const units =
    below.find(
      (cells) =>
        cells.some((cell) => isUsualUnit(unbracketed(cell))) &&
        !cells.some(isNumber) &&
        cells.length > Math.min(1, width - 1),
    ) ??
    (surest !== names && !ofOtherTable && surest?.some(mayMeasureForce) ? surest : undefined) ??
    below.find((cells) => cells.some(isUnit));
  return { names, units };
}

/** From a line of settings that is about one channel, such as `CH1,Fx,10V,kN` or `Fx unit: kN`. */
function listedUnit(name: string, rows: string[][]): string {
  const isAbout = (cell: string): boolean => cell === name || cell.replace(/[ _]units?\s*[:=].*$/i, "") === name;
  const cells = name ? rows.find((row) => row.slice(0, 2).some(isAbout)) : undefined;
  const words = cells?.map((cell) => unbracketed(cell.replace(/^.*units?\s*[:=]/i, "").trim())) ?? [];
  // After a number it is the unit of a range or a gain.
  return (
    words.findLast((word, i) => word !== name && !isNumber(words[i - 1] ?? "") && (forcePer(word) ?? voltsPer(word))) ??
    ""
  );
}

/**
 * Finds the names, the units and the stated settings in the rows of cells above a table that is `width` columns wide.
 * Titles, settings and empty rows may stand anywhere among them. Names and units are empty where there are none. The
 * rows are counted from 1, in what is `given` and in the answer; 0 stands for none.
 */
export function recogniseHeader(rows: string[][], width: number, given: TableRows = {}): Header {
  const pointed = (row?: number): string[] | undefined => (row === undefined ? undefined : (rows[row - 1] ?? []));
  const others = rows.filter((_, i) => i + 1 !== given.unitsRow);
  const found = findLabels(others, width, pointed(given.namesRow));
  const [names, units] = [found.names, pointed(given.unitsRow) ?? found.units];
  const columns = Array.from({ length: width }, (_, i) => {
    const { name, unit } = nameAndUnit(names?.[i] ?? "");
    const inRow = unbracketed(units?.[i] ?? "");
    const noUnit = inRow === "-" || UNITS_LABEL.test(inRow) || (i === 0 && unit !== "" && !isUsualUnit(inRow));
    return { name, unit: (noUnit ? "" : inRow) || unit };
  });
  const settings = rows.filter((cells) => cells !== names && cells !== units);
  if (given.unitsRow === undefined) for (const column of columns) column.unit ||= listedUnit(column.name, settings);
  const [namesRow, unitsRow] = [names, units].map((cells) => (cells ? rows.indexOf(cells) + 1 : 0));
  return { columns, ...statedIn(settings), namesRow, unitsRow };
}

/** A short word that stands right below the name of every force, where there is no row of units that we know. */
export function strangeUnit(rows: string[][], { columns, namesRow = 0, unitsRow }: Header): Warning | undefined {
  const forces = columns.flatMap((column, i) => (isForce(roleFromName(column)) && column.unit === "" ? i : []));
  const words = new Set(forces.map((i) => rows[namesRow]?.[i] ?? ""));
  const [word = ""] = words;
  if (unitsRow || words.size !== 1 || !/^[^\d\s]{1,10}$/.test(word) || !/\p{L}/u.test(word)) return undefined;
  return warning("force-unit", `Below the forces' names stands "${word}", which is no known unit and was passed over.`);
}
