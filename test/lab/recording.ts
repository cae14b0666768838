import { disturb } from "./disturbances.js";
import { ANGLES, forceTable, LEVELS, meanForce, ring } from "./forces.js";
import type { Random } from "./random.js";
import type { Has } from "./scenes.js";
import type { Setup } from "./setup.js";

const OVERSAMPLE = 4;

/** The mean size of a level's force. */
function loadOf(level: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < level.length; i += 3) sum += Math.sqrt(level[i] ** 2 + level[i + 1] ** 2 + level[i + 2] ** 2);
  return sum / ANGLES;
}

/** The teeth jump out of the cut, and rub 10 % harder. */
function chatter(forces: Float64Array[], rate: number, frequency: number): void {
  const gains = forces[0].map((_, i) => Math.max(0, 1 + 1.3 * Math.sin((2 * Math.PI * frequency * i) / rate)));
  const scale = (1.1 * gains.length) / gains.reduce((sum, gain) => sum + gain);
  for (const samples of forces) for (let i = 0; i < samples.length; i++) samples[i] *= scale * gains[i];
}

/**
 * The cutter crosses a block: air, entry, steady cut, exit, air. Gives the forces on the workpiece, and their truth.
 * `rig` repeats its draws in every run; `luck` does not.
 */
export function record(s: Setup, has: Has, run: number, rig: Random, luck: Random) {
  const { between } = luck;
  const [radius, feed] = [s.diameter / 2, s.feeds[run]];
  // In mm/s. The table keeps its pace whatever the spindle does.
  const travel = (feed * s.pitch.length * s.rpm) / 60;
  // The slowest feed is steady for 1.5 to 2.5 s.
  let length = radius + (rig.between(1.5, 2.5) * travel * s.feeds[0]) / feed;
  if (has("long-entry")) length = radius * rig.between(1.2, 1.5);
  if (has("short-block")) length = radius * rig.between(0.6, 0.9);
  const moreAir = has("hand-touch", "rapid-bump", "reset-step", "coolant") ? 0.6 : 0;
  const [lead, tail] = [between(0.6, 1.2) + moreAir, between(0.6, 1.2) + moreAir];
  const period = lead + (length + radius) / travel + tail;
  const speed = 1 + (has("speed-off") ? rig.pick(-0.03, 0.03) : rig.between(-0.001, 0.001));
  const droop = has("droop") ? rig.between(0.01, 0.025) * (0.25 + (0.75 * feed) / s.feeds.at(-1)!) : 0;
  const table = forceTable(s, feed / (speed * (1 - droop)));
  const loads = table.map(loadOf);

  const fineRate = s.rate * OVERSAMPLE;
  const samples = Math.floor(period * s.rate) * (has("two-passes") ? 2 : 1);
  const fine = [0, 1, 2].map(() => new Float64Array(samples * OVERSAMPLE));
  const levelOf = (ahead: number) => Math.round(Math.max(0, Math.min(1, ahead / radius)) * LEVELS);
  // The spindle follows its load with a lag of 50 ms.
  const follow = 1 - Math.exp(-1 / (0.05 * fineRate));
  for (let i = 0, turns = between(), sag = 0; i < fine[0].length; i++) {
    const centre = (((i / fineRate) % period) - lead) * travel - radius;
    const near = levelOf(-centre);
    const far = levelOf(length - centre);
    sag += follow * ((droop * (loads[far] - loads[near])) / loads[LEVELS] - sag);
    turns += (speed * (1 - sag) * s.rpm) / 60 / fineRate;
    const at = 3 * Math.floor((turns - Math.floor(turns)) * ANGLES);
    for (let axis = 0; axis < 3; axis++) fine[axis][i] = table[near][at + axis] - table[far][at + axis];
  }
  if (has("chatter") && run === rig.whole(0, s.feeds.length)) {
    chatter(fine, fineRate, (s.rpm / 60) * (rig.whole(7, 13) + rig.between(0.25, 0.75)));
  }
  fine.forEach((axis, i) => {
    const frequency = () => (i < 2 ? rig.between(600, 2000) : rig.between(1500, 3000));
    if (has("ringing")) ring(axis, fineRate, frequency(), rig.between(0.03, 0.07));
  });
  const whole = fine.map((axis) => {
    const coarse = new Float64Array(samples);
    for (let i = 0; i < axis.length; i++) coarse[Math.floor(i / OVERSAMPLE)] += axis[i] / OVERSAMPLE;
    for (let i = 0; i < samples; i++) coarse[i] += s.noise * luck.normal();
    return coarse;
  });
  disturb(whole, has, { rate: s.rate, lead, tail, rig, luck });

  const [engaged, leaving] = [lead + radius / travel, lead + length / travel];
  const skipped = () => between(0.1, 0.4) * (leaving - engaged);
  const end = has("stops-mid-cut") ? leaving - skipped() : Infinity;
  const start = has("starts-mid-cut", "zeroed-in-cut") ? engaged + skipped() : 0;
  const forces = whole.map((axis) => {
    const kept = axis.subarray(Math.floor(start * s.rate), Math.floor(end * s.rate));
    // A charge amplifier that is switched to operate under load.
    return has("zeroed-in-cut") ? kept.map((force) => force - kept[0]) : kept;
  }) as [Float64Array, Float64Array, Float64Array];
  return {
    signal: { rate: s.rate, forces },
    /** When the cutter is fully engaged, in s. In a block shorter than its radius, it never is. */
    window: length > radius ? [Math.max(0, engaged - start), Math.min(end, leaving) - start] : null,
    /** On the tool. */
    mean: meanForce(table[LEVELS]),
    rpm: s.rpm * speed * (1 - droop),
  };
}
