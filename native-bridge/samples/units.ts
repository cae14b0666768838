import { GRAVITY as KGF, NEWTONS_PER_LBF as LBF } from "../../calibration/numbers.js";

const NEWTONS = new Map(
  Object.entries({
    ...{ n: 1, newton: 1, н: 1, kn: 1000, kilonewton: 1000, кн: 1000, dan: 10, cn: 0.01, mn: 0.001, μn: 1e-6 },
    ...{ lbf: LBF, lb: LBF, pound: LBF, klbf: 1000 * LBF, kip: 1000 * LBF, ozf: LBF / 16 },
    ...{ kgf: KGF, kp: KGF, кгс: KGF, gf: KGF / 1000, tf: 1000 * KGF },
  }),
);
/** A load cell is often set up with weights, and then reads in their unit. */
const WEIGHTS = new Map(Object.entries({ kg: KGF, kilogram: KGF, g: KGF / 1000, gram: KGF / 1000, oz: LBF / 16 }));
const VOLTS = new Map(Object.entries({ v: 1, volt: 1, vdc: 1, mv: 1e-3, millivolt: 1e-3, μv: 1e-6, uv: 1e-6 }));
const SECONDS = new Map(
  Object.entries({
    ...{ s: 1, sec: 1, sek: 1, seg: 1, second: 1, с: 1, 秒: 1, min: 60, minute: 60, ns: 1e-9, nano: 1e-9 },
    ...{ ms: 1e-3, msec: 1e-3, milli: 1e-3, millisec: 1e-3, millisecond: 1e-3, мс: 1e-3 },
    ...{ μs: 1e-6, us: 1e-6, μsec: 1e-6, usec: 1e-6, micro: 1e-6, microsec: 1e-6, microsecond: 1e-6, мкс: 1e-6 },
  }),
);
const METRES = new Map(Object.entries({ m: 1, cm: 0.01, mm: 0.001, in: 0.0254, ft: 0.3048 }));
const COUNTS = /^(counts?|cnts?|cts|lsb|digits?|bits?|adc|adu)$/i;
/** Units that stand beside forces in a lab's files, and that no table above converts. */
const OTHERS =
  /^(pc|[mμu]?v\/v|[μu](ε|e|st|strain|m\/m)|[mk]?n[-·.* ]?c?m|[mμu]m|m\/s\^?2?|ma|[km]?pa|bar|psi|rpm|k?hz|db|°c|deg|%)$/i;
const PREFIXES = new Map(Object.entries({ p: -12, n: -9, u: -6, μ: -6, m: -3, k: 3, M: 6 }));

/** NFKC makes the micro sign and the Greek letter one. "Âµ" is the micro sign after a wrong decoding. */
const spelled = (unit: string): string => unit.replace("Âµ", "µ").normalize("NFKC");

function factorIn(table: Map<string, number>): (unit: string) => number | undefined {
  return (unit) => {
    const key = spelled(unit).toLowerCase().replace(/\.$/, "");
    return table.get(key) ?? (key.length > 2 ? table.get(key.replace(/s$/, "")) : undefined);
  };
}

export const newtonsPer = factorIn(NEWTONS);
export const weightPer = factorIn(WEIGHTS);
export const voltsPer = factorIn(VOLTS);
export const secondsPer = factorIn(SECONDS);

/** Of a unit of torque, such as Nm, N·cm or lbf-in. */
export function newtonMetresPer(unit: string): number | undefined {
  const written = spelled(unit).replaceAll(/[-·⋅.*\s_]/g, "");
  const [, before, force, after] = /^(in|ft)?(.+?)(mm|cm|m|in|ft)?$/i.exec(written) ?? [];
  const metres = METRES.get((before && !after ? before : before ? "" : (after ?? "")).toLowerCase());
  const newtons = force === undefined ? undefined : (newtonsPer(force) ?? weightPer(force));
  // A lower-case nm is a length.
  return metres && newtons && unit !== "nm" ? metres * newtons : undefined;
}

export const isCounts = (unit: string): boolean => COUNTS.test(unit);

/** A unit of force, voltage or time. */
export function isKnownUnit(text: string): boolean {
  return (newtonsPer(text) ?? voltsPer(text) ?? secondsPer(text)) !== undefined;
}

/** Any unit that is usual in a lab, whether or not it can be converted. */
export function isUsualUnit(text: string): boolean {
  return isKnownUnit(text) || weightPer(text) !== undefined || isCounts(text) || OTHERS.test(spelled(text));
}

/** How many of `to` make one `from`; undefined unless they measure the same thing. */
export function unitRatio(from: string, to: string): number | undefined {
  if (from === to) return 1;
  return [newtonsPer, weightPer, voltsPer, secondsPer]
    .map((per) => (per(from) ?? NaN) / (per(to) ?? NaN))
    .find((ratio) => ratio > 0);
}

/** The power of ten of an SI prefix that stands alone, as in LabVIEW's `812.345m`. */
export function prefixPower(letter: string): number | undefined {
  return PREFIXES.get(spelled(letter));
}
