// What a line means, once the first lines have shown how the samples are written.
import { type Warning, warning } from "../../calibration/warnings.js";
import { isComment, isMissing, isNumber, quote } from "./cells.js";
import { DecimalMarks } from "./decimal-mark.js";
import { commonest, type Field, isValue, splitLine, withoutPrefix, written } from "./fields.js";
import type { FieldKind, FieldRule, LineShape } from "./fields.js";
import { RowScanner } from "./row-scanner.js";
import { isStartUp } from "./start-up.js";
import { parseClock, runOn } from "./time-of-day.js";
import { prefixPower, unitRatio } from "./units.js";

export const holdsValues = (kind: FieldKind): boolean => kind === "number" || kind === "clock";

/** What every good line has in common. */
export interface LineFormat {
  shape: LineShape;
  kinds: FieldKind[];
  /** A line with fewer fields has been cut short. */
  requiredFields: number;
  /** The fields of the first rows. */
  rows: Field[][];
  /** The fields beside the time and the forces, where a word among the numbers is no damage. */
  extras?: boolean[];
  /** SI prefixes count though the first rows show none. On a wire, a letter after a number is likelier damage. */
  anyPrefix?: boolean;
}

/** A line that was meant to be a sample, or several, and cannot be read. */
export interface Damage {
  /** The samples that it seems to have carried. */
  places: number;
  fields: number;
  /** The field at fault, if their number is right. */
  column?: number;
  cell?: string;
  /** It begins with a word, so that at the very end it is a closing remark. */
  worded: boolean;
}

/** A blank line has nothing but its separators. A summary is a sample but for its first word, such as `Mean`. */
export type LineMeaning = "sample" | "empty" | "blank" | "summary" | "words" | Damage;

const tight = (label: string): string => label.replaceAll(" ", "");
/** Two letters of any script in a row, or only signs. Noise on a wire has neither. */
const LEGIBLE = /[a-z]{2}|[\u0370-\u1fff\u3000-\ud7ff]{2}|^[\t -~]*$/i;

const SUMMARY = /^(totals?|sum|summe|mean|average|mittelwert|min(imum)?|max(imum)?)$/i;

export function fieldRules({ kinds, rows }: Pick<LineFormat, "kinds" | "rows">): FieldRule[] {
  return kinds.map((kind, i) => {
    const fields = !holdsValues(kind) ? [] : rows.flatMap((row) => (row[i] && isValue(row[i].text) ? row[i] : []));
    const usual = (part: "label" | "unit"): string => commonest(fields, (field) => field[part])[0]?.[part] ?? "";
    return { kind, label: usual("label"), unit: usual("unit") };
  });
}

export class LineRules {
  readonly fields: FieldRule[];
  /** Reads the plainly good lines, straight from their bytes. Every other line is for `read`. */
  readonly scanner: RowScanner;
  /** The last sample; NaN for a missing value and for a field of text. */
  readonly values: Float64Array;
  private readonly numbers: DecimalMarks;
  private readonly prefixes: boolean;
  private readonly said = new Set<string>();
  private lastTag?: string;
  private readonly lastClock: number[] = [];

  constructor(
    private readonly format: LineFormat,
    private readonly warn: (warning: Warning) => void,
  ) {
    const { shape, kinds, rows, anyPrefix = false } = format;
    this.fields = fieldRules(format);
    const texts = rows.map((row) => row.map(({ text }, i) => (kinds[i] === "number" ? text : "")));
    this.numbers = new DecimalMarks(texts, kinds.length, shape.separator, warn);
    const prefixed = rows.filter((row) => row.some(({ prefix }, i) => prefix && kinds[i] === "number"));
    this.prefixes = anyPrefix || prefixed.length > 1;
    this.scanner = new RowScanner(shape, this.fields, this.numbers.marks);
    this.values = this.scanner.values;
  }

