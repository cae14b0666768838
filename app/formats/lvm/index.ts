import { significant } from "../../../calibration/numbers.js";
import { warning } from "../../../calibration/warnings.js";
import { InputError } from "../../../calibration/input-error.js";
import { checkTableCount } from "../table/limits.js";
import { readFileHeader, type Segment } from "./headers.js";
import { LvmRows } from "./rows.js";
import { rowChunks } from "../table/row-chunks.js";
import type { FileTable, ReadContext } from "../table/table-reader.js";
import { LineReader } from "../text/line-reader.js";
import { secondsPer } from "../../../native-bridge/samples/units.js";
import { DAY } from "../../../native-bridge/samples/time-of-day.js";
import type { Format } from "../format.js";

/**
 * Whether `next` carries on where the `rows` of `last` end: undefined if not, else the seconds to add to its times.
 * LabVIEW can write a header above every block of one recording, and can also append a new recording to a file.
 */
function continuation(last: Segment, rows: number, next: Segment): number | undefined {
  if (JSON.stringify([last.columns, last.step]) !== JSON.stringify([next.columns, next.step])) return undefined;
  if (Number.isNaN(last.step)) return next.start >= last.start ? 0 : undefined;
  const fits = (elapsed: number): boolean =>
    Math.abs(elapsed - rows * last.step) <=
    last.step / 2 + Math.min(rows * last.stepRounding, rows * last.step * 0.005);
  if (fits(next.start - last.start)) return 0;
  const byClock = (next.clock - last.clock + DAY) % DAY;
  return fits(byClock) ? last.start + byClock - next.start : undefined;
}

function rateOf({ step, stepRounding }: Segment, context: ReadContext): number | undefined {
  if (Number.isNaN(step)) return undefined;
  const rate = significant(1 / step, 14);
  if (!Number.isInteger(rate) && stepRounding / step > 1e-4) {
    const [low, high] = [step + stepRounding, step - stepRounding].map((bound) => (1 / bound).toPrecision(5));
    context.warn(
      warning(
        "rounded-rate",
        `The file rounds its time step to ${step} s, so the rate may be anywhere from ${low} to ${high} Hz.`,
      ),
    );
  }
  return rate;
}

/** LabVIEW Measurement text, versions 1 and 2. Segments that follow each other in time make one table. */
export function* readLvm(path: string, context: ReadContext): Generator<FileTable> {
  const lines = new LineReader(path, (fraction) => context.progress(fraction));
  try {
    const rows = new LvmRows(lines, readFileHeader(lines), context);
    let more = rows.next();
    if (!more) throw new InputError("The file has a header but no rows of numbers.");
    for (let table = 1; more && rows.segment; table++) {
      checkTableCount(table);
      const first = rows.segment;
      const timed = !Number.isNaN(rows.values[first.columns[0].field]);
      const columns = first.columns.slice(timed ? 0 : 1);
      if (first.leftOut.length > 0) {
        context.warn(warning("left-out", `These channels were left out: ${first.leftOut.join(", ")}.`));
      }

      const recording = (function* (): Generator<Float64Array> {
        const row = new Float64Array(columns.length);
        let [segment, count, shift] = [first, 0, 0];
        for (; more && rows.segment; more = rows.next(), count++) {
          if (rows.segment !== segment) {
            const seconds = continuation(segment, count, rows.segment);
            if (seconds === undefined) break;
            [segment, count] = [rows.segment, 0];
            if (timed && seconds !== 0) shift += seconds / (secondsPer(columns[0].unit) ?? 1);
          }
          for (let i = 0; i < columns.length; i++) row[i] = rows.values[columns[i].field];
          if (shift !== 0) row[0] += shift;
          yield row;
        }
        // Under a single header, Samples is the length of the first block, so more rows are usual.
        if (count < segment.statedSamples) {
          const message = `The header states ${segment.statedSamples} samples, but ${count} follow it.`;
          context.warn(warning("sample-count", message));
        }
      })();
      yield {
        name: table === 1 ? "" : `Segment ${table}`,
        columns: columns.map(({ name, unit }) => ({ name, unit })),
        rate: timed ? undefined : rateOf(first, context),
        blockSamples: first.statedSamples,
        chunks: rowChunks(recording, columns.length),
      };
      // Steps over the rows that nobody asked for.
      while (!recording.next().done);
    }
  } finally {
    lines.close();
  }
}

export const lvm: Format = {
  extensions: ["lvm"],
  reader: {
    recognise: ({ text }) => (/^\W*LabVIEW Measurement/i.test(text) ? "LabVIEW LVM" : undefined),
    read: readLvm,
  },
};
