// How numbers are typed and shown, the same on the screens, in reports and on the command line.
export const MM_PER_INCH = 25.4;

const MM_PER_UNIT: Record<string, number> = { mm: 1, um: 1e-3, µm: 1e-3, μm: 1e-3, cm: 10, in: MM_PER_INCH };

/** A number with a decimal point or comma; NaN for anything else, empty text included. */
export function parseDecimal(text: string): number {
  const plain = text.trim().replace("−", "-").replace(",", ".");
  const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** Drops the last bits that a unit conversion leaves behind: 0.1 in is 2.54 mm. */
export function withoutRoundingNoise(value: number): number {
  return Number(value.toPrecision(12));
}

/** A length in mm from text such as `0.5`, `2um` or `0,5 in`; NaN if it is none. A bare number is in `bareUnit`. */
export function parseLength(text: string, bareUnit = "mm"): number {
  const [, number, unit] = /^(.*?)(mm|[uµμ]m|cm|in)?$/s.exec(text.trim().toLowerCase()) ?? [];
  return withoutRoundingNoise(parseDecimal(number) * MM_PER_UNIT[unit ?? bareUnit]);
}

/** About `digits` significant digits, whole numbers in full, and a dash for what is not known. */
export function formatNumber(value: number | null | undefined, digits = 4): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return "–";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-6 || size >= 1e10)) return value.toExponential(Math.min(digits - 1, 2));
  return String(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

/** A fixed number of decimals, so that a column lines up; never "-0.0". */
export function formatFixed(value: number | null | undefined, decimals: number): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return "–";
  return value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "");
}
