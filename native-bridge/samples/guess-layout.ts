// How the samples of a text are written. Files, ports and the set-up form all ask here.
import { allCells, isComment, isMissing, isNumber } from "./cells.js";
import {
  commonest,
  type Field,
  type FieldKind,
  frameOf,
  headingOf,
  isValue,
  type LineShape,
  MIXED,
  plainShape,
  splitLine,
  withoutPrefix,
  written,
} from "./fields.js";
import { isForce, nameAndUnit, roleFromName } from "./headings.js";
import { isStartUp } from "./start-up.js";
import { isUsualUnit } from "./units.js";

/** A comma comes late, because beside another delimiter it is a decimal mark. */
const SEPARATORS = ["\t", ";", "|", ",", " ", MIXED];
const LINES_JUDGED = 64;
/** As `Fx: 12`, `X-3` and `Y1.5` do, while `Fx12` and `Fx (0.5 mm)` may be names. */
const HOLDS_READING = /[:=]\s*[-+.]?\d|\b[XYZ](-\d|\d+\.\d)/i;

/** What the user has said. */
export interface Given {
  /** Of a text whose cells are known, as a sheet's are. */
  shape?: LineShape;
  separator?: string;
  /** Text that follows a line's last value. */
  close?: string;
  /** The role of each field, with `-` for one to skip. */
  columns?: string[];
}

export interface Row {
  /** The index of its line. */
  at: number;
  fields: Field[];
  /** Of its fields, with the empty ones at the end. */
  count: number;
  /** Equal for lines that are written alike. */
  key: string;
  /** It has a value, or the mark of a missing one, for each column that was given. */
  fits: boolean;
  /** How much of its text is values, with labels and units that mean something: 0 to 1. */
  explained: number;
}

export interface GuessedLayout {
  shape: LineShape;
  /** The lines that are written as the samples are. */
  rows: Row[];
  /** The cells of each line that has a word for every field. */
  headings: string[][];
  /** Of each field, as the rows show it. */
  kinds: FieldKind[];
}

/** The later lines with digits in them, which are likelier to be samples than the first. */
function judgedLines(lines: string[]): number[] {
  let judged = [...lines.keys()].filter((at) => /\d/.test(lines[at]));
  for (const isAside of [isComment, isStartUp]) {
    const others = judged.filter((at) => !isAside(lines[at]));
    if (others.length * 4 > judged.length || others.length > 2) judged = others;
  }
  return judged.slice(judged.length < 40 ? 0 : judged.length >> 1).slice(-LINES_JUDGED);
}

/** The ways to take these lines apart, plainest first. */
function candidates(lines: string[], given: Given): LineShape[] {
  if (given.shape) return [given.shape];
  const close = lines.some((line) => line.trim().endsWith(given.close ?? "")) ? (given.close ?? "") : "";
  const framed = lines.map((line) => frameOf(line, close)).filter((it) => it.prefixed || it.open || it.close);
  const [frame] = commonest(framed, (it) => JSON.stringify(it));
  const frames = [...(frame?.prefixed ? [{ prefixed: true, close }] : []), { close }, ...(frame ? [frame] : [])];
  // Where a comma may be a decimal mark, it must not be taken for one of several separators.
  const occurs = (separator: string, line: string): boolean =>
    separator === MIXED ? !/\d,\d/.test(line) || line.includes(".") : line.trim().includes(separator);
  const found = SEPARATORS.filter((separator) =>
    lines.some((line) => occurs(separator, line) || line.endsWith(separator)),
  );
  const separators = given.separator ? [given.separator] : found[0] === MIXED ? [",", MIXED] : found;
  return (["none", "labels", "words"] as const).flatMap((joins) =>
    separators
      .filter((separator) => separator !== MIXED || joins !== "none")
      .flatMap((separator) => frames.map((around) => ({ ...plainShape(separator), joins, ...around }))),
  );
}

/** A word beside a number may as well be a tag, unless it has a colon or names a column. No label holds a value. */
const isLabel = (label: string): boolean =>
  !/[:=]\s*[-+.\d]/.test(label) && (/[:=]$/.test(label) || roleFromName(headingOf({ label, unit: "" })) !== undefined);

function isExplained({ label, text, unit }: Field): boolean {
  const value = isValue(text) || (isMissing(text) && text !== "-");
  return value && (!label || isLabel(label)) && (!unit || isUsualUnit(unit));
}

const isBare = ({ label, text, unit }: Field): boolean => !label && !unit && isValue(text);
const sizeOf = (text: string): number => text.replaceAll(/[^\p{L}\d+-]/gu, "").length;

function rowOf(line: string, at: number, shape: LineShape, columns: string[] = []): Row | [] {
  const { fields, count, framed } = splitLine(line, shape);
  // Accountants write a negative number in brackets.
  const negative = shape.open.endsWith("(") && (count < 2 || !shape.close.includes(")"));
  const values = fields.filter(({ text }) => isValue(text)).length;
  if (!framed || negative || values === 0) return [];
  const fits = columns.every((role, i) => {
    const text = fields[i]?.text ?? "";
    return role === "-" || (i < count && (isMissing(text) || (role === "t" ? isValue(text) : isNumber(text))));
  });
  const labels = fields.map(({ label }, i) =>
    columns[i] !== "-" && (columns[i] || shape.joins !== "none" || /[:=]$/.test(label)) ? label : "",
  );
  const rest = fields.filter((field) => !isExplained(field));
  // A sentence may hold a number. Any text falls apart at every sign and blank, so there all must be values.
  const fused = shape.joins === "words" && rest.some(({ text }) => isValue(text));
  const chance = fused || (rest.length > 0 && (shape.separator === MIXED || (values < 2 && count > 1)));
  const explained = chance ? 0 : 1 - (rest.length && sizeOf(rest.map(written).join()) / sizeOf(line));
  const marks = shape.separator === MIXED ? line.replaceAll(/[^,;|]/g, "") : "";
  const key = `${count} ${fits} ${marks} ${labels.join("\n").trimEnd().replaceAll(" ", "")}`;
  return { at, fields, count, key, fits, explained };
}

