import type { TextColumn, TextSettings } from "./settings.js";

export const DELIMITERS = { comma: ",", semicolon: ";", tab: "\t", space: " " } as const;
export type Delimiter = keyof typeof DELIMITERS;

const NUMBER = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?$/;
const LABEL = /^[A-Za-z_]\w*[:=]/;

const NAMED: [RegExp, TextColumn][] = [
  [/^f?_?x$/, "x"],
  [/^f?_?y$/, "y"],
  [/^f?_?z$/, "z"],
  [/^(t|time|timestamp|ms|us|millis|micros)$/, "t"],
  [/^(n|i|seq|count|counter|index|sample)$/, "n"],
  [/^(tach|tacho)$/, "tach"],
];

export interface Field {
  /** With its colon or equals sign; empty if there is none. */
  label: string;
  text: string;
}

/** What every good line of a stream has in common. */
export interface Layout {
  delimiter: Delimiter;
  /** One for each field of a line; null for a field that is skipped, and so may hold anything. */
  labels: (string | null)[];
}

/** Spaces are tried last, and a comma between digits is a decimal comma wherever another delimiter is present. */
export function guessDelimiter(line: string): Delimiter {
  if (line.includes(";")) return "semicolon";
  if (/,[ \t]/.test(line)) return "comma";
  if (line.includes("\t")) return "tab";
  return /[^ ,:=] +[^ ,:=]/.test(line) ? "space" : "comma";
}

export function columnByLabel(label: string): TextColumn | undefined {
  return NAMED.find(([pattern]) => pattern.test(label.slice(0, -1).toLowerCase()))?.[1];
}

/** Takes off the end marker and any delimiter after the last value. */
export function lineBody(line: string, endMarker?: string): string {
  let end = endMarker && line.endsWith(endMarker) ? line.length - endMarker.length : line.length;
  while (end > 0 && ",; \t".includes(line[end - 1])) end--;
  return line.slice(0, end);
}

export function splitFields(body: string, delimiter: Delimiter): Field[] {
  const tight = body.replace(/ +/g, " ").replace(/ ?([:=]) ?/g, "$1");
  return tight.split(delimiter === "space" ? /[ \t]+/ : DELIMITERS[delimiter]).map((field) => {
    const trimmed = field.trim();
    const label = LABEL.exec(trimmed)?.[0] ?? "";
    return { label, text: trimmed.slice(label.length) };
  });
}

/** NaN for anything but a finite decimal number: `nan`, `ovf`, `0x1F` and `3.2END` are all damage. */
export function parseNumber(text: string): number {
  const value = NUMBER.test(text) ? Number(text.replace(",", ".")) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** The layout that this line would have if it were a good one; none if it lacks a number that the columns ask for. */
export function layoutOf(line: string, { columns, delimiter, endMarker }: TextSettings): Layout | undefined {
  const body = lineBody(line, endMarker);
  const used = delimiter === "auto" ? guessDelimiter(body) : delimiter;
  const fields = splitFields(body, used);
  const labels = fields.map(({ label }, i) => ((columns[i] ?? "-") === "-" ? null : label));
  const numeric = fields.every(({ text }, i) => labels[i] === null || !Number.isNaN(parseNumber(text)));
  return numeric && fields.length >= columns.length ? { delimiter: used, labels } : undefined;
}

/** Fills `row`, and says whether the fields are those of a good line. */
export function readFields(fields: Field[], { labels }: Layout, row: Float64Array): boolean {
  return (
    fields.length === labels.length &&
    fields.every(({ label, text }, i) => {
      if (labels[i] === null) return true;
      row[i] = parseNumber(text);
      return label === labels[i] && !Number.isNaN(row[i]);
    })
  );
}
