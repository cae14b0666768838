// Writes MATLAB level 5, uncompressed and little-endian, after MathWorks' "MAT-File Format".
import { writeSync } from "node:fs";
import { InputError } from "../../../calibration/input-error.js";
import type { Excerpt } from "../table/excerpt.js";
import { identifierFor } from "../table/identifier.js";
import { withFile } from "../../runtime/output-path.js";

const TYPE = { int8: 1, uint8: 2, int32: 5, uint32: 6, double: 9, matrix: 14, utf8: 16 };
const CLASS = { cell: 1, struct: 2, char: 4, double: 6, logical: 0x209 };
const FIELD_NAME_BYTES = 32;
/** MATLAB loads no level 5 variable of 2 GiB or more. */
const MOST_SAMPLES = 268_000_000;

const bytesOf = (array: ArrayBufferView): Buffer => Buffer.from(array.buffer, array.byteOffset, array.byteLength);

function tag(type: number, bytes: number): Buffer {
  return bytesOf(Uint32Array.of(type, bytes));
}

function element(type: number, content: Buffer): Buffer {
  return Buffer.concat([tag(type, content.length), content, Buffer.alloc(-content.length & 7)]);
}

/** `following` bytes of content are written later. */
function array(name: string, kind: number, size: number[], content: Buffer[], following = 0): Buffer {
  const body = Buffer.concat([
    element(TYPE.uint32, bytesOf(Uint32Array.of(kind, 0))),
    element(TYPE.int32, bytesOf(Int32Array.from(size))),
    element(TYPE.int8, Buffer.from(name)),
    ...content,
  ]);
  return Buffer.concat([tag(TYPE.matrix, body.length + following), body]);
}

/** A JSON value as MATLAB would hold it. */
function variable(name: string, value: unknown): Buffer {
  if (typeof value === "boolean") return array(name, CLASS.logical, [1, 1], [element(TYPE.uint8, Buffer.of(+value))]);
  if (typeof value === "string") {
    // Readers disagree on the length of a character beyond 16 bits.
    const text = value.replaceAll(/[\u{10000}-\u{10ffff}]/gu, "\ufffd");
    return array(name, CLASS.char, [text ? 1 : 0, text.length], [element(TYPE.utf8, Buffer.from(text))]);
  }
  if (typeof value !== "object" || value === null) return variable(name, typeof value === "number" ? [value] : []);
  if (Array.isArray(value)) {
    const size = [value.length > 0 ? 1 : 0, value.length];
    return value.every((item) => typeof item === "number")
      ? array(name, CLASS.double, size, [element(TYPE.double, bytesOf(Float64Array.from(value)))])
      : array(
          name,
          CLASS.cell,
          size,
          value.map((item) => variable("", item)),
        );
  }
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  const names = fields.map(([field]) => field.slice(0, FIELD_NAME_BYTES - 1).padEnd(FIELD_NAME_BYTES, "\0"));
  return array(
    name,
    CLASS.struct,
    [1, 1],
    [
      // MATLAB wants this one in the small form, which shares eight bytes with its tag.
      tag(TYPE.int32 + (4 << 16), FIELD_NAME_BYTES),
      element(TYPE.int8, Buffer.from(names.join(""), "latin1")),
      ...fields.map(([, field]) => variable("", field)),
    ],
  );
}

/** A factor may be called anything, and a field may not. So `factorNames` has each field's name as it was entered. */
function infoOf(excerpt: Excerpt): object {
  const { factors, ...conditions } = excerpt.run.conditions;
  if (!factors) return excerpt.describe();
  const taken = new Set<string>();
  const fields = Object.keys(factors).map((name) => [identifierFor(name, taken, "factor"), name]);
  const levels = Object.fromEntries(fields.map(([field, name]) => [field, factors[name]]));
  return {
    ...excerpt.describe(),
    conditions: { ...conditions, factors: levels },
    factorNames: Object.fromEntries(fields),
  };
}

/** A column vector for each measured channel, the rate `fs`, and the structs `units` and `info`. */
export function writeMat(excerpt: Excerpt, path: string): void {
  const { samples, run } = excerpt;
  if (samples > MOST_SAMPLES) {
    throw new InputError(`A MAT-file holds at most ${MOST_SAMPLES} samples. Export a shorter window, or use Parquet.`);
  }
  withFile(path, (file) => {
    const writeAt = (position: number, bytes: Buffer): number => {
      for (let done = 0; done < bytes.length;)
        done += writeSync(file, bytes, done, bytes.length - done, position + done);
      return position + bytes.length;
    };
    let end = writeAt(0, Buffer.from(`${"MATLAB 5.0 MAT-file, written by millforce".padEnd(124)}\x00\x01IM`));
    // Each vector's place is known beforehand, so one pass over the run fills them all.
    const vectors = excerpt.columns.flatMap(({ identifier, unit, source }) => {
      if (source === undefined) return [];
      const position = writeAt(
        end,
        array(identifier, CLASS.double, [samples, 1], [tag(TYPE.double, samples * 8)], samples * 8),
      );
      end = position + samples * 8;
      return [{ identifier, unit, source, position }];
    });
    for (const chunk of excerpt.chunks()) {
      for (const vector of vectors) vector.position = writeAt(vector.position, bytesOf(chunk[vector.source]));
    }
    const units = Object.fromEntries(vectors.map(({ identifier, unit }) => [identifier, unit]));
    writeAt(
      end,
      Buffer.concat([variable("fs", run.rate), variable("units", units), variable("info", infoOf(excerpt))]),
    );
  });
}
