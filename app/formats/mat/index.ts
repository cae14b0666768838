import { warning } from "../../../calibration/warnings.js";
import { InputError } from "../../../calibration/input-error.js";
import { BinaryFile } from "../binary/binary-file.js";
import { type LoneChannel, tablesOfGroups, valuesOf } from "../binary/channel-tables.js";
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

    const groups = recordings.map(({ name: table, rate, samples, columns }) =>
      columns.flatMap(({ name, unit, values, imaginary }): LoneChannel[] => {
        const real = { name, unit, table, rate, samples, open: () => valuesOf(values) };
        return imaginary
          ? [
              { ...real, part: "real" },
              { ...real, part: "imaginary", open: () => valuesOf(imaginary) },
            ]
          : [real];
      }),
    );
    yield* tablesOfGroups(groups, context, 0.5);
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
