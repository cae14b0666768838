// A frame is AA, a header, one more byte, a payload and 85. Values are big-endian, and nothing is escaped.
export const PREFIX = 0xaa;
export const SUFFIX = 0x85;
/** The header's upper four bits; the lower four give the payload's size. */
export const MEASUREMENT = 0x10;
export const REPLY = 0x50;
export const REQUEST = 0x90;

export const COMMANDS = { stop: 0x23, start: 0x24, readRate: 0x8a, setRate: 0x8b } as const;

/** Bits 6 to 4 of a measurement's status byte. A value takes this many bytes and one more. */
export const VALUE_TYPES = { int16: 1, int24: 2, float32: 3 } as const;
/** Integers span this much more than the nominal input range. */
export const OVERRANGE = 1.05;

export function frame(kind: number, third: number, payload: Uint8Array = new Uint8Array()): Buffer {
  return Buffer.from([PREFIX, kind | payload.length, third, ...payload, SUFFIX]);
}

export function float32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeFloatBE(value);
  return bytes;
}

/** The length of the frame at `at`: 0 if there is none, and more than the bytes that are left if it is too early to say. */
export function frameLength(bytes: Uint8Array, at: number): number {
  if (bytes[at] !== PREFIX) return 0;
  if (at + 3 > bytes.length) return Infinity;
  const [kind, size, status] = [bytes[at + 1] & 0xf0, bytes[at + 1] & 0x0f, bytes[at + 2]];
  const type = (status >> 4) & 7;
  let length = 4 + size;
  if (kind === MEASUREMENT && status & 0x80 && type >= 1 && type <= 3) length = 4 + (size + 1) * (type + 1);
  else if (kind !== REPLY && kind !== REQUEST) return 0;
  return at + length > bytes.length || bytes[at + length - 1] === SUFFIX ? length : 0;
}
