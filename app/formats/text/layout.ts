import { InputError } from "../../../calibration/input-error.js";
import { type Warning, warning } from "../../../calibration/warnings.js";
import type { TableRows } from "../../../calibration/read-options.js";
import {
  hasOpenQuote,
  isComment,
  isMissing,
  isNumber,
  quote,
  splitCells,
  withoutEmptyEnd,
} from "../../../native-bridge/samples/cells.js";
import {
  type Field,
  headingOf,
  isValue,
  lineBody,
  type LineShape,
  MIXED,
  readField,
  splitLine,
  written,
} from "../../../native-bridge/samples/fields.js";
import { type GuessedLayout, guessLayout } from "../../../native-bridge/samples/guess-layout.js";
import { isForce, roleFromName } from "../../../native-bridge/samples/headings.js";
import { fieldRules, holdsValues, type LineFormat } from "../../../native-bridge/samples/line-rules.js";
import { countSettings, seemsCut } from "../../../native-bridge/samples/start-up.js";
import { isKnownUnit, isUsualUnit, unitRatio } from "../../../native-bridge/samples/units.js";
import { type Header, isSetting, namesAColumn, recogniseHeader, strangeUnit, UNITS_LABEL } from "../table/header.js";
import { checkColumnCount } from "../table/limits.js";
import type { ReadHints } from "../table/table-reader.js";
import { commaSplitsNumbers } from "./comma-rows.js";
import { findFirstRow } from "./first-row.js";

type Warn = (warning: Warning) => void;

/** How a delimited text is written, as its first lines show. */
export interface Layout {
  format: LineFormat;
  /** Where the comma is both separator and decimal mark: the pieces of the first rows. */
  commaRows?: string[][];
  header: Header;
  /** The number of lines above the first row of numbers. */
  headerLines: number;
  /**
   * A damaged line is a lost sample, as on a port. That holds for what looks like the capture of one, and where the user
   * has pointed at the samples. In a table that a program has saved under names, it casts doubt on the whole reading.
   */
  keepsDamage: boolean;
  /** A column is named, or given, as a time or a counter. */
  timed: boolean;
}

