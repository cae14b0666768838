import type { BinaryFile } from "./binary-file.js";

export interface NumberType {
  bytes: number;
  get(view: DataView, at: number, littleEndian: boolean): number;
}

export const NUMBER_TYPES = {
  int8: { bytes: 1, get: (view, at) => view.getInt8(at) },
  uint8: { bytes: 1, get: (view, at) => view.getUint8(at) },
  int16: { bytes: 2, get: (view, at, little) => view.getInt16(at, little) },
  uint16: { bytes: 2, get: (view, at, little) => view.getUint16(at, little) },
  int32: { bytes: 4, get: (view, at, little) => view.getInt32(at, little) },
  uint32: { bytes: 4, get: (view, at, little) => view.getUint32(at, little) },
  int64: { bytes: 8, get: (view, at, little) => Number(view.getBigInt64(at, little)) },
  uint64: { bytes: 8, get: (view, at, little) => Number(view.getBigUint64(at, little)) },
  float32: { bytes: 4, get: (view, at, little) => view.getFloat32(at, little) },
  float64: { bytes: 8, get: (view, at, little) => view.getFloat64(at, little) },
} satisfies Record<string, NumberType>;

/** `count` numbers in a file, the first at byte `start` and each `stride` bytes after the last. */
export interface StoredNumbers {
  file: BinaryFile;
  type: NumberType;
  littleEndian: boolean;
  start: number;
  stride: number;
  count: number;
}

const BYTES_PER_READ = 1 << 20;

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Fills `into` with the numbers from index `from` on. */
export function readNumbers(stored: StoredNumbers, from: number, into: Float64Array): void {
  const { file, type, littleEndian, start, stride } = stored;
  const perRead = Math.ceil(BYTES_PER_READ / stride);
  for (let done = 0; done < into.length; done += perRead) {
    const count = Math.min(perRead, into.length - done);
    const view = viewOf(file.read(start + (from + done) * stride, (count - 1) * stride + type.bytes));
    for (let i = 0; i < count; i++) into[done + i] = type.get(view, i * stride, littleEndian);
  }
}
