// Finds what a capture of a port has round its numbers: a monitor's time, brackets, labels and units.
import { isComment, splitCells } from "../../../native-bridge/samples/cells.js";
import {
  commonest,
  type Field,
  headingOf,
  isValue,
  type LineShape,
  plainShape,
  readField,
  shapeKey,
  shapeOfValues,
  splitLine,
  withoutPrefix,
  written,
} from "../../../native-bridge/samples/fields.js";
import { roleFromName } from "../../../native-bridge/samples/headings.js";
import { type FieldRule, fieldRules } from "../../../native-bridge/samples/line-rules.js";
import { isUsualUnit, unitRatio } from "../../../native-bridge/samples/units.js";

const LINES_JUDGED = 16;

/** The last lines with digits in them, which are likelier to be samples than the first. */
function lastRows(lines: string[]): string[] {
  const numbered = lines.filter((line) => /\d/.test(line));
  const uncommented = numbered.filter((line) => !isComment(line));
  return (uncommented.length * 4 > numbered.length || uncommented.length > 2 ? uncommented : numbered).slice(
    -LINES_JUDGED,
  );
}

function isHeaded(lines: string[], separator: string, width: number): boolean {
  return lines.some((line) => {
    const cells = splitCells(line, separator);
    return cells.length === width && !cells.some((cell) => isValue(readField(cell).text));
  });
}

export function hasPrefixes(lines: string[]): boolean {
  const rows = lastRows(lines);
  return rows.filter((line) => withoutPrefix(line) !== line).length * 2 > rows.length;
}

/**
 * The shape of lines that have lost any prefix. It is the plain one with this separator, unless another finds more
 * values, or finds units among the words. `fields` is the number of columns that the user has named.
 */
export function findShape(lines: string[], separator: string, fields?: number): LineShape {
  const plain = plainShape(separator);
  const rows = lastRows(lines);
  const dressed = rows.filter((line) => /[^-+\d.,;\s"eE]/.test(line));
  const alike = commonest(
    dressed.flatMap((line) => shapeOfValues(line) ?? []),
    (line) => shapeKey(line),
  );
  if (alike.length * 2 <= rows.length) return plain;
  const [{ shape, fields: found }] = alike;
  const cells = commonest(
    rows.map((line) => splitCells(line, separator)),
    ({ length }) => length,
  )[0];
  const values = cells.filter(isValue).length;
  // Accountants write a negative number in brackets.
  if (shape.open === "(" && found.length < 2) return plain;
  if (
    shape.joins === "labels" &&
    shape.separator.length === 1 &&
    shape.separator !== " " &&
    !shape.open &&
    !shape.close
  ) {
    return found.length >= values ? plainShape(shape.separator) : plain;
  }
  if ((fields ?? 0) > found.length) return plain;
  const headed = isHeaded(lines, separator, cells.length);
  const telling = found.some((field) => isUsualUnit(field.unit) || roleFromName(headingOf(field)));
  return found.length > values || (found.length === values && telling && !headed) ? shape : plain;
}

/**
 * Each line's cells, of which those that bear the label and the unit of their column are cut down to the number. A
 * remark such as `Run 5` beside plain numbers stays text.
 */
export function bareCells(lines: string[], shape: LineShape): string[][] {
  const skipped = (line: string): boolean => isComment(line) && !isComment(shape.open);
  const fieldsOf = (line: string): Field[] => (skipped(line) ? [] : splitLine(line, shape).fields);
  const rows = commonest(lastRows(lines).map(fieldsOf), ({ length }) => length);
  const rules = fieldRules({ kinds: (rows[0] ?? []).map(() => "number"), rows });
  const allDressed =
    shape.joins !== "none" || rules.every(({ label, unit }, i) => label || unit || !isValue(rows[0][i].text));
  const headed = rules.some(({ label }) => label) && isHeaded(lines, shape.separator, rules.length);
  // `S-12.5` has a start marker, but `A12` is a part's name.
  const measured = (column: number): boolean =>
    rows.some(
      (fields, i) =>
        /[-.,]/.test(fields[column].text) || Number(fields[column].text) < Number(rows[i - 1]?.[column].text),
    );
  const isLabel = (rule: FieldRule, column: number): boolean =>
    /[:=]$/.test(rule.label) ||
    (!headed && ((rule.label.length === 1 && measured(column)) || roleFromName(headingOf(rule)) !== undefined));
  const counts = rules.map(
    (rule, i) => allDressed || ((!rule.label || isLabel(rule, i)) && (!rule.unit || isUsualUnit(rule.unit))),
  );
  return lines.map((line) => {
    const cells = shape.joins === "none" && !skipped(line) ? splitCells(line, shape.separator) : [];
    if (cells.length > 0 && !/[^-+\d.,;\s]/.test(line)) return cells;
    return fieldsOf(line).map((field, i) => {
      const own = counts[i] && field.label === rules[i].label && unitRatio(field.unit, rules[i].unit) !== undefined;
      return own ? field.text : (cells[i] ?? written(field));
    });
  });
}
