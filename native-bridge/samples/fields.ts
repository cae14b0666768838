// How a line is taken apart: what stands round it, its fields, and the label and unit of each.
import { allCells, isMissing, isNumber, splitCells, withoutEmptyEnd } from "./cells.js";
import { type Heading, nameAndUnit } from "./headings.js";
import { parseClock } from "./time-of-day.js";
import { isUsualUnit, prefixPower } from "./units.js";

export interface Field {
  /** As written, with its colon or equals sign; empty if there is none. */
  label: string;
  /** The number, the time of day or the mark for a missing value; else the whole cell. */
  text: string;
  unit: string;
  /** An SI prefix that sticks to the number, with no unit behind it. */
  prefix?: string;
}

/** A field of text is skipped, and so may hold anything. A sparse one starts empty, so words in it are no damage. */
export type FieldKind = "number" | "clock" | "text" | "sparse";

export interface FieldRule {
  kind: FieldKind;
  label: string;
  /** That of the first rows. A value in another unit of its kind is converted to it. */
  unit: string;
}

/** Stands for a line that changes its separator as it goes, such as `12 | Fx: 1, Fy: 2`. */
export const MIXED = "mixed";

/** What it takes to find a line's fields. */
export interface LineShape {
  /** A space stands for any run of blanks. */
  separator: string;
  /** Which cells are part of the field beside them: none, signs and labels with a colon or equals sign, or any word. */
  joins: "none" | "labels" | "words";
  /** A serial monitor has put the computer's time before each line. */
  prefixed: boolean;
  /** Brackets or markers round the line. */
  open: string;
  close: string;
}

export const plainShape = (separator: string): LineShape => ({
  separator,
  joins: "none",
  prefixed: false,
  open: "",
  close: "",
});

