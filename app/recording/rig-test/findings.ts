import type { VerdictLevel } from "../../../calibration/verdict.js";
import type { Warning } from "../../../calibration/warnings.js";
import { significant } from "../../../calibration/numbers.js";
import { hasQuantity, quantity, type Quantity, say, textOf, type Words } from "../../../calibration/phrase.js";
import { DEFAULT_TRIGGER } from "../../contract/live.js";
import type { AirFigures, Finding, RigTestReport } from "../../contract/rig-test.js";
import { formatNumber } from "../../presentation/numbers.js";

/** Noise peaks at about this many times its RMS. */
const CREST = 5;
/** N per minute: twice what Kistler's usual 0.05 pC/s makes on four summed sensors of 3.7 pC/N. */
const MOST_DRIFT = 6.5;
/** N RMS. Less hum than this matters to no cut, however quiet the rest is. */
const LEAST_HUM = 0.5;

/** What was heard, before it is judged. */
export interface Heard extends Omit<RigTestReport, "verdict" | "findings"> {
  /** Why the listening ended early, or never began. */
  failure?: string;
  overloads: string[];
}

const newtons = (value: number): Quantity => quantity(value, "N", 2, formatNumber(significant(value, 2)));
const largest = (axes: AirFigures[], size: (axis: AirFigures) => number): AirFigures =>
  axes.reduce((most, axis) => (size(axis) > size(most) ? axis : most));
const said = ({ message, cure }: Warning): string => `${message} ${cure}`;

type Judged = [VerdictLevel, Words];

function rate({ rate: stated, measuredRate, warnings }: Heard): Judged {
  const mismatch = warnings.find(({ code }) => code === "rate-mismatch");
  if (mismatch) return ["unusable", said(mismatch)];
  if (!measuredRate) return ["caution", "The samples did not come for long enough to measure their rate."];
  const [measured, wanted] = [formatNumber(significant(measuredRate, 3)), formatNumber(stated, 6)];
  if (Math.abs(measuredRate / stated - 1) <= 0.01)
    return ["good", `Samples come at the stated ${wanted} Hz, within 1 %.`];
  return [
    "caution",
    `Samples seem to come at ${measured} Hz, not the stated ${wanted} Hz. Listen for longer to be sure.`,
  ];
}

function loss({ samples, lost, rejected, warnings }: Heard): Judged {
  const missing = warnings.find(({ code }) => code === "samples-missing");
  if (lost > 0) {
    const cure = "Check the cable and the baud rate, close other programs, or lower the sample rate.";
    return [lost > 0.01 * samples ? "unusable" : "caution", `${lost} of ${samples} samples were lost. ${cure}`];
  }
  if (missing) return ["caution", said(missing)];
  const skipped = rejected > 0 ? ` ${rejected} lines or frames held no sample, as is usual when a device starts.` : "";
  return ["good", `No loss was seen in ${samples} samples.${skipped}`];
}

function noise({ axes }: Heard): Judged {
  const still = axes.filter((axis) => axis.noise < 1e-9).map(({ name }) => name);
  if (still.length > 0) {
    return [
      "caution",
      `${still.join(", ")} did not move at all. Press on the dynamometer to see that it is wired, and that its amplifier operates.`,
    ];
  }
  const worst = largest(axes, (axis) => axis.noise);
  const size = say`The noise is ${newtons(worst.noise)} RMS at most, on ${worst.name}.`;
  const level = CREST * worst.noise;
  if (level <= DEFAULT_TRIGGER.level) return ["good", say`${size} Forces above ${newtons(level)} stand clear of it.`];
  return [
    "caution",
    say`${size} It hides forces below ${newtons(level)}. Stop the spindle and the coolant, check the shields, or
      choose a smaller range.`,
  ];
}

function drift({ axes }: Heard): Judged {
  const sure = ({ drift: size, driftError }: AirFigures): number => Math.abs(size) - 3 * driftError;
  const worst = largest(axes, sure);
  if (sure(worst) <= 0) {
    const bound = Math.max(...axes.map(({ drift: size, driftError }) => Math.abs(size) + 3 * driftError));
    if (bound <= MOST_DRIFT) return ["good", say`No drift shows; it is under ${newtons(bound)} a minute.`];
    return [
      "good",
      say`No drift shows, but the noise would hide ${newtons(bound)} a minute. A longer test is more sensitive.`,
    ];
  }
  const size = say`${worst.name} drifts most, by ${newtons(worst.drift)} a minute.`;
  if (sure(worst) <= MOST_DRIFT) return ["good", say`${size} The air before and after a cut takes that out.`];
  return ["caution", say`${size} Clean and dry the connectors, and let the amplifier and the dynamometer warm up.`];
}

function hum({ axes, mains }: Heard): Judged {
  if (axes[0].hum === null)
    return ["good", "The rate is too low to tell hum from other noise, and the noise above includes any."];
  if (!mains) return ["good", "No hum at 50 or 60 Hz stands out of the noise."];
  const worst = largest(axes, (axis) => axis.hum ?? 0);
  const size = say`Hum at ${mains} Hz is ${newtons(worst.hum ?? 0)} RMS at most, on ${worst.name}.`;
  // More than half of the noise's power.
  const dominates = axes.some((axis) => (axis.hum ?? 0) > Math.max(LEAST_HUM, axis.noise / Math.SQRT2));
  if (!dominates) return ["good", say`${size} That is too little to matter.`];
  return [
    "caution",
    say`${size} Earth the machine and the amplifier at one point, and lay the cable away from power leads.`,
  ];
}

function findingsOf(heard: Heard): Finding[] {
  const { failure, overloads, axes, samples } = heard;
  const judged: Partial<Record<Finding["topic"], Judged>> = {};
  if (failure) judged.Connection = ["unusable", failure];
  if (samples > 0) Object.assign(judged, { Rate: rate(heard), Loss: loss(heard) });
  if (overloads.length > 0) {
    judged.Overload = [
      "unusable",
      `Overloaded in air: ${overloads.join(", ")}. Reset the amplifier, and check the range and the wiring.`,
    ];
  }
  if (axes.length > 0) Object.assign(judged, { Noise: noise(heard), Drift: drift(heard), "Mains hum": hum(heard) });
  else if (!failure)
    judged.Noise = ["caution", "Too few samples came to judge noise, drift and hum. Listen for longer."];
  return Object.entries(judged).map(([topic, [level, words]]) => ({
    topic: topic as Finding["topic"],
    level,
    text: textOf(words),
    ...(hasQuantity(words) && { wording: words }),
  }));
}

export function judgeRig(heard: Heard): RigTestReport {
  const { failure, overloads, ...figures } = heard;
  const findings = findingsOf(heard);
  const warnings = heard.warnings.filter(({ code }) => code !== "rate-mismatch" && code !== "samples-missing");
  const at = (level: VerdictLevel): string[] =>
    findings.flatMap((each) => (each.level === level ? `the ${each.topic.toLowerCase()}` : []));
  const list = (topics: string[]): string => new Intl.ListFormat("en-GB").format(topics);
  const [faults, doubts] = [at("unusable"), [...at("caution"), ...(warnings.length > 0 ? ["the warnings"] : [])]];
  const verdict: RigTestReport["verdict"] =
    faults.length > 0
      ? { level: "unusable", summary: `Do not cut yet: mend ${list(faults)} first.` }
      : doubts.length > 0
        ? { level: "caution", summary: `The rig works, but look at ${list(doubts)}.` }
        : {
            level: "good",
            summary: "The rig works. This test cannot see a wrong scale, so check that with a known weight.",
          };
  return { ...figures, verdict, findings, warnings };
}
