// What must be said beside a calibration's coefficients.
import { compensatedBand } from "../../calibration/dynamics/dynamometer/compensation.js";
import { isCoupled, type ResponseTable } from "../../calibration/dynamics/dynamometer/response-table.js";
import { type ExplanationName, EXPLANATIONS } from "../../calibration/fit/explanations/index.js";
import type { CalibratedRange, Calibration, Refined } from "../../calibration/fit/result.js";
import { AXIS_NAMES, parseAxes } from "../../calibration/model/axes.js";
import type { Conventions } from "../../calibration/model/force-law.js";
import { listed } from "../../calibration/verdict.js";
import { joined, type Phrase, quantity, type Quantity, say, textOf } from "../../calibration/phrase.js";
import { inMillimetres } from "./conditions-text.js";
import { formatFixed, formatNumber } from "./numbers.js";
import { AXIS_LABELS } from "./plot.js";
import { FRAME_NAMES } from "./run-frame.js";

export const METHOD_NAMES = { mean: "Mean forces", waveform: "Waveform" };
export const EDGE_LENGTH_NAMES = { projected: "Projected (ds = db)", helical: "True helical edge" };
export const AXIAL_SIGN_NAMES = { standard: "Fz = −Fa", textbook: "Fz = +Fa (textbook)" };

export type Fact = [label: string, text: string];
type Summary = Omit<Calibration, "runs" | "lines">;

export function describeConventions({ edgeLength, axialSign }: Required<Conventions>): string {
  return `${edgeLength} edge length, ${AXIAL_SIGN_NAMES[axialSign]}`;
}

export function describeResponse(table: ResponseTable): string {
  const count = AXIS_NAMES.filter((axis) => table[axis]).length;
  const kind = isCoupled(table) ? `${count} × ${count} response` : "response of each axis by itself";
  return `measured ${kind}, which holds from 0 to ${compensatedBand(table)} Hz`;
}

/** Given the `axes`, each channel is named as the plots name it, and as the dynamometer does where that differs. */
function describeRinging(ringing: Calibration["ringing"], axes?: string): string {
  if (!ringing) return "not compensated";
  const nameOf = (channel: string): string => {
    const axis = parseAxes(axes).findIndex((each) => AXIS_NAMES[each.channel] === channel);
    return AXIS_NAMES[axis] === channel ? AXIS_LABELS[axis] : `${AXIS_LABELS[axis]} (the dynamometer's ${channel})`;
  };
  if (ringing.source === "response" && isCoupled(ringing.response)) return describeResponse(ringing.response);
  if (ringing.source === "response")
    return `measured response of ${Object.keys(ringing.response).map(nameOf).sort().join(", ")}`;
  const modes = Object.entries(ringing.modes).map(
    ([channel, { frequency, damping, blow }]) =>
      `${nameOf(channel)} at ${formatNumber(frequency)} Hz, ${formatNumber(100 * damping, 2)} % damping${blow ? ", with an empirical blow from each tooth" : ""}`,
  );
  return modes.sort().join("; ");
}

export function describeRange(range: CalibratedRange, length = inMillimetres): string {
  const span = (key: keyof CalibratedRange, show: (value: number) => string): string =>
    [...new Set(range[key].map(show))].join(" to ");
  const unitOnce = (text: string): string => text.replace(/\s\S+ to /, " to ");
  return [
    unitOnce(span("feed", (feed) => length(feed, "mm/tooth"))),
    `${unitOnce(span("depth", (depth) => length(depth, "mm")))} deep`,
    `${span("immersion", (share) => formatNumber(100 * share, 3))} % immersion`,
    unitOnce(span("cuttingSpeed", (speed) => length(speed, "m/min", 3))),
  ].join(", ");
}

function describeRunout({ runout, runoutInterval, fluteRadii }: Summary): Phrase {
  const microns = (length: number): Quantity => quantity(1000 * length, "µm", 3, formatFixed(1000 * length, 1));
  const interval = runoutInterval
    ? say` (95 %: ${{ ...microns(runoutInterval[0]), only: "number" }} to ${microns(runoutInterval[1])})`
    : "";
  return say`${microns(runout ?? NaN)}${interval}; flute radii ${joined(fluteRadii?.map(microns) ?? [], ", ")} from their mean`;
}

/** What the fit found besides the coefficients. */
export function findingsOf(result: Summary, show: (words: Phrase) => string = textOf): Fact[] {
  const rSquared = result.rSquared.map((value, axis) => `${AXIS_LABELS[axis]} ${formatFixed(value, 3)}`).join(", ");
  const findings: Fact[] = [[result.method === "mean" ? "R² of the means" : "R² of the revolutions", rSquared]];
  if (result.runout !== null) findings.push(["Runout", show(describeRunout(result))]);
  if (result.mounting !== undefined)
    findings.push([
      "Mounting angle",
      `${formatFixed(result.mounting, 1)}°, by which the dynamometer's y leads flute 0`,
    ]);
  if (result.ringing) findings.push(["Ringing", describeRinging(result.ringing, result.axes)]);
  return findings;
}

/** What the refined coefficients rest on, as a sentence. */
export function describeRefined({ allowsFor }: Refined): string {
  const titles = allowsFor.map((name) => EXPLANATIONS[name as ExplanationName]?.title ?? name);
  return titles.length > 0
    ? `The refined fit allows for ${listed(titles)}.`
    : "The refined fit found nothing to allow for.";
}

/** What the coefficients mean, and where they hold. */
export function termsOf(result: Summary, length = inMillimetres): Fact[] {
  return [
    ["Method", METHOD_NAMES[result.method]],
    ["Axes", result.axes],
    ...(result.frame && result.frame !== "spindle" ? [["Dynamometer", FRAME_NAMES[result.frame]] satisfies Fact] : []),
    ...(result.bending ? [["Bending", "allowed for, from the tool's modes"] satisfies Fact] : []),
    ["Conventions", describeConventions(result.conventions)],
    ["Calibrated range", describeRange(result.range, length)],
  ];
}