/** Header lines are written more freely than rows: behind `#`, with another separator, or with spaces in a name. */
export function headerCells(line: string, shape: LineShape, width: number): string[] {
  const separator = shape.separator === MIXED ? " " : shape.separator;
  const text = lineBody(line, shape).body.replace(/^\s*(#|%|\/\/)+ *(?=[^,;\t])/, "");
  const own = splitCells(text, separator);
  if (isSetting(own) || ((separator !== " " || text.includes('"')) && own.length > 1)) return own;
  const readings = [
    ...["\t", ";", ","].map((other) => splitCells(text, other)),
    text.trim().split(/\s{2,}/),
    splitCells(text.replaceAll(/(?<=[^\s\])])\s+([[(])/g, "$1").replaceAll(/\b(force) (?=[xyz]\b)/gi, "$1_"), " "),
    text
      .trim()
      .replaceAll(/\s+(\S+)/g, (whole, word: string) => (isKnownUnit(word) ? `[${word}]` : whole))
      .split(/\s+/),
  ];
  const names = readings.find(
    (cells) => cells.length === width && (separator === " " || (namesAColumn(cells) && !cells.some(isNumber))),
  );
  // Words that do not match the columns one to one are a title.
  return names ?? (separator === " " ? [text.trim()] : own);
}

/** A spreadsheet's heading that was wrapped by hand holds a line break inside its quotes. Each line keeps its number. */
function joinQuoted(lines: string[]): string[] {
  const joined = [...lines];
  for (let i = 1, open = 0; i < lines.length; i++) {
    if (hasOpenQuote(joined[open]) && lines[i].includes('"'))
      [joined[open], joined[i]] = [`${joined[open]} ${lines[i]}`, ""];
    else open = i;
  }
  return joined;
}

/** The line that the samples cannot begin before, counted from 0. */
function pointedStart({ namesRow = 0, unitsRow = 0, dataRow }: TableRows, lines: number): number {
  const last = Math.max(namesRow, unitsRow, dataRow ?? 0);
  if (last > lines) throw new InputError(`There is no line ${last}: the file has ${lines}.`);
  return dataRow ? dataRow - 1 : last;
}

/** What the header leaves unsaid, a column's own labels and units may say, or a column of units beside it. */
function completeColumns({ columns }: Header, format: LineFormat): void {
  fieldRules(format).forEach((rule, i) => {
    const own = headingOf(rule);
    const beside = new Set(
      format.kinds[i + 1] === "text" && (!columns[i + 1].name || UNITS_LABEL.test(columns[i + 1].name))
        ? format.rows.map((fields) => fields[i + 1]?.text ?? "")
        : [],
    );
    const [word] = beside;
    const unit =
      own.unit || columns[i].unit || (rule.kind === "number" && beside.size === 1 && isUsualUnit(word) ? word : "");
    // One label before all the values is the line's, and not its first field's.
    const named = roleFromName(own) || i > 0 || format.rows[0].some(({ label }, other) => other > 0 && label);
    columns[i] = { name: columns[i].name || (named ? own.name : ""), unit: rule.kind === "clock" ? "s" : unit };
  });
}

/** Each line's cells, of which those that bear the label and the unit of their column are cut down to the number. */
function bareCells(lines: string[], { shape, kinds, rows }: GuessedLayout): string[][] {
  const rules = fieldRules({ kinds, rows: rows.map(({ fields }) => fields) });
  return lines.map((line) => {
    if (isComment(line) && !isComment(shape.open) && kinds[0] !== "text") return [];
    const { fields, count } = splitLine(line, shape);
    return Array.from({ length: count }, (_, i) => {
      const [field, rule] = [fields[i] ?? readField(""), rules[i]];
      return field.label === rule?.label && unitRatio(field.unit, rule.unit) !== undefined
        ? field.text
        : written(field);
    });
  });
}

/**
 * The rows from which on a text holds samples, without start-up lines, settings or a first line that has lost its
 * beginning. `fitting` are the indices of the lines that have the right number of cells.
 */
function withoutStrangers(
  lines: string[],
  from: number,
  fitting: number[],
  format: LineFormat,
  warn: Warn,
  nameOfLine: (line: number) => string,
): number[] {
  const rows = fitting.map((i) => splitLine(lines[i], format.shape).fields);
  let strangers = countSettings(rows);
  const leads = fitting[strangers] === 0 && format.kinds[0] === "number" ? rows.map(([lead]) => lead) : [];
  if (seemsCut(leads) && Number(leads[0].text) !== 0) {
    // Unlike a port, a file usually has its beginning. So the line goes only if it is not even written like the rest.
    const form = ({ text }: Field): string => text.replace(/^-?(0|[1-9]\d*)/, "#").replaceAll(/\d/g, "0");
    if (leads.slice(1).every((lead) => form(lead) !== form(leads[0]))) strangers = 1;
    else
      warn(warning("damaged-lines", `${nameOfLine(1)} was kept, but may have lost its beginning: ${quote(lines[0])}.`));
  }
  const count = fitting[strangers] - from;
  const message = `${nameOfLine(from + 1)}${count > 1 ? ` and ${count - 1} more` : ""} did not fit the rows below, and was left out`;
  const cure = "If it is a sample, give it as the first row of data.";
  if (count > 0) warn(warning("left-out", `${message}: ${quote(lines[from])}.`, { cure }));
  return fitting.slice(strangers);
}

/** Undefined where there are no rows of numbers. `known` is the shape of lines that were made from cells. */
export function layoutOf(lines: string[], hints: ReadHints, warn: Warn, known?: LineShape): Layout | undefined {
  const { nameOfLine = (line) => `Line ${line}` } = hints;
  const start = pointedStart(hints, lines.length);
  const texts = joinQuoted(lines).map((line, i) => (i < start ? "" : line));
  const guess = guessLayout(texts, { columns: hints.columns, shape: known });
  if (!guess) return undefined;
  const { shape } = guess;
  const usualWidth = guess.kinds.length;
  checkColumnCount(usualWidth);
  const all = bareCells(texts, guess);
  const from = hints.dataRow ? start : findFirstRow(all, guess.kinds);
  if (from < 0) return undefined;
  const last = all[from - 1]?.filter(Boolean) ?? [];
  if (last.length === usualWidth && !isSetting(last) && last.filter(isNumber).length * 2 >= usualWidth)
    warn(warning("left-out", `${nameOfLine(from)} was taken as part of the header: ${quote(lines[from - 1])}.`));

  const isRow = (cells: string[]): boolean => cells.some(isValue) && !isSetting(cells);
  const pieces = all.slice(from).filter(isRow).map(withoutEmptyEnd);
  const headedWidth = Math.max(usualWidth, withoutEmptyEnd(guess.headings.findLast(namesAColumn) ?? []).length);
  const above = joinQuoted(lines.slice(0, from)).map((line) => headerCells(line, shape, headedWidth));
  const labels = above.filter((cells) => cells.length && !isSetting(cells) && !cells.slice(1).some(isNumber)).slice(-3);
  const found = labels.findLast(namesAColumn) ?? labels.findLast((cells) => cells.length > 1);
  const names = hints.namesRow === undefined ? found : above[hints.namesRow - 1];
  const plain = shape.joins === "none";
  const commaWidth =
    plain && shape.separator === "," && commaSplitsNumbers(pieces, names?.length, hints.columns?.length);
  // A boot message may have more words than the rows have fields.
  const width = commaWidth || Math.max(usualWidth, names && (plain || namesAColumn(names)) ? names.length : 0);
  checkColumnCount(width);
  const header = recogniseHeader(above, width, hints);
  const strange = hints.unitsRow === undefined && strangeUnit(above, header);
  if (strange) warn(strange);

  const named = header.columns.map(roleFromName);
  const roles = hints.columns ?? named;
  // A force that is written in some strange way must be refused, not skipped as text.
  const kinds = named.map((role, i) => (commaWidth || isForce(role) ? "number" : (guess.kinds[i] ?? "sparse")));
  const requiredFields = kinds.slice(0, commaWidth || guess.rows[0].count).findLastIndex(holdsValues) + 1;
  const extras = kinds.map((_, i) => roles.some(isForce) && ["-", "keep", undefined].includes(roles[i]));
  const headed = named.some(Boolean) || (width > 1 && header.columns.every(({ name }) => name));
  const captured = !headed || shape.prefixed || !plain;
  const timed = roles.some((role) => role === "t" || role === "n");
  const format: LineFormat = { shape, kinds, requiredFields, rows: [], extras, anyPrefix: !captured };
  if (commaWidth) return { format, commaRows: pieces, header, headerLines: from, keepsDamage: false, timed };

  const fits = (cells: string[]): boolean =>
    cells.length >= requiredFields &&
    !cells.slice(width).some(isNumber) &&
    (isRow(cells) || (cells.some(Boolean) && cells.every(isMissing)));
  let kept = [...all.keys()].filter((i) => i >= from && fits(all[i]));
  if (!hints.dataRow && !hints.separateRows) kept = withoutStrangers(texts, from, kept, format, warn, nameOfLine);
  format.rows = kept.map((i) => splitLine(texts[i], shape).fields);
  if (kept.length > 0) completeColumns(header, format);
  const headerLines = hints.dataRow || hints.separateRows ? from : (kept[0] ?? from);
  return { format, header, headerLines, keepsDamage: captured || hints.dataRow !== undefined, timed };
}

export function findLayout(lines: string[], hints: ReadHints, warn: Warn): Layout {
  const layout = layoutOf(lines, hints, warn);
  if (layout) return layout;
  const last = lines.findLastIndex((line) => line.trim() !== "");
  if (last < 0) throw new InputError("The file is empty.");
  throw new InputError(
    `No rows of numbers were found up to line ${last + 1}, which reads ${quote(lines[last])}. ` +
      "Save one row per sample, with a comma, semicolon, tab or space between the numbers; or give the first row of data.",
  );
}