const namesARole = (cells: string[]): boolean => cells.some((cell) => roleFromName(nameAndUnit(cell)));

/** A row may leave out the empty cells at its end, so names may be more than its cells. */
function headingsOf(lines: string[], { separator }: LineShape, { at, fields, count }: Row): string[][] {
  return lines
    .slice(0, at)
    .map((line) => withoutPrefix(line).replace(/^[#%/ ]+/, ""))
    .filter((line) => /\p{L}/u.test(line) && !HOLDS_READING.test(line))
    .map((line) => (separator === " " ? line.replaceAll(/ +(?=[[(])/g, "") : line))
    .map((line) => allCells(line, separator === MIXED ? "," : separator))
    .filter((cells) => cells.length >= fields.length && !cells.some(isValue))
    .filter((cells) => !cells.slice(count).some(Boolean) || (separator !== " " && namesARole(cells)));
}

/** Whether the delimiter gives the rows as many cells as there are headings. Any sentence has blanks, so they need more. */
function isTable(lines: string[], shape: LineShape, row: Row): boolean {
  const scraps = row.fields.filter(({ text }) => !isValue(text) && /^\P{L}*\d[^\d\p{L}]+\d\P{L}*$/u.test(text));
  if (shape.joins === "words" || shape.separator === MIXED || row.count < 2) return false;
  if (row.fields.filter(isBare).length <= scraps.length) return false;
  return headingsOf(lines, shape, row).some(
    (cells) =>
      (row.fits && shape.separator !== " " && cells.filter(Boolean).length * 2 > row.count) || namesARole(cells),
  );
}

/** `S-12.5` has a start marker, but `T1` is a tool's name, and under a heading so is `X1.2`. */
function kindOf(fields: Field[], anyDress: boolean, headed: boolean): FieldKind {
  const falls = fields.filter(({ text }, i) => Number(text) < Number(fields[i - 1]?.text)).length;
  const measured = !headed && (falls * 10 > fields.length || fields.some(({ text }) => /[-.,]/.test(text)));
  const counts = ({ label, unit }: Field): boolean =>
    (!label || /[:=]$/.test(label) || (measured && (label.length === 1 || falls > 1 || isLabel(label)))) &&
    (!unit || isUsualUnit(unit) || measured);
  const values = fields.filter((field) => isValue(field.text) && (anyDress || counts(field)));
  if (fields.length === 0) return "sparse";
  if (values.length * 2 < fields.length) return "text";
  return values.filter(({ text }) => isNumber(text)).length * 2 >= values.length ? "number" : "clock";
}

/** Whether the first difference between two lists of merits is in favour of the first. */
const outranks = (one: number[], other: number[]): boolean =>
  (one.map((merit, i) => merit - other[i]).find((lead) => Math.abs(lead) > 1e-9) ?? 0) > 0;

/**
 * Tries each way to take the lines apart, and scores it by how much of the text it explains with lines that are written
 * alike. A table under headings outranks any score, and so does a way that fits the given columns. Of equals the
 * plainest wins. Undefined where no line holds a value.
 */
export function guessLayout(lines: string[], given: Given = {}): GuessedLayout | undefined {
  const judged = judgedLines(lines);
  let best: { shape: LineShape; row: Row; merits: number[] } | undefined;
  const texts = judged.map((at) => lines[at]);
  for (const shape of candidates(texts, given)) {
    // Between blanks a sign or a label may stand apart from its number, and rows may match the headings by chance.
    if (best?.merits[0] && shape.joins !== "none" && (best.shape.separator !== " " || shape.separator !== " "))
      continue;
    const found = judged.flatMap((at) => rowOf(lines[at], at, shape, given.columns));
    const groups = [...new Set(found.map(({ key }) => key))].map((key) => found.filter((row) => row.key === key));
    const largest = Math.max(...groups.map(({ length }) => length));
    for (const rows of groups) {
      const row = rows[rows.length - 1];
      const most = rows.length === largest && rows.length * 2 > judged.filter((at) => at >= rows[0].at).length;
      const table = most && isTable(lines, shape, row);
      const score = rows.reduce((sum, { explained }) => sum + explained, 0);
      // A stream begins with its rubbish, so of equal groups the later is taken.
      const merits = [Number(table), Number(row.fits), score, rows.length, row.at];
      if (!best || outranks(merits, best.merits)) best = { shape, row, merits };
    }
    if (best?.row.fits && best.merits[2] === judged.length && !shape.prefixed) break;
  }
  if (!best) return undefined;
  const { shape, row } = best;
  const rows = lines.flatMap((line, at) => rowOf(line, at, shape, given.columns)).filter(({ key }) => key === row.key);
  const headings = headingsOf(lines, shape, row);
  // A spreadsheet pads its settings to the width of the rows.
  const later = rows.filter(({ at }) => at >= judged[0]);
  const kinds = Array.from({ length: Math.max(...rows.map(({ fields }) => fields.length)) }, (_, column) => {
    const fields = later.flatMap(({ fields }) => fields[column] ?? []).filter(({ text }) => !isMissing(text));
    const wanted =
      (given.columns?.[column] ?? "-") !== "-" ||
      headings.some((cells) => isForce(roleFromName(nameAndUnit(cells[column] ?? ""))));
    return kindOf(fields, wanted || shape.joins !== "none" || !row.fields.some(isBare), best.merits[0] > 0);
  });
  return { shape, rows, kinds, headings };
}
