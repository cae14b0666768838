// What a column's heading, or a field's label, says about its numbers.
import { AXIS_NAMES } from "../../calibration/model/axes.js";
import type { ColumnRole } from "../../calibration/read-options.js";
import { isKnownUnit, isUsualUnit, newtonsPer, secondsPer, voltsPer, weightPer } from "./units.js";

export interface Heading {
  /** Empty where there is none. */
  name: string;
  /** As written; empty where there is none. */
  unit: string;
}

/** In `Force (X)` and `Fx (feed)` the brackets hold part of the name. */
const NO_UNIT = /^(f?[xyz]|feed|cross.*|normal|axial|radial|tangential|passive|thrust|cutting|raw|filtered)$/i;
/** Firmware heads its clock with the function that it calls, or with the bare unit. */
const CLOCK_UNIT =
  /^(?:t|time|timestamp|elapsed)?_?(millis|micros|nanos|[mµμun]s|[mu]?secs?|(?:milli|micro)?seconds)(?:\(\))?$/i;

const FACTOR = /^\s*[x×*·/]\s*(?:10+|0[.,]0*1|(?:10\^|1e)[+-]?\d+|10[²³])$/i;

/** Splits `Fx [N]`, `Fx (N)`, `Fx/N`, `Fx_kN`, `Fx in N`, `FxKN` and the like. */
export function nameAndUnit(label: string): Heading {
  // Chinese and Japanese keyboards have brackets of their own.
  const text = label
    .trim()
    .slice(0, 200)
    .replaceAll(/[（［【]/g, "(")
    .replaceAll(/[）］】]/g, ")");
  const brackets = [...text.matchAll(/\s*[[({]\s*([^[({]*?)\s*[\])}]/g)];
  const bracket =
    brackets.find(([, unit]) => isKnownUnit(unit)) ??
    brackets.find(([whole, unit]) => text.endsWith(whole) && unit !== "" && !NO_UNIT.test(unit));
  if (bracket) {
    // Nothing says whether `[N] x1000` has been applied or is to be, so it makes a unit that is not known.
    const factor = FACTOR.exec(text.slice(bracket.index + bracket[0].length))?.[0] ?? "";
    return { name: text.replace(bracket[0] + factor, ""), unit: bracket[1] + factor };
  }
  const suffixed = /^(.+?)(?:[ _]in[ _]|[\s_/,-]+)([^\s_/,-]+)$/.exec(text) ?? /^(f[xyz]|time)(\D+)$/i.exec(text);
  if (suffixed && (isKnownUnit(suffixed[2]) || (/^f_?[xyz]$/i.test(suffixed[1]) && isUsualUnit(suffixed[2])))) {
    return { name: suffixed[1], unit: suffixed[2] };
  }
  // `Ms` is a spindle's moment, and `Ns` its speed.
  const unit = /^[MNU]s$/.test(text) ? undefined : CLOCK_UNIT.exec(text)?.[1];
  return { name: text.replace(/\s*[[(]\s*[\])]$/, ""), unit: unit ?? "" };
}

export const isForce = (role: string | undefined): role is "x" | "y" | "z" => AXIS_NAMES.some((axis) => axis === role);

const FORCE_WORD = "(?:f|(?:cutting)?force|kraft|fuerza|forza|força|сила)";
const FORCE = new RegExp(`^(?:${FORCE_WORD}([xyz])|([xyz])(?:axis)?${FORCE_WORD})$`);
const TIME_WORD = "time(?:stamp)?|zeit|tiempo|temps|tempo|tijd|tid|czas|čas|zaman|время|时间|時間";
const TIME = new RegExp(
  `^(t|ts|(elapsed|relative|date|host|pc|system|unix|epoch)?(${TIME_WORD})|timeofday|uhrzeit|elapsed|xvalue)$`,
);
/** `Time - Fx`, `Fx time`, `Data1_time_Fx`, `Time.1`: the time of one channel among several. */
const CHANNEL = String.raw`f_?[xyz]|force_?[xyz]|ch\s?\d+`;
const CHANNEL_TIME = new RegExp(
  `^(${TIME_WORD})(\\s+(\\d+\\s+)?-\\s+.+|[\\s_.]*(\\d+|[xyz]))$|` +
    `(^|[\\s_./-])((t|${TIME_WORD})[\\s_.-]*(${CHANNEL})|(${CHANNEL})[\\s_./-]+(t|${TIME_WORD}))$`,
  "i",
);
/** A program that saves a table numbers its rows, whether or not samples are missing. */
const ROW_NUMBER = /^(i|no|nr|idx|index|row)$/;
const SAMPLE_NUMBER = /^(samples?|sample(no|number|index)|scan)$/;
const COUNTER = /^(n|counter)$/;
const COUNTER_UNIT = /^([-#1]?|no\.?|nr\.?|n|counts?|samples?|scans?|index)$/;
/** These may as well name a converter's counts or a setting, so their values must show that they count. */
const PERHAPS_COUNTER =
  /^((rdt)?seq(uence)?|count|cnt|packet|pkt|frame|record|number|sample)(no|num|number|id|count|counter)?$/;

const keyOf = (name: string): string =>
  name
    .normalize("NFKC")
    .toLowerCase()
    .replaceAll(/[^\p{L}\p{N}]/gu, "");

export const isRowNumber = ({ name }: Heading): boolean => name === "" || ROW_NUMBER.test(keyOf(name));
export const isSampleNumber = ({ name }: Heading): boolean => SAMPLE_NUMBER.test(keyOf(name));
export const mayBeCounter = ({ name }: Heading): boolean => PERHAPS_COUNTER.test(keyOf(name));

/** `t1` may as well be a temperature, and `t_x` a torque. */
export const mayBeTime = ({ name, unit }: Heading): boolean => /^t_?[\dxyz]$/i.test(name) && unit === "";

/** A bare `g` may be an acceleration, so it is not among these. */
export function mayBeForce(unit: string): boolean {
  return unit === "" || (unit !== "g" && (newtonsPer(unit) ?? voltsPer(unit) ?? weightPer(unit)) !== undefined);
}

/** The role that a name and a unit give beyond doubt. */
export function roleFromName({ name, unit }: Heading): ColumnRole | undefined {
  const key = keyOf(name);
  if (secondsPer(unit) !== undefined || (CHANNEL_TIME.test(name) && unit === "")) return "t";
  // A word of its own, as in "Dyno Fx", "Dev1/Fx" or "wrench.force.x".
  const word = /(?:^|[\s/:._-])(?:f_?|force[._/])([xyz])(?:$|[\s/:_(])/i.exec(name);
  const force = FORCE.exec(key) ?? word;
  if (force) return (force[1] ?? force[2]).toLowerCase() as ColumnRole;
  if (isForce(key) && mayBeForce(unit)) return key;
  // "T" with some other unit is a torque or a temperature.
  if (TIME.test(key) && (key.length > 2 || !/^t/.test(key) || unit === "")) return "t";
  // So is "n" a speed, and "Sample" a channel.
  if ([COUNTER, SAMPLE_NUMBER, ROW_NUMBER].some((names) => names.test(key)) && COUNTER_UNIT.test(unit)) return "n";
  return /^(tach|taco|keyphasor)/.test(key) ? "tach" : undefined;
}
