import { type Warning, warning } from "../../../calibration/warnings.js";
import type { Decoder, DecoderEvent } from "../decoder.js";
import { EventList } from "../event-list.js";
import { isInputColumn, type TextSettings } from "./settings.js";
import {
  columnByLabel,
  type Field,
  type Layout,
  layoutOf,
  lineBody,
  parseNumber,
  readFields,
  splitFields,
} from "./layout.js";
import { CR, LF, LineReader, LONGEST_LINE, printable } from "./line-reader.js";
import { PlainLines } from "./plain-lines.js";
import { medianStep, Stamps } from "./stamps.js";
import { Timeline } from "./timeline.js";

const MOST_OPENING_LINES = 200;

interface OpeningLine {
  line: string | null;
  layout?: Layout;
  /** Equal for lines of equal layout. */
  key?: string;
}

interface Stream {
  layout: Layout;
  timeline: Timeline;
  plain?: PlainLines;
}

/**
 * A port opens at any moment, so its first line may have lost its beginning and still have every field. What is left of
 * the first number is then shorter than in the lines that follow, and far from their values.
 */
function seemsCut([first, ...rest]: Field[]): boolean {
  if (rest.length < 2 || first.label !== "" || rest.some(({ text }) => text.length <= first.text.length)) return false;
  if (/^(?:[.,]|0\d)/.test(first.text)) return true;
  const values = rest.map(({ text }) => parseNumber(text));
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const value = parseNumber(first.text);
  return value < low - 2 * (high - low) || value > high + 2 * (high - low);
}

/** Lines of delimited numbers. It learns their layout from the first few that agree, and holds the rest to it. */
export class TextLineDecoder implements Decoder {
  private readonly reader = new LineReader();
  private readonly events: EventList;
  private readonly row = new Float64Array(64);
  private readonly warned = new Set<string>();
  private opening: OpeningLine[] = [];
  private stream?: Stream;

  constructor(private readonly settings: TextSettings) {
    this.events = new EventList(settings.columns.flatMap((column, i) => (isInputColumn(column) ? i : [])));
  }

  decode(chunk: Uint8Array): DecoderEvent[] {
    const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    for (let at = 0; at < bytes.length;) {
      if (this.stream?.plain && !this.reader.midLine) at = this.stream.plain.read(bytes, at);
      const from = at;
      while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
      if (at++ === from && !this.reader.midLine) continue;
      for (const line of this.reader.read(bytes.subarray(from, at))) {
        if (this.stream) this.takeLine(this.stream, line);
        else this.takeOpeningLine(line);
      }
    }
    return this.events.take();
  }

  /** One line of numbers before a pause may still be a boot message. */
  pause(): DecoderEvent[] {
    this.beginWithFew(2);
    return this.events.take();
  }

  end(): DecoderEvent[] {
    this.beginWithFew(1);
    for (const { line } of this.opening.splice(0)) this.reject(line);
    this.stream?.timeline.end();
    const unfinished = this.reader.unfinished();
    // Nothing shows that its last number is whole.
    if (unfinished !== undefined) this.reject(unfinished, "had no line end");
    return this.events.take();
  }

  private beginWithFew(least: number): void {
    // Of equally common layouts the later wins, because a stream begins with its rubbish.
    const usable = this.opening.filter(({ layout }) => layout).reverse();
    const [alike = []] = usable.map((line) => this.linesLike(line)).sort((a, b) => b.length - a.length);
    if (alike.length >= least && alike[0].layout) this.begin(alike[0].layout, alike);
  }

  private linesLike({ key }: OpeningLine): OpeningLine[] {
    return this.opening.filter((other) => other.key === key);
  }

  private takeOpeningLine(line: string | null): void {
    const layout = line === null ? undefined : layoutOf(line, this.settings);
    const entry = { line, layout, key: JSON.stringify(layout) };
    this.opening.push(entry);
    const alike = layout ? this.linesLike(entry) : [];
    if (layout && alike.length >= Math.min(Math.max(this.settings.rate / 10, 4), 12)) return this.begin(layout, alike);
    if (this.opening.length > MOST_OPENING_LINES) this.opening[0].layout = undefined;
    while (this.opening.length > 0 && !this.opening[0].layout) this.reject(this.opening.splice(0, 1)[0].line);
  }

  private begin(layout: Layout, alike: OpeningLine[]): void {
    const { columns, endMarker, rate } = this.settings;
    let fields = alike.map(({ line }) => splitFields(lineBody(line ?? "", endMarker), layout.delimiter));
    const cut = columns[0] !== "-" && this.warned.size === 0 && seemsCut(fields.map(([first]) => first));
    if (cut) fields = fields.slice(1);

    const timeline = new Timeline(this.events, rate, this.learnStamps(fields));
    this.stream = { layout, timeline, plain: endMarker ? undefined : new PlainLines(layout, timeline) };
    const lines = this.opening.splice(0);
    const skipped = lines.splice(0, lines.indexOf(alike[cut ? 1 : 0]));
    for (const { line } of skipped) this.reject(line, cut ? "seemed to have lost its beginning" : undefined);
    this.checkColumns(layout);
    for (const { line } of lines) this.takeLine(this.stream, line);
  }

  private checkColumns({ labels }: Layout): void {
    const { columns } = this.settings;
    if (labels.length > columns.length) {
      this.warn(
        warning("extra-columns", `The lines have ${labels.length} fields; only the first ${columns.length} are read.`),
      );
    }
    const odd = labels.findIndex(
      (label, i) => columns[i] !== "in" && (columnByLabel(label ?? "") ?? columns[i]) !== columns[i],
    );
    if (odd >= 0) {
      this.warn(
        warning("label-mismatch", `Field ${odd + 1} is labelled “${labels[odd]}”, but is read as ${columns[odd]}.`),
      );
    }
  }

  private learnStamps(fields: Field[][]): Stamps | undefined {
    const { columns } = this.settings;
    const field = columns.includes("n") ? columns.indexOf("n") : columns.indexOf("t");
    if (field < 0 || fields.length < 2) return undefined;
    const opening = fields.map((line) => parseNumber(line[field].text));
    if (medianStep(opening) > 0) return new Stamps(field, opening, this.settings);
    this.warn(
      warning(
        "stamps-unusable",
        `Field ${field + 1} does not rise from each line to the next, so it cannot show lost samples.`,
      ),
    );
    return undefined;
  }

  private takeLine({ layout, timeline }: Stream, line: string | null): void {
    const fields = splitFields(lineBody(line ?? "", this.settings.endMarker), layout.delimiter);
    if (readFields(fields, layout, this.row)) return timeline.add(this.row);
    this.reject(line);
    // Each lost line end fuses two fields into one.
    const width = layout.labels.length;
    const places = width > 1 ? Math.max(1, Math.floor((fields.length - 1) / (width - 1))) : 1;
    timeline.addDamaged(places, fields.length >= width && /\d|nan/i.test(line ?? ""));
  }

  private reject(line: string | null, fault = `did not fit the columns ${this.settings.columns.join(",")}`): void {
    this.events.reject();
    if (line !== null) {
      this.warn(warning("rejected-lines", `The first line rejected ${fault}: “${printable(line, 60)}”.`));
    } else {
      this.warn(
        warning("no-line-end", `More than ${LONGEST_LINE} bytes came without a line end.`, {
          cure: `The baud rate (${this.settings.baudRate}) is probably wrong, or the device does not send text.`,
        }),
      );
    }
  }

  private warn(warning: Warning): void {
    if (this.warned.has(warning.code)) return;
    this.warned.add(warning.code);
    this.events.add({ kind: "warning", warning });
  }
}
