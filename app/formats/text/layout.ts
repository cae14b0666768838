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
} from "../../../native-bridge/samples/cells.js";
import {
  commonest,
  type Field,
  headingOf,
  isValue,
  lineBody,
  type LineShape,
  MIXED,
  splitLine,
  withoutPrefix,
} from "../../../native-bridge/samples/fields.js";
import { isForce, roleFromName } from "../../../native-bridge/samples/headings.js";
import { type FieldKind, fieldRules, type LineFormat } from "../../../native-bridge/samples/line-rules.js";
import { seemsCut } from "../../../native-bridge/samples/start-up.js";
import { isKnownUnit, isUsualUnit } from "../../../native-bridge/samples/units.js";
import { type Header, isSetting, namesAColumn, recogniseHeader, strangeUnit } from "../table/header.js";
import { checkColumnCount } from "../table/limits.js";
import type { ReadHints } from "../table/table-reader.js";
import { commaSplitsNumbers } from "./comma-rows.js";
import { bareCells, findShape, hasPrefixes } from "./dress.js";
import { countStrangers, findFirstRow } from "./first-row.js";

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
}

const SEPARATORS = ["\t", ";", "|", ",", " "];

/** The separator under which the lines are most purely numbers; undefined for a single column. */
function findSeparator(lines: string[]): string | undefined {
  const counted = lines.filter((line) => !isComment(line));
  // A title such as "Test 3 of 5" must not outvote a column of numbers.
  let bestScore = counted.filter((line) => isNumber(line.trim()) && !line.includes(",")).length / 2;
  let best: string | undefined;
  for (const separator of SEPARATORS) {
    let score = 0;
    for (const line of counted.filter((line) => (separator === " " ? line.trim() : line).includes(separator))) {
      const cells = splitCells(line, separator).filter((cell) => !isMissing(cell));
      const values = cells.filter(isValue).length;
      if (values >= 2 && !isSetting(cells)) score += values / cells.length;
    }
    if (score > bestScore) [best, bestScore] = [separator, score];
  }
  return best;
}

function findKinds(rows: string[][], width: number): FieldKind[] {
  return Array.from({ length: width }, (_, i) => {
    const cells = rows.map((row) => row[i] ?? "").filter((cell) => !isMissing(cell));
    if (cells.filter(isNumber).length * 2 >= cells.length) return "number";
    return cells.filter(isValue).length * 2 >= cells.length ? "clock" : "text";
  });
}

/** Header lines are written more freely than rows: behind `#`, with another separator, or with spaces in a name. */
export function headerCells(line: string, shape: LineShape, width: number): string[] {
  const separator = shape.separator === MIXED ? " " : shape.separator;
  const text = lineBody(line, shape).body.replace(/^\s*(#|%|\/\/)+ *(?=[^,;\t])/, "");
  const own = splitCells(text, separator);
  if (isSetting(own) || (separator !== " " && own.length > 1)) return own;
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

function noRows(lines: string[]): InputError {
  const last = lines.findLastIndex((line) => line.trim() !== "");
  return new InputError(
    last < 0
      ? "The file is empty."
      : `No rows of numbers were found up to line ${last + 1}, which reads ${quote(lines[last])}. ` +
          "Save one row per sample, with a comma, semicolon, tab or space between the numbers; or give the first row of data.",
  );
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
      format.kinds[i + 1] === "text" ? format.rows.map((fields) => fields[i + 1]?.text ?? "") : [],
    );
    const [word] = beside;
    const unit =
      own.unit || columns[i].unit || (rule.kind === "number" && beside.size === 1 && isUsualUnit(word) ? word : "");
    // One label before all the values is the line's, and not its first field's.
    const named = roleFromName(own) || i > 0 || format.rows[0].some(({ label }, other) => other > 0 && label);
    columns[i] = { name: columns[i].name || (named ? own.name : ""), unit: rule.kind === "clock" ? "s" : unit };
  });
}

