// A tool yields to the force across the feed. In a stable cut each tooth finds the last one's bending, so the chip stays
// as it is and only the wall moves. That changes the force in turn, so the two are settled together.
import { modeResponse } from "./mode.js";
import type { Bending } from "./tool-and-cut.js";

/** How far the tool has bent to the left, in mm, with the spindle at θ radians. It repeats with each tooth. */
export type Deflection = (theta: number) => number;

const TURN = 2 * Math.PI;
/** The bending has settled when a round changes it by less than this share. */
const SETTLED = 3e-4;
const MOST_ROUNDS = 60;

/** The bending in mm at each of `count` steps of a tooth's period, for one newton during the first step of each. */
function answerToPulse(modes: Bending["modes"], toothHertz: number, count: number): Float64Array {
  const answer = new Float64Array(count);
  for (const mode of modes) {
    const compliance = 1 / (1000 * mode.stiffness);
    answer[0] += compliance;
    // What the mode's mass adds to the plain spring, harmonic by harmonic.
    for (let k = 1; 2 * k < count && mode.frequency < Infinity; k++) {
      const [re, im] = modeResponse(mode, k * toothHertz);
      const [cosStep, sinStep] = [Math.cos((TURN * k) / count), Math.sin((TURN * k) / count)];
      for (let i = 0, cos = 1, sin = 0; i < count; i++) {
        answer[i] += (2 * compliance * ((re - 1) * cos - im * sin)) / count;
        const turned = cos * cosStep - sin * sinStep;
        sin = sin * cosStep + cos * sinStep;
        cos = turned;
      }
    }
  }
  return answer;
}

/**
 * The steady bending of a tool with like flutes. `forceWith` gives Fy in N at so many angles of one revolution, for a
 * tool that bends so. It has not `settled` where the tool is so weak that it bounces out of the cut.
 */
export function settleBending(
  modes: Bending["modes"],
  { flutes, rpm }: { flutes: number; rpm: number },
  forceWith: (deflection: Deflection | undefined, angles: number) => Float64Array,
): { deflection: Deflection; settled: boolean } {
  const count = Math.max(48, Math.ceil(360 / flutes));
  const answer = answerToPulse(modes, (flutes * rpm) / 60, count);
  const bent = new Float64Array(count);
  const deflection: Deflection = (theta) => {
    const teeth = (theta * flutes) / TURN;
    const place = (teeth - Math.floor(teeth)) * count;
    const step = Math.floor(place);
    return bent[step % count] + (place - step) * (bent[(step + 1) % count] - bent[step % count]);
  };
  const wanted = new Float64Array(count);
  for (let round = 0, pace = 0.85, before = Infinity; round < MOST_ROUNDS; round++) {
    const force = forceWith(round > 0 ? deflection : undefined, count * flutes);
    wanted.fill(0);
    for (let delay = 0; delay < count; delay++) {
      if (answer[delay] === 0) continue;
      for (let i = 0; i < count; i++) wanted[i] += answer[delay] * force[i < delay ? i - delay + count : i - delay];
    }
    let [change, size] = [0, 0];
    for (let i = 0; i < count; i++) {
      change += (wanted[i] - bent[i]) ** 2;
      size += wanted[i] ** 2;
    }
    // A weak tool overshoots, so the steps shorten whenever one has gained little.
    if (change > 0.8 * before) pace = Math.max(0.1, pace / 2);
    for (let i = 0; i < count; i++) bent[i] += pace * (wanted[i] - bent[i]);
    if (change <= SETTLED ** 2 * size) return { deflection, settled: true };
    before = change;
  }
  return { deflection, settled: false };
}
