// Writers of WinDaq, catman and UFF files, after the makers' descriptions. They share no code with the readers.
const number = (method: string, size: number) => (value: number) => {
  const bytes = Buffer.alloc(size);
  bytes[method](value);
  return bytes;
};
const [u16, u32] = [number("writeUInt16LE", 2), number("writeUInt32LE", 4)];
const [f32, f64] = [number("writeFloatLE", 4), number("writeDoubleLE", 8)];

export function windaqBytes(
  channels: { name: string; unit: string; counts: number[]; slope?: number; intercept?: number }[],
  { rate = 1000, flags = 0, entries = 29, highBits = 0x20 } = {},
) {
  const header = Buffer.alloc(112 + 36 * entries);
  const rows = channels[0].counts.length;
  const data = Buffer.alloc(2 * rows * channels.length);
  const names = Buffer.from(channels.map(({ name }) => `${name}\0`).join(""), "latin1");
  header.writeUInt16LE(channels.length | (entries > 29 ? 0x100 : highBits));
  header.set([110, 36], 4);
  header.writeUInt16LE(header.length, 6);
  header.writeUInt32LE(data.length, 8);
  header.writeUInt32LE(8, 12);
  header.writeUInt16LE(names.length, 16);
  header.writeDoubleLE(1 / rate, 28);
  header.writeUInt16LE(flags, 100);
  header.set([1, 0x80], header.length - 2);
  channels.forEach(({ unit, counts, slope = 1, intercept = 0 }, c) => {
    header.writeDoubleLE(slope, 118 + 36 * c);
    header.writeDoubleLE(intercept, 126 + 36 * c);
    header.write(unit.padEnd(4), 134 + 36 * c, "latin1");
    counts.forEach((count, i) => data.writeInt16LE(count, 2 * (i * channels.length + c)));
  });
  return Buffer.concat([header, data, Buffer.alloc(8), names]);
}

export function catmanBytes(
  channels: { name: string; unit: string; values: number[]; stepMs?: number; bytes?: number; format?: number }[],
  { version = 5012, extendedSize = 148 } = {},
) {
  const text = (words: string) => Buffer.concat([u16(words.length), Buffer.from(words, "latin1")]);
  const header = [text("Nut, 20 °C")];
  if (version > 5010) header.push(...Array.from({ length: 32 }, (_, i) => text(i % 5 ? "" : "kept")));
  header.push(u16(channels.length), Buffer.alloc(8 + 4 * channels.length));
  const data = channels.flatMap(({ name, unit, values, stepMs = 1, bytes = 8, format = 0 }, i) => {
    const extended = Buffer.alloc(160);
    extended.writeDoubleLE(stepMs, 8);
    extended[140] = [8, 4, 2].indexOf(bytes);
    header.push(u16(i), u32(values.length), text(name), text(unit), text("note"), u16(format), u16(8), f64(45000));
    header.push(u32(extendedSize), extended.subarray(0, extendedSize), Buffer.of(2, 0, 2), f64(0), f64(1), u16(0));
    header.push(text("x*2"), ...(version > 5011 ? [u32(6), Buffer.from("sensor")] : []));
    if (bytes > 2) return values.map(bytes === 8 ? f64 : f32);
    const [min, max] = [Math.min(...values), Math.max(...values)];
    return [f64(min), f64(max), ...values.map((value) => u16(Math.round((32767 * (value - min)) / (max - min)) || 0))];
  });
  return Buffer.concat([u16(version), u32(6 + Buffer.concat(header).length), ...header, ...data]);
}

const int = (value: number, width: number) => String(value).padStart(width);
const real = (value: number, width: number, digits: number) =>
  value
    .toExponential(digits)
    .replace(/e([+-])(\d)$/, "e$10$2")
    .toUpperCase()
    .padStart(width);

export const uffDataset = (id: number, ...lines: string[]) =>
  Buffer.from(["    -1", int(id, 6), ...lines, "    -1", ""].join("\n"));

export const uffUnits = (perNewton: number) =>
  uffDataset(
    164,
    "         9USER                         2",
    [1, perNewton, 1].map((factor) => real(factor, 25, 17).replace("E", "D")).join(""),
    real(273.15, 25, 17),
  );

export function uffFunction(
  name: string,
  values: number[],
  {
    unit = "N",
    quantity = 13,
    direction = 0,
    kind = 1,
    step = 1e-3,
    times = undefined as number[] | undefined,
    double = false,
    binary = "",
    timeBytes = 4,
    eol = "\n",
  } = {},
) {
  const axis = (code: number, label: string, units: string) =>
    `${int(code, 10)}    0    0    0 ${label.padEnd(20)} ${units.padEnd(20)}`;
  const header = [
    ...[name, "NONE", "01-May-24 09:00:00", "NONE", "NONE"],
    `${int(kind, 5)}         0    0         0 NONE               1${int(direction, 4)} NONE               0   0`,
    [double ? 4 : 2, values.length, times ? 0 : 1].map((field) => int(field, 10)).join("") +
      [0, times ? 0 : step, 0].map((field) => real(field, 13, 5)).join(""),
    kind === 1 ? axis(17, "Time", "s") : axis(18, "Frequency", "Hz"),
    ...[axis(quantity, "NONE", unit), axis(0, "NONE", "NONE"), axis(0, "NONE", "NONE")],
  ];
  if (binary) {
    const stored = (value: number, bytes: number) => {
      const little = (bytes === 8 ? f64 : f32)(value);
      return binary === "big" ? little.reverse() : little;
    };
    const data = Buffer.concat(
      values.flatMap((value, i) => [...(times ? [stored(times[i], timeBytes)] : []), stored(value, double ? 8 : 4)]),
    );
    const opening = `    58b${int(binary === "big" ? 2 : 1, 6)}     2          11${int(data.length, 12)}     0     0`;
    return Buffer.concat([
      Buffer.from(["    -1", opening, ...header, ""].join(eol)),
      data,
      Buffer.from(`    -1${eol}`),
    ]);
  }
  const points = values.map(
    (value, i) => (times ? real(times[i], 13, 5) : "") + (double ? real(value, 20, 12) : real(value, 13, 5)),
  );
  const perLine = (double ? 4 : 6) / (times ? 2 : 1);
  const lines = Array.from({ length: Math.ceil(points.length / perLine) }, (_, i) =>
    points.slice(i * perLine, (i + 1) * perLine).join(""),
  );
  return Buffer.from(["    -1", "    58", ...header, ...lines, "    -1", ""].join(eol));
}
