// Writes TDMS segments field by field, for the cases that no real sample covers.
const CODES = { Int16: 2, Int32: 3, Uint32: 7, Float32: 9, Float64: 10 };
export type Kind = keyof typeof CODES | "BigUint64" | "Uint8";
export type Field = [Kind, number] | string;

export interface TdmsEntry {
  path: string;
  /** Absent: no values in this segment. */
  index?: Field[];
  properties?: Record<string, string | number>;
}

export const u32 = (...values: number[]) => values.map((value): Field => ["Uint32", value]);
export const valuesAs = (kind: Kind, values: number[]) => values.map((value): Field => [kind, value]);
export const UNCHANGED = u32(0);

export function plainIndex(kind: keyof typeof CODES | number, count: number): Field[] {
  return [...u32(20, typeof kind === "number" ? kind : CODES[kind], 1), ["BigUint64", count]];
}

/** A 16-bit analog input at `offset` in a row of its device's buffer. */
export function daqmxIndex(count: number, buffer: number, offset: number, widths: number[]): Field[] {
  return [
    ...u32(0x1269, 0xffffffff, 1),
    ["BigUint64", count],
    ...u32(1, 3, buffer, offset, 0, 0, widths.length, ...widths),
  ];
}

function encode(fields: Field[], little: boolean): Buffer {
  return Buffer.concat(
    fields.map((field) => {
      if (typeof field === "string")
        return Buffer.concat([encode(u32(Buffer.byteLength(field)), little), Buffer.from(field)]);
      const [kind, value] = field;
      const view = new DataView(new ArrayBuffer(Number(/\d+/.exec(kind)) / 8));
      if (kind === "BigUint64") view.setBigUint64(0, BigInt(value), little);
      else view[`set${kind}`](0, value, little);
      return Buffer.from(view.buffer);
    }),
  );
}

export function tdmsSegment(
  entries: TdmsEntry[] | undefined,
  values: Field[],
  { bigEndian = false, interleaved = false, newList = true } = {},
): Buffer {
  const describe = ({ path, index = u32(0xffffffff), properties = {} }: TdmsEntry): Field[] => [
    path,
    ...index,
    ...u32(Object.keys(properties).length),
    ...Object.entries(properties).flatMap(([name, value]): Field[] =>
      typeof value === "string" ? [name, ...u32(0x20), value] : [name, ...u32(10), ["Float64", value]],
    ),
  ];
  const metadata = encode(entries ? [...u32(entries.length), ...entries.flatMap(describe)] : [], !bigEndian);
  const data = encode(values, !bigEndian);
  const flags =
    (entries ? (newList ? 6 : 2) : 0) + (data.length ? 8 : 0) + (interleaved ? 32 : 0) + (bigEndian ? 64 : 0);
  const lengths = valuesAs("BigUint64", [metadata.length + data.length, metadata.length]);
  return Buffer.concat([
    Buffer.from("TDSm"),
    encode(u32(flags), true),
    encode([...u32(4713), ...lengths], !bigEndian),
    metadata,
    data,
  ]);
}
