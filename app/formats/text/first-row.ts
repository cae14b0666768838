// Where the header of a text ends and its samples begin.
import { isMissing } from "../../../native-bridge/samples/cells.js";
import { type FieldKind, isValue } from "../../../native-bridge/samples/fields.js";
import { holdsValues } from "../../../native-bridge/samples/line-rules.js";
import { isStartUp } from "../../../native-bridge/samples/start-up.js";
import { isSetting, namesAColumn } from "../table/header.js";

/** The index of the first row of samples, or -1. The rows have their empty cells at the end. */
export function findFirstRow(rows: string[][], kinds: FieldKind[]): number {
  const numeric = kinds.flatMap((kind, i) => (holdsValues(kind) ? [i] : []));
  const names = rows.findIndex((cells) => !cells.some(isValue) && namesAColumn(cells));
  const holdsSamples = (cells: string[]): boolean => {
    const lead = cells[numeric[0]] ?? "";
    const filled = numeric.filter((i) => cells[i] && (isValue(cells[i]) || isMissing(cells[i])));
    return (
      filled.length * 2 > numeric.length &&
      (isValue(lead) || isMissing(lead)) &&
      cells.some(isValue) &&
      !isSetting(cells) &&
      (names >= 0 || !isStartUp(cells[0]))
    );
  };
  // A small table of conditions may stand above the names.
  const belowNames = rows.findIndex((cells, i) => i > names && holdsSamples(cells));
  const above = belowNames < 0 || rows.slice(0, Math.max(names, 0)).filter(holdsSamples).length > 5;
  let start = above ? rows.findIndex(holdsSamples) : belowNames;
  // The first samples may be lost ones, with little in their rows.
  const isLost = (cells: string[]): boolean =>
    (names >= 0 || cells.length >= kinds.length) &&
    numeric.every((i) => i >= cells.length || isValue(cells[i]) || isMissing(cells[i])) &&
    numeric.some((i) => isValue(cells[i] ?? "") || /^(nan|ovf)$/i.test(cells[i])) &&
    !isSetting(cells);
  for (let i = start - 1; i > (above ? -1 : names) && (isLost(rows[i]) || !rows[i].some(Boolean)); i--) {
    if (isLost(rows[i])) start = i;
  }
  return start;
}
