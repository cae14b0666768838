import { InputError } from "../../input-error.js";
import { type Warning, warning } from "../../warnings.js";
import { findHits, type Hit, type Refusal, type TapRecord } from "./hits.js";
import { joined, say } from "../../phrase.js";

export interface JudgedHits {
  hits: Hit[];
  /** The names of the records that hold none. */
  empty: string[];
}

/** A hit as it is listed. */
export interface ListedHit extends Partial<Refusal> {
  /** Counted from 1 through all the records. */
  hit: number;
  /** Its record's name. */
  source: string;
  /** Of its peak, s and N. */
  time: number;
  peak: number;
  /** How long the hammer touched, s. */
  contact: number;
}

export interface HitSummary {
  hits: ListedHit[];
  /** Those of `hits` that were not used, each with its `cause` and `reason`. */
  refused: ListedHit[];
  warnings: Warning[];
}

export function judgeRecords(records: TapRecord[], leaveOut: number[] = []): JudgedHits {
  const found = records.map(findHits);
  const hits = found.flat();
  const empty = records.filter((_, i) => found[i].length === 0).map(({ name }) => `"${name}"`);
  if (hits.length === 0) {
    throw new InputError(
      `There is no hit in ${empty.join(", ")}: no short pulse stands out of the hammer's signal. Check which column is the hammer's, its cable and the sample rate.`,
    );
  }
  const unknown = leaveOut.find((number) => !hits[number - 1]);
  if (unknown !== undefined)
    throw new InputError(`There is no hit ${unknown} to leave out. They count from 1 to ${hits.length}.`);
  for (const number of leaveOut) hits[number - 1].refusal ??= { cause: "left-out", reason: "Left out by you." };
  return { hits, empty };
}

export function acceptedHits({ hits }: JudgedHits): Hit[] {
  const accepted = hits.filter(({ refusal }) => !refusal);
  if (accepted.length > 0) return accepted;
  const reasons = hits
    .slice(0, 5)
    .map(({ name, refusal }, i) => say`Hit ${i + 1}, in "${name}": ${refusal?.wording ?? refusal?.reason ?? ""}`);
  throw new InputError(say`Every hit was refused. ${joined(reasons, " ")}`);
}

export function summariseHits({ hits, empty }: JudgedHits): HitSummary {
  const listed = hits.map(({ name, time, peak, pulse, rate, refusal }, i): ListedHit => ({
    ...{ hit: i + 1, source: name, time, peak, contact: (pulse[1] - pulse[0]) / rate },
    ...refusal,
  }));
  const refused = listed.filter(({ cause }) => cause);
  const warnings = empty.length > 0 ? [warning("no-hit", `There is no hit in ${empty.join(", ")}.`)] : [];
  if (listed.length - refused.length === 1)
    warnings.push(warning("single-hit", "One hit gives no coherence and no scatter."));
  return { hits: listed, refused, warnings };
}
