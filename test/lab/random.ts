/** Seeded random numbers. The same `key` gives the same draws. */
export function randomFrom(...key: (string | number)[]) {
  let state = [...key.join()].reduce((hash, letter) => Math.imul(hash ^ letter.charCodeAt(0), 16777619), 2166136261);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return (((mixed ^ (mixed >>> 14)) >>> 0) + 0.5) / 2 ** 32;
  };
  /** From `low` up to, but not including, `high`. */
  const whole = (low: number, high: number) => low + Math.floor((high - low) * next());
  return {
    between: (low = 0, high = 1) => low + (high - low) * next(),
    whole,
    pick: <T>(...choices: T[]) => choices[whole(0, choices.length)],
    /** With mean 0 and standard deviation 1. */
    normal: () => Math.sqrt(-2 * Math.log(next())) * Math.cos(2 * Math.PI * next()),
  };
}
export type Random = ReturnType<typeof randomFrom>;
