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
  if (/^(?:[.,]|0\d)/.test(first.text)) return true;
  const values = rest.map(numberIn);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const value = numberIn(first);
  return value < low - 2 * (high - low) || value > high + 2 * (high - low);
}
