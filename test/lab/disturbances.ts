import type { Random } from "./random.js";
import type { Has } from "./scenes.js";

interface Circumstances {
  rate: number;
  /** Seconds of air before and after the cut. */
  lead: number;
  tail: number;
  /** Repeats its draws in every run; `luck` does not. */
  rig: Random;
  luck: Random;
}

const share = (value: number) => Math.max(0, Math.min(1, value));
const pulse = (t: number, start: number, stop: number, edge: number) =>
  share((t - start) / edge) - share((t - stop) / edge);

/** Adds, in place, what the dynamometer and the amplifier report beside the cut. */
export function disturb(forces: Float64Array[], has: Has, { rate, lead, tail, rig, luck }: Circumstances): void {
  const { between } = luck;
  const end = forces[0].length / rate;
  const change = (make: (axis: number) => (force: number, t: number) => number) =>
    forces.forEach((samples, axis) => {
      const changed = make(axis);
      for (let i = 0; i < samples.length; i++) samples[i] = changed(samples[i], i / rate);
    });

  if (has("drift")) {
    // An offset, and up to 2 N/s that fades over 30 s.
    change(() => {
      const [offset, slope] = [between(-20, 20), rig.between(-2, 2)];
      return (force, t) => force + offset + slope * 30 * (1 - Math.exp(-t / 30));
    });
  }
  if (has("hum")) {
    const [turn, phase] = [2 * Math.PI * rig.pick(50, 60), between(0, 2 * Math.PI)];
    change(() => {
      const size = rig.between(3, 12);
      return (force, t) => force + size * (Math.sin(turn * t + phase) + 0.3 * Math.sin(3 * (turn * t + phase)));
    });
  }
  if (has("coolant")) {
    // The jet comes on before the cut. On half of the rigs it also stops before the recording does.
    const [on, off] = [lead * between(0.3, 0.6), end - tail * between(0.3, 0.6) * rig.whole(0, 2)];
    change((axis) => {
      const push = axis < 2 ? rig.between(-15, 15) : rig.between(-30, -8);
      return (force, t) => force + pulse(t, on, off, 0.05) * (push + 2 * luck.normal());
    });
  }
  if (has("rapid-bump")) {
    // 5 to 15 kg at 4 m/s², starting and then braking.
    const [start, stop, push] = [lead * between(0.1, 0.25), lead * between(0.55, 0.75), 4 * rig.between(5, 15)];
    const bump = (t: number) => pulse(t, stop, stop + 0.1, 0.02) - pulse(t, start, start + 0.1, 0.02);
    change((axis) => (force, t) => (axis === 0 ? force + push * bump(t) : force));
  }
  if (has("hand-touch") && between() < 0.6) {
    const start = luck.pick(0, end - tail) + between(0.15, 0.4);
    const stop = start + between(0.3, 0.6);
    change((axis) => {
      const push = axis < 2 ? between(-30, 30) : between(-60, -15);
      return (force, t) => force + push * pulse(t, start, stop, 0.1);
    });
  }
  if (has("reset-step")) {
    // Old charge shows until the amplifier is reset, which reads zero for 0.1 s.
    const reset = lead * between(0.2, 0.5);
    change(() => {
      const charge = between(-60, 60);
      return (force, t) => (t < reset ? force + charge : t > reset + 0.1 ? force : 0);
    });
  }
}
