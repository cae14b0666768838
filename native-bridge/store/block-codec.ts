// Packs readings into the narrowest encoding that gives every one of them back exactly.
import { crc32 } from "node:zlib";

export interface StoredBlock {
  encoding: keyof typeof ARRAYS;
  /** Decimal places of the integer encodings: reading = word / 10^places. */
  places: number;
  checksum: number;
  data: Uint8Array;
}

const ARRAYS = { i2: Int16Array, i4: Int32Array, d4: Int32Array, f4: Float32Array, f8: Float64Array };
const TENS = Float64Array.from({ length: 15 }, (_, places) => Number(`1e${places}`));

/** A `d4` word is a signed 28-bit mantissa above 4 bits of decimal places; 15 places mean a gap. */
const MANTISSA_LIMIT = 2 ** 27 - 1;
const GAP = 15;

type Packed = Pick<StoredBlock, "encoding" | "places"> & { words: ArrayBufferView };

/** Counts, and text with a fixed number of decimals. */
function packFixedPoint(values: Float64Array): Packed | undefined {
  let places = 0;
  let largest = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    while (Math.round(value * TENS[places]) / TENS[places] !== value) {
      if (++places === TENS.length) return undefined;
    }
    largest = Math.max(largest, value, -value - 1 / TENS[places]);
  }
  const scale = TENS[places];
  if (largest * scale >= 2 ** 31 - 1) return undefined;
  const encoding = largest * scale < 2 ** 15 - 0.5 ? "i2" : "i4";
  const words = new ARRAYS[encoding](values.length);
  for (let i = 0; i < values.length; i++) {
    words[i] = Math.round(values[i] * scale);
    if (words[i] / scale !== values[i]) return undefined;
  }
  return { encoding, places, words };
}

/** Text with up to eight significant digits, and anything with gaps. */
function packDecimal(values: Float64Array): Packed | undefined {
  const words = new Int32Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (Number.isNaN(value)) {
      words[i] = GAP;
      continue;
    }
    const size = Math.abs(value);
    let places = 0;
    while (places < GAP - 1 && size * TENS[places + 1] <= MANTISSA_LIMIT) places++;
    const mantissa = Math.round(value * TENS[places]);
    if (size > MANTISSA_LIMIT || mantissa / TENS[places] !== value) return undefined;
    words[i] = (mantissa << 4) | places;
  }
  return { encoding: "d4", places: 0, words };
}

function packFloat(values: Float64Array): Packed {
  const single = values.every((value) => Object.is(Math.fround(value), value));
  return { encoding: single ? "f4" : "f8", places: 0, words: single ? new Float32Array(values) : values };
}

function checksumOf({ encoding, places, data }: Omit<StoredBlock, "checksum">): number {
  return crc32(data, crc32(`${encoding}${places}`));
}

export function encodeBlock(values: Float64Array): StoredBlock {
  const { encoding, places, words } = packFixedPoint(values) ?? packDecimal(values) ?? packFloat(values);
  const data = new Uint8Array(words.buffer, words.byteOffset, words.byteLength);
  return { encoding, places, data, checksum: checksumOf({ encoding, places, data }) };
}

/** The readings, or undefined if the block is damaged. */
export function decodeBlock(block: StoredBlock): Float64Array | undefined {
  if (!(block.data instanceof Uint8Array) || checksumOf(block) !== block.checksum) return undefined;
  // The copy aligns the bytes for a wider view.
  const words = new ARRAYS[block.encoding](new Uint8Array(block.data).buffer);
  const values = new Float64Array(words);
  if (block.encoding === "d4") {
    for (let i = 0; i < values.length; i++) {
      const places = values[i] & 15;
      values[i] = places === GAP ? NaN : (values[i] >> 4) / TENS[places];
    }
  } else if (block.places > 0) {
    const scale = TENS[block.places];
    for (let i = 0; i < values.length; i++) values[i] /= scale;
  }
  return values;
}
