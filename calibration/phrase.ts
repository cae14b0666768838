// Words with their quantities kept as values, so that a screen can show them in other units without reading English.
import { significant } from "./numbers.js";

/** In mm, N and s, or another metric unit. */
export interface Quantity {
  value: number;
  unit: string;
  /** Significant ones. */
  digits: number;
}

export type Phrase = (string | Quantity)[];

/** A number in a message. */
export function rounded(value: number, digits = 3): string {
  return String(significant(value, digits)).replace("-", "−");
}

export function quantity(value: number, unit: string, digits = 3): Quantity {
  return { value, unit, digits };
}

/** A template's tag, as in say`A width of ${quantity(3, "mm")} fits.` */
export function say(words: TemplateStringsArray, ...values: (string | number | Quantity | Phrase)[]): Phrase {
  const phrase: Phrase = [];
  for (const part of words.flatMap((text, i) => [text, values[i] ?? ""].flat())) {
    if (typeof part === "object") phrase.push(part);
    else if (typeof phrase.at(-1) === "string") phrase.push(`${phrase.pop() as string}${part}`);
    else if (part !== "") phrase.push(String(part));
  }
  // A sentence that was left empty leaves no space behind.
  return typeof phrase.at(-1) === "string" ? phrase.with(-1, (phrase.at(-1) as string).trimEnd()) : phrase;
}

const inMetric = ({ value, unit, digits }: Quantity): string => `${rounded(value, digits)} ${unit}`;

export function textOf(phrase: string | Phrase, show: (quantity: Quantity) => string = inMetric): string {
  return typeof phrase === "string"
    ? phrase
    : phrase.map((part) => (typeof part === "string" ? part : show(part))).join("");
}

export const hasQuantity = (phrase?: string | Phrase): phrase is Phrase =>
  Array.isArray(phrase) && phrase.some((part) => typeof part === "object");