export function findLayout(lines: string[], hints: ReadHints, warn: (warning: Warning) => void): Layout {
  const start = pointedStart(hints, lines.length);
  const prefixed = hasPrefixes(lines.slice(start));
  const texts = lines.map((line, i) => (i < start ? "" : prefixed ? withoutPrefix(line) : line));
  const found = findSeparator(texts);
  const guess = found ?? SEPARATORS.find((other) => other !== " " && texts.at(-1)?.includes(other)) ?? ",";
  const bareShape = findShape(texts, guess, hints.fields);
  const shape = { ...bareShape, prefixed };
  const all = bareCells(texts, bareShape);
  const candidates = all.filter((cells) => cells.filter(isValue).length >= (found ? 2 : 1) && !isSetting(cells));
  const later = candidates.slice(candidates.length < 40 ? 0 : candidates.length >> 1);
  const usualWidth = commonest(later, ({ length }) => length)[0]?.length ?? 0;
  checkColumnCount(usualWidth);
  let headerLines = hints.dataRow && candidates.length > 0 ? start : findFirstRow(all, findKinds(later, usualWidth));
  if (headerLines < 0) throw noRows(lines);

  const isRow = (cells: string[]): boolean => cells.some(isValue) && !isSetting(cells);
  const above = joinQuoted(lines.slice(0, headerLines)).map((line) => headerCells(line, shape, usualWidth));
  const labels = above
    .filter((cells) => cells.length > 0 && !isSetting(cells) && !cells.slice(1).some(isNumber))
    .slice(-3);
  const names =
    hints.namesRow === undefined
      ? (labels.findLast(namesAColumn) ?? labels.findLast((cells) => cells.length > 1))
      : above[hints.namesRow - 1];
  const plainCommas = shape.separator === "," && shape.joins === "none";
  const commaWidth = plainCommas
    ? commaSplitsNumbers(all.slice(headerLines).filter(isRow), names?.length, hints.fields)
    : undefined;
  // A boot message may have more words than the rows have fields.
  const width =
    commaWidth ?? Math.max(usualWidth, names && (namesAColumn(names) || shape.joins === "none") ? names.length : 0);
  checkColumnCount(width);
  const header = recogniseHeader(above, width, hints);
  const strange = hints.unitsRow === undefined && strangeUnit(above, header);
  if (strange) warn(strange);
  // A force that is written in some strange way must be refused, not skipped as text.
  const kinds = findKinds(all.slice(headerLines).filter(isRow), width).map((kind, i) =>
    isForce(roleFromName(header.columns[i])) ? "number" : kind,
  );
  const requiredFields = kinds.slice(0, commaWidth ?? usualWidth).findLastIndex((kind) => kind !== "text") + 1;

  const split = commaWidth ? [] : texts.slice(headerLines).map((line) => splitLine(line, bareShape));
  const named =
    header.columns.some((column) => roleFromName(column)) || (header.columns.every(({ name }) => name) && width > 1);
  let strangers =
    hints.dataRow || commaWidth
      ? 0
      : countStrangers(
          all.slice(headerLines),
          split.map(({ count }) => count),
          width,
          requiredFields,
        );
  const leads =
    headerLines + strangers === 0 && !hints.dataRow && kinds[0] === "number"
      ? split.flatMap(({ fields }) => fields[0] ?? [])
      : [];
  if (seemsCut(leads) && Number(leads[0].text) !== 0) {
    // Unlike a port, a file usually has its beginning. So the line goes only if it is not even written like the rest.
    const form = ({ text }: Field): string => text.replace(/^-?(0|[1-9]\d*)/, "#").replaceAll(/\d/g, "0");
    if (leads.slice(1).every((lead) => form(lead) !== form(leads[0]))) strangers = 1;
    else warn(warning("damaged-lines", `Line 1 was kept, but may have lost its beginning: ${quote(lines[0])}.`));
  }
  const last = all[headerLines - 1] ?? [];
  if (strangers > 0) {
    const more = strangers > 1 ? ` and ${strangers - 1} more` : "";
    warn(
      warning(
        "left-out",
        `Line ${headerLines + 1}${more} did not fit the rows below, and was left out: ${quote(lines[headerLines])}.`,
      ),
    );
  } else if (last.length === usualWidth && !isSetting(last) && last.filter(isNumber).length * 2 >= usualWidth) {
    warn(warning("left-out", `Line ${headerLines} was taken as part of the header: ${quote(lines[headerLines - 1])}.`));
  }
  headerLines += strangers;

  const rows = split.slice(strangers).flatMap(({ fields }, i) => (isRow(all[headerLines + i]) ? [fields] : []));
  const captured = !named || prefixed || shape.joins !== "none";
  const format = { shape, kinds, requiredFields, rows, anyPrefix: !captured };
  if (rows.length > 0) completeColumns(header, format);
  const commaRows = commaWidth ? all.slice(headerLines).filter(isRow) : undefined;
  return {
    format,
    commaRows,
    header,
    headerLines,
    keepsDamage: !commaWidth && (captured || hints.dataRow !== undefined),
  };
}
