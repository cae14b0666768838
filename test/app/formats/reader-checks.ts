import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect } from "vitest";
import type { TableReader } from "../../../app/formats/table/table-reader.js";
import { InputError } from "../../../calibration/input-error.js";
import type { Warning } from "../../../calibration/warnings.js";
import { scratchFolder } from "../../support/scratch.js";

/** All that a reader gives for a file. */
export function readWhole(reader: TableReader, path: string) {
  const warnings: Warning[] = [];
  const tables = [];
  const context = {
    progress(fraction: number) {
      if (!(fraction >= 0 && fraction <= 1)) throw new Error(`The progress is ${fraction}.`);
    },
    warn: (warning: Warning) => void warnings.push(warning),
  };
  for (const { name, rate, columns, chunks } of reader(path, context)) {
    const values = columns.map((): number[] => []);
    for (const chunk of chunks) chunk.forEach((column, i) => values[i].push(...column));
    tables.push({
      name,
      rate,
      names: columns.map((each) => each.name),
      units: columns.map(({ unit }) => unit),
      values,
    });
  }
  return { tables, warnings };
}

/** A function that reads bytes as if they were a file. */
export function bytesReader(reader: TableReader) {
  const path = join(scratchFolder(), "file");
  return (bytes: Uint8Array | string) => {
    writeFileSync(path, bytes);
    return readWhole(reader, path);
  };
}

/** Columns of one length. */
export function arbitraryColumns(value: fc.Arbitrary<number>, shortest = 2) {
  return fc
    .integer({ min: shortest, max: shortest + 40 })
    .chain((rows) => fc.array(fc.array(value, { minLength: rows, maxLength: rows }), { minLength: 2, maxLength: 5 }));
}

function arbitraryDamage(intact: Uint8Array) {
  const place = fc.noBias(fc.nat(intact.length - 1));
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 0x7f, 0x80, 0xff));
  const run = fc.array(byte, { minLength: 1, maxLength: 8 });
  return fc.oneof(
    place.map((end) => intact.slice(0, end)),
    fc.tuple(place, run).map(([at, bytes]) => Uint8Array.of(...intact.slice(0, at), ...bytes, ...intact.slice(at + 3))),
    {
      weight: 4,
      arbitrary: fc.array(fc.tuple(place, byte), { minLength: 1, maxLength: 4 }).map((changes) => {
        const bytes = Uint8Array.from(intact);
        for (const [at, value] of changes) bytes[at] = value;
        return bytes;
      }),
    },
  );
}

/** Damaged copies of a file are read or refused with an InputError. `check` sees those that were read. */
export function expectToSurviveDamage(
  reader: TableReader,
  intact: Uint8Array,
  check?: (result: ReturnType<typeof readWhole>) => void,
  pack = (bytes: Uint8Array) => bytes,
) {
  const read = bytesReader(reader);
  let refused = 0;
  fc.assert(
    fc.property(arbitraryDamage(intact), (bytes) => {
      try {
        const result = read(pack(bytes));
        check?.(result);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        refused++;
      }
    }),
    { numRuns: 300 },
  );
  expect(refused).toBeGreaterThan(20);
}
