import type { FileReport, RecordingReport } from "../../contract/file-report.js";
import type { ReadOptions } from "../../../calibration/read-options.js";
import { OutlineBuilder } from "./outline.js";
import { RecordingFile } from "./recording-file.js";
import type { ReadContext } from "../table/table-reader.js";

const SHOWN_ROWS = 5;

/** Reads a file through, or up to about `sampleLimit` samples, and says what it holds. Only a preview has a limit, and draws an outline. */
export function describeFile(
  path: string,
  options: ReadOptions = {},
  progress?: ReadContext["progress"],
  sampleLimit = Infinity,
): FileReport {
  const file = new RecordingFile(path, options, progress);
  const recordings: RecordingReport[] = [];
  let samples = 0;
  for (const recording of file.recordings()) {
    const outline = new OutlineBuilder(recording.gains);
    for (const block of recording.blocks()) {
      if (sampleLimit < Infinity) outline.add(block);
      samples += block[0]?.length ?? 0;
      if (samples > sampleLimit) break;
    }
    const { marks, warnings, ...summary } = recording.summary(samples <= sampleLimit);
    const columns = recording.columns.map((column, i) => ({
      ...column,
      role: recording.roles[i],
      firstValues: Array.from(recording.head[i].subarray(0, SHOWN_ROWS), (value) =>
        Number.isFinite(value) ? value : null,
      ),
    }));
    recordings.push({
      table: recording.name,
      ...summary,
      columns,
      rows: recording.tableRows,
      outline: outline.finish(),
      warnings: [...file.takeWarnings(), ...warnings],
    });
    if (samples > sampleLimit) break;
  }
  recordings.at(-1)?.warnings.push(...file.takeWarnings());
  return { format: file.format, recordings, whole: samples <= sampleLimit };
}
