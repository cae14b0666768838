// What comes before a stream's first sample, and may look like one.
import { isNumber, numberIn as numberInCell } from "./cells.js";
import { type Field, withoutPrefix } from "./fields.js";

const START_UP =
  /^\W*(tar(e|ing|a)|zero(ing)?|offsets?|bias|baseline|cal(ib\p{L}*)?|gains?|scales?|init\p{L}*|boot\p{L}*|setup|warm\p{L}*|self.?test|config\p{L}*)(?!\p{L})/iu;

/** A line such as `tare: -81000,-42000,-63000`, whose first word says that its numbers are no forces. */
export function isStartUp(line: string): boolean {
  return START_UP.test(withoutPrefix(line));
}

const numberIn = ({ text }: Field): number => numberInCell(text);

/**
 * A port opens at any moment, so its first line may have lost its beginning and still have every field. What is left of
 * the first number is then shorter than in the lines that follow, and far from their values.
 */
export function seemsCut(firstFields: Field[]): boolean {
  const [first, ...rest] = firstFields.slice(0, 12);
  if (rest.length < 2 || first.label !== "" || rest.some(({ text }) => text.length <= first.text.length)) return false;
  return /^(?:[.,]|0\d)/.test(first.text) || isFar(first, rest);
}

/** Beyond the others by more than so many `times` their spread. */
function isFar(field: Field, others: Field[], times = 2): boolean {
  const values = others.map(numberIn).filter(Number.isFinite);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return numberIn(field) < low - times * (high - low) || numberIn(field) > high + times * (high - low);
}

/** In `1,230` the comma may group thousands. */
const hasFraction = ({ text }: Field): boolean => /\.|^[^,]*,(?!\d{3}$)/.test(text);

/** A whole number above fractions may be chance, unless they are padded with zeros, or lie far from it. */
function standsOut(field: Field, below: Field[]): boolean {
  const fractions = below.filter(hasFraction);
  if (hasFraction(field) || fractions.length * 4 <= below.length * 3)
    return below.some(({ text }) => text !== below[0].text) && isFar(field, below, 10);
  const padded =
    below.slice(below.length >> 1).every(hasFraction) && fractions.some(({ text }) => /[.,]\d*0$/.test(text));
  return padded || isFar(field, fractions);
}

/** How many of these rows, from the first on, are settings: their numbers stand out, and no time leads on from them. */
export function countSettings(rows: Field[][]): number {
  const leadsOn = (row: number, column: number): boolean => {
    const [first, second, third] = [0, 1, 2].map((i) => numberInCell(rows[row + i]?.[column]?.text));
    return second > first && Math.abs(third - 2 * second + first) < (second - first) / 1000;
  };
  const isSettings = (fields: Field[], row: number): boolean => {
    if (fields.some((_, column) => leadsOn(row, column))) return false;
    const judged = fields.flatMap((field, i) => {
      const below = rows.slice(row + 1).flatMap((other) => (isNumber(other[i]?.text ?? "") ? other[i] : []));
      return Math.abs(numberIn(field)) > 0 && below.length >= 8 ? standsOut(field, below) : [];
    });
    return judged.filter(Boolean).length >= (judged.length === 1 && fields.length > 2 ? 1 : 2);
  };
  return Math.max(
    0,
    rows.findIndex((fields, row) => !isSettings(fields, row)),
  );
}
