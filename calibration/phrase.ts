// Words with their quantities kept as values, so that a screen can show them in other units without reading English.
import { significant } from "./numbers.js";

/** In mm, N and s, or another metric unit. */
export interface Quantity {
  value: number;
  unit: string;
  /** Significant ones. */
  digits: number;
  /** The number as metric text has it, where that is not `value` to its `digits`. */
  text?: string;
  /** The start of a range is a number alone, and advice may name a unit alone. */
  only?: "number" | "unit";
}

export type Phrase = (string | Quantity)[];
export type Words = string | Phrase;

/** A number in a message. */
export function rounded(value: number, digits = 3): string {
  return String(significant(value, digits)).replace("-", "−");
}

export function quantity(value: number, unit: string, digits = 3, text?: string): Quantity {
  return { value, unit, digits, ...(text !== undefined && { text }) };
}

/** Such as "0.05 to 0.1 mm", or one quantity where both ends look alike. */
export function fromTo(low: Quantity, high: Quantity): Phrase {
  return inMetric(low) === inMetric(high) ? [high] : [{ ...low, only: "number" }, " to ", high];
}

export const unitAlone = (unit: string): Quantity => ({ ...quantity(1, unit), only: "unit" });

export function joined(parts: readonly (Words | Quantity)[], separator: string): Phrase {
  return say`${parts.flatMap((part, i) => [i > 0 ? separator : "", part].flat())}`;
}

/** A template's tag, as in say`A width of ${quantity(3, "mm")} fits.` A line break in it is a space. */
export function say(words: TemplateStringsArray, ...values: (string | number | Quantity | Phrase)[]): Phrase {
  const phrase: Phrase = [];
  for (const part of words.flatMap((text, i) => [text.replace(/\n */g, " "), values[i] ?? ""].flat())) {
    if (typeof part === "object") phrase.push(part);
    else if (typeof phrase.at(-1) === "string") phrase.push(`${phrase.pop() as string}${part}`);
    else if (part !== "") phrase.push(String(part));
  }
  // A sentence that was left empty leaves no space behind.
  return typeof phrase.at(-1) === "string" ? phrase.with(-1, (phrase.at(-1) as string).trimEnd()) : phrase;
}

export function inMetric({ value, unit, digits, text = rounded(value, digits), only }: Quantity): string {
  return { number: text, unit, both: `${text}${unit === "°" || unit === "" ? "" : " "}${unit}` }[only ?? "both"];
}

export function textOf(phrase: string | Phrase, show: (quantity: Quantity) => string = inMetric): string {
  return typeof phrase === "string"
    ? phrase
    : phrase.map((part) => (typeof part === "string" ? part : show(part))).join("");
}

export const hasQuantity = (phrase?: string | Phrase): phrase is Phrase =>
  Array.isArray(phrase) && phrase.some((part) => typeof part === "object");
