// What comes before a stream's first sample, and may look like one.
import { parseNumber } from "./cells.js";
import { type Field, withoutPrefix } from "./fields.js";

const START_UP =
  /^\W*(tar(e|ing|a)|zero(ing)?|offsets?|bias|baseline|cal(ib\p{L}*)?|gains?|scales?|init\p{L}*|boot\p{L}*|setup|warm\p{L}*|self.?test|config\p{L}*)(?!\p{L})/iu;

/** A line such as `tare: -81000,-42000,-63000`, whose first word says that its numbers are no forces. */
export function isStartUp(line: string): boolean {
  return START_UP.test(withoutPrefix(line));
}

const numberIn = ({ text }: Field): number => parseNumber(text, ".") ?? parseNumber(text, ",") ?? NaN;

/**
 * A port opens at any moment, so its first line may have lost its beginning and still have every field. What is left of
 * the first number is then shorter than in the lines that follow, and far from their values.
 */
export function seemsCut(firstFields: Field[]): boolean {
  const [first, ...rest] = firstFields.slice(0, 12);
  if (rest.length < 2 || first.label !== "" || rest.some(({ text }) => text.length <= first.text.length)) return false;
  return /^(?:[.,]|0\d)/.test(first.text) || isFar(first, rest);
}

/** Beyond the others by more than twice their spread. */
function isFar(field: Field, others: Field[]): boolean {
  const values = others.map(numberIn).filter(Number.isFinite);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return numberIn(field) < low - 2 * (high - low) || numberIn(field) > high + 2 * (high - low);
}

/**
 * How many of these rows, from the first on, are settings: they have whole numbers where the samples have fractions.
 * That may be chance, unless the samples are padded with zeros, or lie far from them.
 */
export function countSettings(rows: Field[][]): number {
  const later = rows.slice(rows.length >> 1);
  // In `1,230` the comma may group thousands.
  const hasFraction = (field?: Field): field is Field => /\.|^[^,]*,(?!\d{3}$)/.test(field?.text ?? "");
  const isSettings = (fields: Field[], row: number): boolean =>
    fields.filter((field, column) => {
      if (!/^[+-]?[1-9]\d*$/.test(field.text)) return false;
      const below = later.map((other) => other[column]).filter((other) => other?.text);
      const fractions = below.filter(hasFraction);
      if (below.length < 5 || fractions.length * 4 <= below.length * 3) return false;
      const padded = fractions.length === below.length && fractions.some(({ text }) => /[.,]\d*0$/.test(text));
      return (
        padded ||
        isFar(
          field,
          rows
            .slice(row)
            .map((other) => other[column])
            .filter(hasFraction),
        )
      );
    }).length >= 2;
  return Math.max(
    0,
    rows.slice(0, rows.length >> 1).findIndex((fields, row) => !isSettings(fields, row)),
  );
}
