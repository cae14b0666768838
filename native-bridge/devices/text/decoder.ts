import { isUtf8 } from "node:buffer";
import { type Warning, warning } from "../../../calibration/warnings.js";
import { isMissing } from "../../samples/cells.js";
import { type FieldKind, headingOf } from "../../samples/fields.js";
import type { GuessedLayout } from "../../samples/guess-layout.js";
import { LineRules } from "../../samples/line-rules.js";
import { isMostlyLost } from "../../samples/losses.js";
import { countSettings, seemsCut } from "../../samples/start-up.js";
import { secondsPer } from "../../samples/units.js";
import type { Decoder, DecoderEvent, LinkMemory } from "../decoder.js";
import { EventList } from "../event-list.js";
import { checkColumns, unitsIn } from "./column-checks.js";
import { ForceReadings } from "./force-readings.js";
import { printable } from "../printable.js";
import { CR, LF, LineReader, LONGEST_LINE } from "./line-reader.js";
import { type Line, Opening } from "./opening.js";
import { SampleFlow } from "./sample-flow.js";
import { isInputColumn, type TextSettings } from "./settings.js";

const LONGEST_TAIL = 1024;

interface Stream {
  key: string;
  rules: LineRules;
  flow: SampleFlow;
  /** Lines that were meant as samples and could not be read. */
  unreadable: number;
  /** Since the last good line: the places that damaged lines are owed, and those of them that looked like data. */
  owed: number;
  owedToData: number;
}

const keyOf = ({ shape, rows }: GuessedLayout): string => JSON.stringify(shape) + rows[0].key;

function asText(line: string): string {
  const bytes = /[\x80-\xff]/.test(line) && Buffer.from(line, "latin1");
  return bytes && isUtf8(bytes) ? bytes.toString() : line;
}

/** Lines of delimited numbers. It learns their layout from the first that agree, and holds the rest to it. */
export class TextLineDecoder implements Decoder {
  private readonly reader = new LineReader();
  private readonly events: EventList;
  private readonly warned = new Set<string>();
  /** The lines before the first sample, and later those since the last one. */
  private readonly opening: Opening;
  /** Nothing has been given up yet, so the oldest line that is held may have begun before the port was open. */
  private joining = true;
  private stream?: Stream;
  /** The start of a line, which waits for its end so that it too can take the quick way. */
  private tail?: Buffer;
  /** A good line must pass the slow way after a bad one, to settle what that left open. */
  private interrupted = false;

  constructor(
    private readonly settings: TextSettings,
    private readonly memory: LinkMemory = {},
  ) {
    this.events = new EventList(settings.columns.flatMap((column, i) => (isInputColumn(column) ? i : [])));
    this.opening = new Opening(settings);
  }

  decode(chunk: Uint8Array): DecoderEvent[] {
    const bytes = this.tail
      ? Buffer.concat([this.tail, chunk])
      : Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    this.tail = undefined;
    let wholeLines = bytes.length;
    while (wholeLines > 0 && bytes[wholeLines - 1] !== LF && bytes[wholeLines - 1] !== CR) wholeLines--;
    for (let at = 0; at < bytes.length;) {
      if (this.stream && !this.interrupted && !this.reader.midLine) {
        const { rules, flow } = this.stream;
        at = rules.scanner.fill(bytes, at, wholeLines, flow.chunk);
        if (flow.chunk.full) {
          flow.pass();
          continue;
        }
        if (at >= wholeLines && at < bytes.length && bytes.length - at <= LONGEST_TAIL) {
          this.tail = Buffer.from(bytes.subarray(at));
          break;
        }
      }
      const from = at;
      while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
      if (at++ === from && !this.reader.midLine) continue;
      for (const line of this.reader.read(bytes.subarray(from, at))) {
        const text = line && asText(line);
        if (this.stream) this.takeLine(this.stream, text);
        else this.takeOpeningLine(text);
      }
    }
    this.stream?.flow.pass();
    return this.events.take();
  }

  pause(): DecoderEvent[] {
    this.settle(false);
    return this.events.take();
  }

  end(): DecoderEvent[] {
    this.settle(true);
    if (!this.stream) this.skip(this.opening.takeAll());
    if (this.tail) this.reader.read(this.tail);
    this.tail = undefined;
    const unfinished = this.reader.unfinished();
    // Nothing shows that its last number is whole.
    if (unfinished !== undefined) this.reject(unfinished, "had no line end");
    return this.events.take();
  }

  private settle(end: boolean): void {
    const layout = this.stream ? undefined : this.opening.settle(end);
    if (layout) this.begin(layout);
    if (!this.stream) return;
    const { flow, owedToData } = this.stream;
    // A closing message takes no place in time, but a damaged last sample does.
    flow.addDamaged(owedToData);
    this.stream.owed -= owedToData;
    this.stream.owedToData = 0;
    flow.flush(end);
  }

  private takeOpeningLine(line: Line): void {
    const layout = this.opening.add(line);
    if (layout) this.begin(layout);
    else this.skip(this.opening.takeRubbish(this.joining ? 2 : 1));
  }

  private skip(lines: Line[]): void {
    this.joining &&= lines.length === 0;
    for (const line of lines) this.reject(line);
  }

