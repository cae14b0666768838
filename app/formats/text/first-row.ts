// Where the header of a text ends and its samples begin.
import { isMissing, isNumber } from "../../../native-bridge/samples/cells.js";
import { isValue } from "../../../native-bridge/samples/fields.js";
import type { FieldKind } from "../../../native-bridge/samples/line-rules.js";
import { isStartUp } from "../../../native-bridge/samples/start-up.js";
import { isSetting, namesAColumn } from "../table/header.js";

/** The index of the first row of samples, or -1. */
export function findFirstRow(rows: string[][], kinds: FieldKind[]): number {
  const numeric = kinds.flatMap((kind, i) => (kind === "text" ? [] : [i]));
  const names = rows.findIndex((cells) => !cells.some(isValue) && namesAColumn(cells));
  const holdsSamples = (cells: string[]): boolean => {
    const lead = cells[numeric[0]] ?? "";
    const filled = numeric.filter((i) => i < cells.length && (isValue(cells[i]) || isMissing(cells[i])));
    const mostlyFilled = filled.length * 2 > numeric.length;
    return (
      mostlyFilled &&
      (isValue(lead) || isMissing(lead)) &&
      cells.some(isValue) &&
      !isSetting(cells) &&
      (names >= 0 || !isStartUp(cells[0]))
    );
  };
  const first = rows.findIndex(holdsSamples);
  // A small table of conditions may stand above the names.
  const belowNames = rows.findIndex((cells, i) => i > names && holdsSamples(cells));
  if (names < 0 || belowNames < 0 || rows.slice(0, names).filter(holdsSamples).length > 5) return first;
  // The first samples may be lost ones, with little in their rows.
  const onlyValues = (cells: string[]): boolean => cells.every((cell) => isValue(cell) || /^(nan|ovf)?$/i.test(cell));
  let start = belowNames;
  while (start - 1 > names && onlyValues(rows[start - 1])) start--;
  while (rows[start].length === 0) start++;
  return start;
}

/**
 * How many of these rows, from the first on, are start-up lines or settings: they have more or fewer numbers than the
 * rest. A row that only has empty cells is a sample, unless its whole numbers stand where the others have fractions.
 */
export function countStrangers(rows: string[][], fields: number[], width: number, required: number): number {
  const rest = rows.slice(rows.length >> 1).filter((cells) => cells.length >= required);
  const fractional = (column: number): boolean =>
    rest.filter((cells) => /[.,]/.test(cells[column])).length * 4 > rest.length * 3;
  const isSettings = (cells: string[]): boolean =>
    rest.length >= 5 &&
    cells[0] !== "0" &&
    rest.every((other) => other.length > cells.length) &&
    cells.every((cell) => /^\d*$/.test(cell)) &&
    cells.filter((cell, column) => Number(cell) > 0 && fractional(column)).length >= 2;
  const first = rows.findIndex(
    (cells, i) =>
      cells.length > 0 &&
      fields[i] >= required &&
      !cells.slice(width).some(isNumber) &&
      !isSettings(cells) &&
      (cells.some(isValue) || cells.every(isMissing)),
  );
  return rows.slice(0, Math.max(first, 0)).some((cells) => cells.some(isValue)) ? first : 0;
}
