const NEWTONS = new Map(
  Object.entries({
    ...{ n: 1, newton: 1, н: 1, kn: 1000, kilonewton: 1000, кн: 1000, dan: 10, mn: 0.001 },
    ...{ lbf: 4.4482216152605, lb: 4.4482216152605, pound: 4.4482216152605, kgf: 9.80665, kp: 9.80665 },
  }),
);
const VOLTS = new Map(Object.entries({ v: 1, volt: 1, mv: 0.001, millivolt: 0.001 }));
const SECONDS = new Map(
  Object.entries({
    ...{ s: 1, sec: 1, sek: 1, seg: 1, second: 1, с: 1, ms: 1e-3, msec: 1e-3, milli: 1e-3, millisecond: 1e-3 },
    ...{ μs: 1e-6, us: 1e-6, μsec: 1e-6, usec: 1e-6, micro: 1e-6, microsecond: 1e-6, ns: 1e-9, min: 60, minute: 60 },
  }),
);

function factorIn(table: Map<string, number>): (unit: string) => number | undefined {
  return (unit) => {
    // NFKC makes the micro sign and the Greek letter one. "Âµ" is the micro sign after a wrong decoding.
    const key = unit.replace("Âµ", "µ").normalize("NFKC").toLowerCase().replace(/\.$/, "");
    return table.get(key) ?? (key.length > 2 ? table.get(key.replace(/s$/, "")) : undefined);
  };
}

export const newtonsPer = factorIn(NEWTONS);
export const voltsPer = factorIn(VOLTS);
export const secondsPer = factorIn(SECONDS);

export function isKnownUnit(text: string): boolean {
  return (newtonsPer(text) ?? voltsPer(text) ?? secondsPer(text)) !== undefined;
}
