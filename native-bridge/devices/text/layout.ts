import { headingOf, isValue, type ShapedLine, shapeKey, shapesOf } from "../../samples/fields.js";
import { isNumber } from "../../samples/cells.js";
import { roleFromName, mayBeCounter } from "../../samples/headings.js";
import type { TextColumn, TextSettings } from "./settings.js";

export const DELIMITERS = { comma: ",", semicolon: ";", tab: "\t", space: " " } as const;
export type Delimiter = keyof typeof DELIMITERS;

export interface FittingLine extends ShapedLine {
  /** Equal for lines of equal layout. */
  key: string;
}

export function columnByLabel(label: string): TextColumn | undefined {
  const heading = headingOf({ label, unit: "" });
  return (roleFromName(heading) as TextColumn | undefined) ?? (mayBeCounter(heading) ? "n" : undefined);
}

/** The plainest way to take a line apart that gives a number for each of the columns, if there is one. */
export function fitColumns(line: string, { columns, delimiter, endMarker }: TextSettings): FittingLine | undefined {
  const skipped = (field: number): boolean => (columns[field] ?? "-") === "-";
  const given = { separator: delimiter === "auto" ? undefined : DELIMITERS[delimiter], close: endMarker };
  for (const shaped of shapesOf(line, given)) {
    const { fields } = shaped;
    const fits = fields.every(({ text }, i) => skipped(i) || (columns[i] === "t" ? isValue(text) : isNumber(text)));
    if (fits && fields.length >= columns.length) return { ...shaped, key: shapeKey(shaped, skipped) };
  }
  return undefined;
}
