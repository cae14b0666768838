import { warning } from "../../../calibration/warnings.js";
import { InputError } from "../../../calibration/input-error.js";
import { BinaryFile } from "../binary/binary-file.js";
import { chunksOf } from "../binary/stored-numbers.js";
import type { FileTable, ReadContext, ReadHints } from "../table/table-reader.js";
import { MatContents } from "./arrays.js";
import { variablesIn } from "./elements.js";
import { recordingsIn } from "./recordings.js";
import type { Format } from "../format.js";
import { writeMat } from "./write.js";

const SAVE_PLAIN = "In MATLAB, save the forces as real vectors or as one matrix; table2array converts a table.";

/** MATLAB level 5: what `save` writes with -v6 and -v7. */
export function* readMat(path: string, context: ReadContext, hints?: ReadHints): Generator<FileTable> {
  const file = BinaryFile.open(path);
  let scratch: BinaryFile | undefined;
  try {
    const variables = variablesIn(
      file,
      () => (scratch ??= BinaryFile.scratch()),
      (fraction) => context.progress(fraction / 2),
    );
    const contents = new MatContents(variables, hints?.complex);
    const recordings = recordingsIn(contents);
    if (recordings.length === 0) {
      throw new InputError(`${contents.leftOut[0] ?? "The file holds no vector or matrix of numbers."} ${SAVE_PLAIN}`);
    }
    for (const message of contents.leftOut.slice(0, 10))
      context.warn(warning("left-out", message, { cure: SAVE_PLAIN }));

    const allRows = recordings.reduce((sum, { samples }) => sum + samples, 0);
    let rowsRead = 0;
    for (const { name, rate, samples, columns: arrays } of recordings) {
      const columns = arrays.flatMap((array): typeof arrays =>
        array.imaginary
          ? [
              { ...array, part: "real" },
              { ...array, part: "imaginary", values: array.imaginary },
            ]
          : [array],
      );
      yield {
        name,
        rate,
        columns: columns.map(({ name, unit, part }) => ({ name, unit, ...(part && { part }) })),
        chunks: chunksOf(
          columns.map(({ values }) => [values]),
          samples,
          (count) => context.progress((1 + (rowsRead += count) / allRows) / 2),
        ),
      };
    }
  } finally {
    file.close();
    scratch?.close();
  }
}

export const mat: Format = {
  extensions: ["mat"],
  reader: {
    recognise: ({ signature }) => (signature.startsWith("MATLAB 5.0") ? "MATLAB MAT" : undefined),
    guess: ({ extension, bytes }) => (extension === "mat" && bytes.includes(0) ? "MATLAB MAT" : undefined),
    read: readMat,
  },
  writer: {
    label: "MATLAB (.mat)",
    hint: "A vector per channel, with the rate, units and conditions. For MATLAB and SciPy.",
    write: writeMat,
  },
};
