import type { ForceSignal } from "./force-signal.js";
import type { Span } from "./measured-forces.js";
import { smoothTrack } from "./smooth-track.js";
import { extremesOf, median } from "./statistics.js";

/** Where the signal rises through its middle, in fractional samples. It must fall below a third before it counts again. */
function risingEdges(tach: Float64Array): number[] {
  const [min, max] = extremesOf(tach);
  const [low, middle] = [min + (max - min) / 3, (min + max) / 2];
  const edges: number[] = [];
  for (let i = 1, armed = tach[0] < low; i < tach.length; i++) {
    if (tach[i] < low) armed = true;
    else if (armed && tach[i] >= middle) {
      const before = (tach[i] - middle) / (tach[i] - tach[i - 1]);
      if (Number.isFinite(before)) edges.push(i - before);
      armed = false;
    }
  }
  return edges;
}

/**
 * The sample positions that bound whole revolutions within the cut, or nothing if the pulses are not regular.
 * A missed pulse is filled in and a stray one is dropped.
 */
export function tachometerRevolutions(tach: Float64Array, [from, to]: Span): Float64Array | undefined {
  const edges = risingEdges(tach.subarray(from, to));
  const intervals = edges.slice(1).map((edge, i) => edge - edges[i]);
  const usual = median(intervals);
  const regular = intervals.map((interval) => Math.abs(interval / usual - 1) < 0.15);
  if (edges.length < 3 || usual < 8 || regular.filter(Boolean).length < 0.7 * intervals.length) return undefined;

  const first = regular.indexOf(true);
  const pulses = [edges[first]];
  let period = intervals[first];
  for (const edge of edges.slice(first + 1)) {
    const since = edge - pulses[pulses.length - 1];
    const turns = Math.round(since / period);
    if (turns === 0 || Math.abs(since / period - turns) > 0.15 * Math.sqrt(turns)) continue;
    for (let missed = 1; missed < turns; missed++) pulses.push(NaN);
    pulses.push(edge);
    period += 0.25 * (since / turns - period);
  }
  if (pulses.length * usual < (to - from) / 2) return undefined;
  // An edge is known only to the nearest sample; smoothing takes that jitter out.
  return smoothTrack(Float64Array.from(pulses, (edge, k) => edge - k * usual)).map(
    (late, k) => from + k * usual + late,
  );
}

/** The usual speed in rpm over a whole recording, if it has a tachometer that works. */
export function tachometerSpeed({ tach, rate }: ForceSignal): number | undefined {
  const bounds = tach && tachometerRevolutions(tach, [0, tach.length]);
  return bounds && (60 * rate) / median(bounds.subarray(1).map((end, k) => end - bounds[k]));
}