const LABEL = /^(?:["']?[\p{L}_].*[:=]\s*|[\p{L}_][\p{L}\w]*(?:\s*[[(][^\])]*[\])])?\s+|F?[A-Z](?=[-+.\d]))/iu;
const WITH_UNIT = /^((?:[+\-−] *)?[\d.,]*\d\.?(?:e[+-]?\d+)?)(\s*)([\p{L}%°][\p{L}/·°]{0,11})$/iu;
/** Python prints the bytes that it has read as `b'1,2,3\r\n'`. A logger's colours are a terminal's escape codes. */
const OPEN = /^(?:b'|\p{Cc}\[[\d;]*m|\/\*|[<[({$#@!>*~\cB])+/u;
const CLOSE = /(?:\p{Cc}\[[\d;]*m|\*\/|[>\])}$#@!*~\cC]){1,4}$|(?:\\r)?(?:\\n)?'$/u;
/** As NMEA sentences end. It differs from line to line, and is not verified. */
const CHECKSUM = /\*[\dA-F]{2}$/i;
const ANY_CHECKSUM = "*hh";
const PREFIXES = [/^(.{7,40}?)\s*(?:->|→|>>?|<<?)\s?/, /^\[([^\]]{7,40})\](?![,;\t])[\s:]*/];
/** With nothing to mark it, a time is a prefix only before a line whose separator is another. */
const BARE_PREFIX =
  /^((?:\d.{0,22})?\d:\d\d:\d\d(?:\.\d+)?):?[ \t]+(?![A-Za-z.]+[,;]|[+-]\d\d:)(?=[^\s,;]+(?:(?:, ?[^\s,]+){2,}|(?:; ?[^\s;]+)+)[,;]?$)/;

const withoutLastSeparator = (body: string): string => body.replace(/(?<![,;\s])[,;\s]+$/, "");

export const isValue = (text: string): boolean => isNumber(text) || parseClock(text) !== undefined;

/** A field much as it stood in its line. */
export const written = ({ label, text, unit, prefix = "" }: Field): string =>
  [label, text + prefix, unit].filter(Boolean).join(" ");

/** Splits a cell such as `Fx: 12.5 N`. */
export function readField(cell: string): Field {
  const whole = { label: "", text: cell, unit: "" };
  if (cell.length > 200 || isValue(cell) || isMissing(cell)) return whole;
  const timed = /^[\p{L}_]\w*\s*[:=]\s*(?=\d\d?:\d\d)/u.exec(cell);
  const label = (timed ?? LABEL.exec(cell))?.[0] ?? "";
  const rest = cell.slice(label.length).replace(/^"(.*)"$/, "$1");
  if (isValue(rest) || (rest !== "" && isMissing(rest))) return { label: label.trim(), text: rest, unit: "" };
  const [, text = "", blank, unit] = WITH_UNIT.exec(rest) ?? /^(\S+)(\s+)(\S+)$/.exec(rest) ?? [];
  if (isNumber(text) ? !WITH_UNIT.test(rest) : !isMissing(text) || !isUsualUnit(unit ?? "")) return whole;
  return !blank && prefixPower(unit)
    ? { label: label.trim(), text, unit: "", prefix: unit }
    : { label: label.trim(), text, unit };
}

/** What a field's label and unit say, as a heading would. */
export function headingOf({ label, unit }: Pick<Field, "label" | "unit">): Heading {
  const last = label.replace(/[:=,;|\s]+$/, "").replace(/^.*[:={]\s*/, "");
  const heading = nameAndUnit(last.replaceAll(/["']/g, ""));
  return { name: heading.name, unit: unit || heading.unit };
}

/** The line without the time that a serial monitor has put before it. */
export function withoutPrefix(line: string): string {
  for (const pattern of [...PREFIXES, BARE_PREFIX]) {
    const match = pattern.exec(line);
    if (match && parseClock(match[1]) !== undefined) return line.slice(match[0].length);
  }
  return line;
}

/** Gives each label, and with `anyWord` each other word, to the value that it belongs to. */
function joinWords(cells: string[], anyWord: boolean, glue: string): Field[] {
  const fields: Field[] = [];
  let words: string[] = [];
  cells.forEach((cell, i) => {
    const field = readField(cell);
    const last = fields.at(-1);
    const labels = (text = ""): boolean => /^[^:=]*[:=]$/.test(text) || /^[:=]/.test(cells[i + 1] ?? "");
    if (isValue(field.text) || isMissing(field.text) || !(anyWord || labels(cell)) || /^[^\p{L}]*\d/u.test(cell)) {
      fields.push(words.length > 0 ? { ...field, label: words.join(glue) + glue.trim() + field.label } : field);
      words = [];
    } else if (
      last?.unit === "" &&
      words.length === 0 &&
      !labels(cell) &&
      (isUsualUnit(cell) || cell === cells.at(-1))
    ) {
      last.unit = cell;
    } else words.push(cell);
  });
  return words.length > 0 ? [...fields, { label: "", text: words.join(" "), unit: "" }] : fields;
}

/** `framed` is false if a bracket or marker is missing. */
export function lineBody(line: string, { prefixed, open, close }: LineShape): { body: string; framed: boolean } {
  let body = prefixed ? withoutPrefix(line) : line;
  if (!open && !close) return { body, framed: true };
  body = body.trim();
  if (!body.endsWith(close)) body = body.replace(/[,;]$/, "");
  const ending = close === ANY_CHECKSUM ? (CHECKSUM.exec(body)?.[0] ?? close) : close;
  const [opened, closed] = [body.startsWith(open), body.endsWith(ending)];
  return {
    body: body.slice(opened ? open.length : 0, body.length - (closed ? ending.length : 0)),
    framed: opened && closed,
  };
}

/** `count` includes empty fields at the line's end. */
export function splitLine(line: string, shape: LineShape): { fields: Field[]; count: number; framed: boolean } {
  const { separator, joins } = shape;
  const { body: whole, framed } = lineBody(line, shape);
  if (joins === "none") {
    const cells = allCells(whole, separator);
    return { fields: withoutEmptyEnd(cells).map(readField), count: cells.length, framed };
  }
  const spaced = separator === " " || separator === MIXED;
  let body = withoutLastSeparator(whole);
  // A quoted label, as in JSON, opens no quoted cell.
  body = body.replaceAll(/"(\w+)"(?=\s*:)/g, "'$1'");
  if (separator === MIXED) body = body.replaceAll(/[,;|]|->|(?<=^\d+):(?=\s)/g, " ");
  if (spaced) body = body.replaceAll(/(?<=\S) ?([:=])(?=\s|[-+.\d])/g, "$1");
  // Where a minus sticks to its number, a dash that stands alone is a missing value.
  if (spaced && !/(^|\s)-\d/.test(body)) body = body.replaceAll(/(?<![^\s:=x-zX-Z])([-+−]) +(?=\.?\d)/g, "$1");
  const cells = splitCells(body, spaced ? " " : separator);
  const fields =
    spaced || joins === "words" ? joinWords(cells, joins === "words", spaced ? " " : separator) : cells.map(readField);
  return { fields, count: fields.length, framed };
}

/** What seems to stand round a line. `close` is an end marker that the user has stated. */
export function frameOf(line: string, close: string): Omit<LineShape, "separator" | "joins"> {
  const bare = withoutPrefix(line).trim();
  const ending = CLOSE.exec(bare.replace(/[,;]$/, ""))?.[0] ?? /[,;]$/.exec(bare)?.[0] ?? "";
  return {
    prefixed: bare !== line.trim(),
    open: OPEN.exec(bare)?.[0] ?? "",
    close: close || (CHECKSUM.test(bare) ? ANY_CHECKSUM : ending),
  };
}

/** The largest group of items with one key. Of equally large ones the later wins: a stream begins with its rubbish. */
export function commonest<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    groups
      .set(key, groups.get(key) ?? [])
      .get(key)
      ?.push(item);
  }
  return [...groups.values()].reverse().sort((a, b) => b.length - a.length)[0] ?? [];
}
