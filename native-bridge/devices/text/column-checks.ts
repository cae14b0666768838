// What a stream's labels, and the header that its device prints at the start, say about the user's columns.
import { type Warning, warning } from "../../../calibration/warnings.js";
import { splitCells } from "../../samples/cells.js";
import { isValue, type LineShape, withoutPrefix } from "../../samples/fields.js";
import { nameAndUnit } from "../../samples/headings.js";
import { isUsualUnit } from "../../samples/units.js";
import { columnByLabel, type FittingLine } from "./layout.js";
import type { TextColumn } from "./settings.js";

/** The cells of those lines that have a word for each field. */
function headerRows(lines: string[], { separator }: LineShape, width: number): string[][] {
  return lines
    .map((line) =>
      withoutPrefix(line)
        .replace(/^[#%/\s]+/, "")
        .replaceAll(/ +(?=[[(])/g, separator === " " ? "" : " "),
    )
    .map((line) => splitCells(line, separator.length === 1 ? separator : ","))
    .filter((cells) => cells.length === width && !cells.some(isValue));
}

/** The unit of each field, if the header gives any. */
export function unitsInHeader(lines: string[], shape: LineShape, width: number): string[] | undefined {
  const unitIn = (cell: string): string => (isUsualUnit(cell) ? cell : nameAndUnit(cell).unit);
  const rows = headerRows(lines, shape, width).map((cells) => cells.map(unitIn));
  return rows.findLast((units) => units.some(isUsualUnit));
}

export function checkColumns(
  columns: TextColumn[],
  alike: FittingLine[],
  header: string[],
  warn: (warning: Warning) => void,
): void {
  const [{ fields, shape }] = alike;
  if (fields.length > columns.length) {
    const split =
      shape.separator === "," && alike.every((line) => line.fields.some(({ text }) => /^\d{3}(\.|$)/.test(text)));
    const comma = split ? " If a comma groups thousands, the numbers have been cut in pieces." : "";
    warn(
      warning(
        "extra-columns",
        `The lines have ${fields.length} fields; only the first ${columns.length} are read.${comma}`,
      ),
    );
  }
  for (const labels of [fields.map(({ label }) => label), ...headerRows(header, shape, fields.length)]) {
    const contradicts = (label: string, i: number): boolean =>
      !["in", "-"].includes(columns[i] ?? "-") && (columnByLabel(label) ?? columns[i]) !== columns[i];
    const odd = labels.findIndex(contradicts);
    if (odd >= 0)
      warn(warning("label-mismatch", `Field ${odd + 1} is labelled “${labels[odd]}”, but is read as ${columns[odd]}.`));
  }
}
