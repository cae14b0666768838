// How well an alignment explains its recording.
import { dot, normalEquations, solverOf } from "../../fit/least-squares.js";
import { type Alignment, measuredOf, predictedOf, readingsOn, type Scene } from "./alignment.js";
import { Timeline } from "./timeline.js";
import { UNMODELLED } from "./unit-loads.js";

/** So many frames are joined, to lose what is left of the teeth. */
const JOINED = 4;

/**
 * The RMS of what the model leaves unexplained over that of the forces. A `lenient` one also forgives a wrong scale on
 * each axis, and forces that grow steadily, as they do with wear.
 */
export function misfitOf(scene: Scene, alignment: Alignment, lenient = false): number {
  const readings = readingsOn(scene, alignment);
  const joined = (forces: Float64Array): Float64Array =>
    Float64Array.from({ length: 3 * Math.floor(scene.frames.count / JOINED) }, (_, i) => {
      const first = JOINED * Math.floor(i / 3);
      let total = 0;
      for (let frame = first; frame < first + JOINED; frame++) {
        if (readings.cutter[frame] === UNMODELLED) return 0;
        total += forces[3 * frame + (i % 3)];
      }
      return total;
    });
  const [measured, model] = [measuredOf(scene), predictedOf(readings, alignment.coefficients)].map(joined);
  const residual = measured.map((force, i) => force - model[i]);
  let missed = dot(residual, residual);
  if (lenient) {
    const units = [0, 1, 2, 3, 4, 5].map((j) =>
      joined(
        predictedOf(
          readings,
          alignment.coefficients.map((own) => own.map((_, k) => Number(j === k))),
        ),
      ),
    );
    const scales = [1, 2].map((axis) => model.map((force, i) => (i % 3 === axis ? force : 0)));
    const trends = units.map((unit) => unit.map((force, i) => (force * i) / unit.length));
    const { gram, pull } = normalEquations({ residual, columns: [...units, ...scales, ...trends] });
    missed = Math.max(0, missed - dot(solverOf(gram).solve(pull), pull));
  }
  return dot(measured, measured) > 0 ? Math.sqrt(missed / dot(measured, measured)) : 1;
}

/** The share of the cutting frames at full feed whose advance is over a tenth away from the machine's. */
export function offPaceOf({ part, steps, frames, loads }: Scene, { machine, places }: Alignment): number {
  const timeline = new Timeline(part, steps, machine);
  let [off, all] = [0, 0];
  for (let i = 0; i < frames.count; i++) {
    const step = Math.min(steps.count - 1, Math.floor(places[i]));
    const pace = (timeline.timeAt(places[i + 1]) - timeline.timeAt(places[i])) / frames.seconds;
    // A feed hold is no matter.
    if (loads.cutter[step] < 0 || timeline.slowingOf(step) > 0.01 || pace < 0.1) continue;
    all++;
    if (Math.abs(pace - 1) > 0.1) off++;
  }
  return all && off / all;
}