  read(line: string): LineMeaning {
    const { shape, requiredFields, rows } = this.format;
    const bare = shape.prefixed ? withoutPrefix(line) : line;
    // A tag may begin like a comment, as `#3` does.
    const comment = isComment(bare) && !isComment(shape.open);
    const { fields, count, framed } = splitLine(line, shape);
    const width = this.fields.length;
    if (fields.length === 0) return count > 1 && count >= requiredFields ? "blank" : "empty";
    if (comment && this.fields[0].kind !== "text") return "empty";
    const ruler = fields.every(({ text }) => /^[-–—]*$/.test(text));
    if (ruler) return "words";
    const fits = framed && count >= requiredFields && !fields.slice(width).some(({ text }) => isNumber(text));
    const column = fits
      ? this.fields.findIndex((_, i) => !this.readValue(fields[i], i) && !this.passesOver(fields[i], i))
      : -1;
    this.scanner.setMarks(this.numbers.marks);
    const tag = this.fields[0].kind === "text" ? fields[0].text : "";
    const remark =
      (SUMMARY.test(tag) || /[:=]$/.test(tag)) && tag !== this.lastTag && tag !== rows[rows.length >> 1]?.[0]?.text;
    this.lastTag = tag;
    if (fits && column < 0) return remark ? "summary" : "sample";
    if (remark) return "words";
    if (comment) return "empty";

    const lead = fields[this.fields.findIndex(({ kind }) => holdsValues(kind))];
    const worded = !lead || (/^[^\p{L}\d]*\p{L}/u.test(written(lead)) && !this.hasOwnLabel(fields));
    if (this.isMessage(bare, fields, worded, lead)) return "words";
    // Each lost line end fuses two fields into one.
    const places = width > 1 ? Math.max(1, Math.floor((fields.length - 1) / (width - 1))) : 1;
    const fault = column < 0 ? {} : { column, cell: written(fields[column]) };
    return { places, fields: count < requiredFields ? count : fields.length, worded, ...fault };
  }

  private passesOver(field: Field, column: number): boolean {
    const sparse = this.fields[column].kind === "sparse";
    if (isNumber(written(field)) || !(sparse || this.format.extras?.[column])) return false;
    if (!sparse)
      this.say(
        warning(
          "left-out",
          `Words in column ${column + 1} were taken as missing values, such as ${quote(written(field))}.`,
        ),
      );
    return true;
  }

  /** Once for each kind. */
  private say(found: Warning): void {
    if (!this.said.has(found.code)) this.warn(found);
    this.said.add(found.code);
  }

  private hasOwnLabel(fields: Field[]): boolean {
    const labels = this.fields.map(({ label }) => tight(label)).filter(Boolean);
    return fields.some((field) => labels.some((label) => tight(written(field)).startsWith(label)));
  }

  /** Words, with or without numbers among them, as against what is left of a sample. */
  private isMessage(line: string, fields: Field[], worded: boolean, lead?: Field): boolean {
    if (!/\d/.test(line)) return LEGIBLE.test(line) && !this.hasOwnLabel(fields);
    if (!worded || !LEGIBLE.test(line)) return false;
    if (!lead || isStartUp(line) || /\p{L}{2}/u.test(lead.label)) return true;
    if (isMissing(lead.text)) return false;
    const numbers = fields.filter(({ text }) => isValue(text)).length;
    const expected = this.fields.filter(({ kind }) => kind !== "text").length;
    // A row whose first field alone is spoilt is a damaged sample.
    if (fields.length === this.fields.length && numbers >= Math.max(1, expected - 1)) return false;
    return /\p{L}{2}/u.test(line);
  }

  private readValue(field: Field | undefined, column: number): boolean {
    const rule = this.fields[column];
    this.values[column] = NaN;
    if (rule.kind === "text" || !field) return true;
    if (tight(field.label) !== tight(rule.label)) return field.label === "" && field.text === "";
    if (isMissing(field.text)) return true;
    const value = rule.kind === "clock" ? this.readClock(field.text, column) : this.readNumber(field, column);
    this.values[column] = value ?? NaN;
    return value !== undefined;
  }

  private readNumber(field: Field, column: number): number | undefined {
    const ratio = unitRatio(field.unit, this.fields[column].unit);
    const value = ratio === undefined ? undefined : this.numbers.read(field.text, column);
    if (value === undefined || ratio === undefined) return undefined;
    if (!field.prefix) return value * ratio;
    if (!this.prefixes || Math.abs(value) > 1000) return undefined;
    this.say(prefixWarning(field, value));
    return withPrefix(value, field.prefix);
  }

  private readClock(text: string, column: number): number | undefined {
    const time = parseClock(text);
    return time === undefined ? undefined : (this.lastClock[column] = runOn(time, this.lastClock[column]));
  }
}

/** Rounded once, as if the exponent had been written. */
export function withPrefix(value: number, prefix: string): number {
  const [mantissa, exponent] = value.toExponential().split("e");
  return Number(`${mantissa}e${Number(exponent) + (prefixPower(prefix) ?? 0)}`);
}

export function prefixWarning({ text, prefix = "" }: Field, value: number): Warning {
  return warning(
    "si-prefix",
    `The letter in ${quote(text + prefix)} was taken as an SI prefix, which makes it ${withPrefix(value, prefix)}.`,
  );
}
