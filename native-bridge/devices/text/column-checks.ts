// What a stream's labels, and the header that its device prints at the start, say about the user's columns.
import { type Warning, warning } from "../../../calibration/warnings.js";
import { headingOf } from "../../samples/fields.js";
import type { GuessedLayout } from "../../samples/guess-layout.js";
import { mayBeCounter, nameAndUnit, roleFromName } from "../../samples/headings.js";
import { isUsualUnit } from "../../samples/units.js";
import type { TextColumn } from "./settings.js";

export const DELIMITERS = { comma: ",", semicolon: ";", tab: "\t", space: " " } as const;

export function columnByLabel(label: string): TextColumn | undefined {
  const heading = headingOf({ label, unit: "" });
  return (roleFromName(heading) as TextColumn | undefined) ?? (mayBeCounter(heading) ? "n" : undefined);
}

/** The unit of each field, if the headings give any. */
export function unitsIn(headings: string[][]): string[] | undefined {
  const unitIn = (cell: string): string => (isUsualUnit(cell) ? cell : nameAndUnit(cell).unit);
  return headings.map((cells) => cells.map(unitIn)).findLast((units) => units.some(isUsualUnit));
}

export function checkColumns(
  columns: TextColumn[],
  { shape, rows, headings }: GuessedLayout,
  warn: (warning: Warning) => void,
): void {
  const [{ fields }] = rows;
  if (fields.length > columns.length) {
    const split =
      shape.separator === "," && rows.every((line) => line.fields.some(({ text }) => /^\d{3}(\.|$)/.test(text)));
    const comma = split ? " If a comma groups thousands, the numbers have been cut in pieces." : "";
    warn(
      warning(
        "extra-columns",
        `The lines have ${fields.length} fields; only the first ${columns.length} are read.${comma}`,
      ),
    );
  }
  for (const labels of [fields.map(({ label }) => label), ...headings]) {
    const contradicts = (label: string, i: number): boolean =>
      !isUsualUnit(label) &&
      !["in", "-"].includes(columns[i] ?? "-") &&
      (columnByLabel(label) ?? columns[i]) !== columns[i];
    const odd = labels.findIndex(contradicts);
    if (odd >= 0)
      warn(warning("label-mismatch", `Field ${odd + 1} is labelled “${labels[odd]}”, but is read as ${columns[odd]}.`));
  }
}