  private begin(layout: GuessedLayout): void {
    const { settings, memory, events, warn } = this;
    const { columns } = settings;
    const { shape } = layout;
    const lines = this.opening.takeAll();
    const joined = this.joining && layout.rows[0].at === 0 && layout.rows.length > 1 && columns[0] !== "-";
    const leads = layout.rows.map(({ fields }) => fields[0]);
    const cut = joined && (isMissing(leads[0].text) || seemsCut(leads));
    const rows = layout.rows.slice(Math.max(Number(cut), countSettings(layout.rows.map(({ fields }) => fields))));
    const skipped = lines.splice(0, rows[0].at);
    // The end of a line from a device that was already streaming is no fault. It has no word that the samples lack.
    const words = skipped[0]?.match(/[a-z]{3,}/gi) ?? [];
    if (this.joining && words.every((word) => lines.some((line) => line?.includes(word)))) skipped.shift();
    if (!this.stream) this.skip(skipped);
    this.joining = false;

    const kinds = Array.from({ length: Math.max(layout.kinds.length, columns.length) }, (_, i): FieldKind => {
      if ((columns[i] ?? "-") === "-") return "text";
      return layout.kinds[i] === "clock" ? "clock" : "number";
    });
    const requiredFields = Math.min(kinds.length, rows[0].count);
    const rules = new LineRules({ shape, kinds, requiredFields, rows: rows.map(({ fields }) => fields) }, warn);
    rules.scanner.takesEmptyFields = false;
    checkColumns(columns, layout, warn);
    // A device prints its header only when it starts, and may be found running after a reconnection.
    memory.units = unitsIn(layout.headings) ?? memory.units;
    const units = rules.fields.map((rule, i) =>
      rule.kind === "clock" ? "s" : headingOf(rule).unit || (memory.units?.[i] ?? ""),
    );
    const inputUnits = units.filter((_, i) => isInputColumn(columns[i] ?? "-"));
    const forces = new ForceReadings(columns, inputUnits, memory.scales, warn);
    const timeUnit = secondsPer(units[columns.indexOf("t")] ?? "");
    const flow = new SampleFlow(settings, kinds.length, timeUnit, forces, events, warn);
    const stream = (this.stream = { key: keyOf(layout), rules, flow, unreadable: 0, owed: 0, owedToData: 0 });
    for (const line of lines) this.takeLine(stream, line, false);
  }

  private takeLine(stream: Stream, line: Line, mayBeginAnew = true): void {
    const { rules, flow } = stream;
    const meaning = line === null ? { places: 1, worded: true } : rules.read(line);
    if (meaning === "empty") return;
    if (meaning === "sample" && !flow.lacks(rules.values).stamp) {
      flow.addDamaged(stream.owed);
      stream.owed = stream.owedToData = 0;
      if (this.interrupted) this.opening.takeAll();
      this.interrupted = false;
      if (flow.lacks(rules.values).input) this.rejectSample(stream, line);
      flow.chunk.add(rules.values);
      if (flow.chunk.full) flow.pass();
      return;
    }
    this.interrupted = true;
    if (meaning === "words" || meaning === "summary") this.reject(line);
    else {
      const { places, worded } = typeof meaning === "string" ? { places: 1, worded: false } : meaning;
      stream.owed += places;
      if (!worded) stream.owedToData += places;
      this.rejectSample(stream, line);
    }
    const layout = mayBeginAnew ? this.opening.add(line) : undefined;
    if (layout && keyOf(layout) !== stream.key) this.beginAnew(stream, layout, line ?? "");
    else if (layout) this.opening.takeAll();
    else this.opening.takeRubbish(4);
  }

  /** The lines have taken another layout for good. To hold them to the old one would lose the run. */
  private beginAnew({ flow }: Stream, layout: GuessedLayout, line: string): void {
    flow.flush(true);
    const message = `After ${flow.rows} samples the lines changed their layout, to “${printable(line, 60)}”.`;
    this.warn(warning("layout-changed", message));
    this.events.unknownGap(1, "The lines changed their layout");
    this.begin(layout);
  }

  private rejectSample(stream: Stream, line: Line): void {
    this.reject(line);
    const lines = stream.flow.rows + stream.owed;
    if (isMostlyLost(++stream.unreadable, lines - stream.unreadable)) {
      const example = line === null ? "one is too long" : `one is “${printable(line, 60)}”`;
      this.warn(
        warning("mostly-lost", `Most lines do not fit the columns ${this.settings.columns.join(",")}: ${example}.`),
      );
    }
  }

  private reject(line: Line, fault = `did not fit the columns ${this.settings.columns.join(",")}`): void {
    this.stream?.flow.pass();
    this.events.reject();
    if (line !== null) {
      this.warn(warning("rejected-lines", `The first line rejected ${fault}: “${printable(line, 60)}”.`));
    } else {
      this.warn(
        warning("no-line-end", `More than ${LONGEST_LINE} bytes came without a line end.`, {
          cure: `On a serial port, the baud rate (${this.settings.baudRate}) is probably wrong. Otherwise the device does not send text.`,
        }),
      );
    }
  }

  private readonly warn = (warning: Warning): void => {
    if (this.warned.has(warning.code)) return;
    this.warned.add(warning.code);
    this.events.add({ kind: "warning", warning });
  };
}
