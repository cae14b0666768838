import type { Complex } from "../complex.js";

/** A natural frequency in Hz, with its damping ratio. */
export interface Pole {
  frequency: number;
  damping: number;
}

/**
 * A mode's answer to a force of frequency `hertz`, over its answer to a steady one: 1 / (1 − r² + 2iζr), where r is
 * `hertz` over the natural frequency. Under a window e^(−decay·t), it seems to die away faster by `decay`, 1/s.
 */
export function modeResponse({ frequency, damping }: Pole, hertz: number, decay = 0): Complex {
  const ratio = hertz / frequency;
  const added = decay / (2 * Math.PI * frequency);
  const stiff = 1 - ratio * ratio + added * (added + 2 * damping);
  const damped = 2 * (damping + added) * ratio;
  const squared = stiff * stiff + damped * damped;
  return [stiff / squared, -damped / squared];
}
