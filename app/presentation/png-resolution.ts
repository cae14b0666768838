import { MM_PER_INCH } from "./numbers.js";

/** The signature and the header chunk, which every PNG starts with. */
const HEAD_BYTES = 33;

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

/** A canvas's PNG with its resolution stated, so that a word processor places it at its true size. */
export function withResolution(png: Uint8Array<ArrayBuffer>, dpi: number): Blob {
  const chunk = new Uint8Array(21);
  const fields = new DataView(chunk.buffer);
  const perMetre = Math.round((1000 * dpi) / MM_PER_INCH);
  fields.setUint32(0, 9);
  chunk.set(new TextEncoder().encode("pHYs"), 4);
  fields.setUint32(8, perMetre);
  fields.setUint32(12, perMetre);
  fields.setUint8(16, 1);
  fields.setUint32(17, crc32(chunk.subarray(4, 17)));
  return new Blob([png.subarray(0, HEAD_BYTES), chunk, png.subarray(HEAD_BYTES)]);
}
