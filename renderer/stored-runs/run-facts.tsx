import type { JSX } from "preact";
import { describeCut, describeTool } from "../../app/presentation/conditions-text.js";
import { describeFactors } from "../../app/presentation/factor-text.js";
import { describeCorrection } from "../../app/presentation/run-scales.js";
import type { Mark, Run } from "../../app/contract/project.js";
import { formatQuantity, shownWords } from "../components/units.js";
import { knownSummary } from "./summaries.js";
import { messageOf } from "../../calibration/warnings.js";

/** Empty if nothing is known: a cut with no width would otherwise read as a slot. */
export function cutText({ conditions: { cut = {} } }: Run): string {
  return Object.keys(cut).length > 0 ? describeCut(cut, formatQuantity) : "";
}

export function conditionTexts(run: Run): string[] {
  const { tool, material = "", factors } = run.conditions;
  return [
    tool ? describeTool(tool, formatQuantity) : "",
    material,
    cutText(run),
    describeFactors(factors, formatQuantity),
  ].filter(Boolean);
}

interface Flag {
  text: string;
  tone: "" | "good" | "warning" | "danger";
  reason?: string;
}

/** What went wrong while a run was recorded or read. Every list of runs shows these. */
export function faultsOf({ status, lost, rejected, marks, warnings }: Run): Flag[] {
  const has = (kind: Mark["kind"]): boolean => marks.some((mark) => mark.kind === kind);
  const faults: Flag[] = [];
  if (status !== "complete")
    faults.push({ text: status, tone: "danger", reason: warnings.find(({ code }) => code === status)?.message });
  if (has("overload")) faults.push({ text: "overload", tone: "danger", reason: "A channel reached its limit" });
  if (lost > 0 || has("gap")) faults.push({ text: "gap", tone: "danger", reason: `${lost} samples were lost` });
  if (rejected > 0) faults.push({ text: `${rejected} rejected`, tone: "warning", reason: "Damaged readings" });
  return faults;
}

/** Warnings that say again what a fault's badge says. */
const SAME_AS: Record<string, string> = { gaps: "gap", "time-gap": "gap", clipping: "overload" };

/** With what the signal shows, once it has been analysed. */
export function flagsOf(run: Run): Flag[] {
  const summary = knownSummary(run);
  const faults = faultsOf(run);
  // A file shorter than its header says is usual, and no fault of the cut.
  for (const raised of [...run.warnings.filter((w) => w.code !== "sample-count"), ...(summary?.warnings ?? [])]) {
    const { code } = raised;
    if (faults.every(({ text }) => text !== code && text !== SAME_AS[code]))
      faults.push({ text: code, tone: "warning", reason: shownWords(messageOf(raised)) });
  }
  if (faults.length === 0 && summary?.analysis)
    faults.push({ text: "good", tone: "good", reason: "No fault was found in the signal" });
  if (run.correction) faults.push({ text: "rescaled", tone: "", reason: describeCorrection(run) });
  return run.simulated ? [{ text: "simulated", tone: "warning" }, ...faults] : faults;
}

export function Badges({ flags }: { flags: Flag[] }): JSX.Element {
  return (
    <>
      {flags.map(({ text, tone, reason }) => (
        <span key={text} class={`badge ${tone}`} title={reason}>
          {text}
        </span>
      ))}
    </>
  );
}

/** Where there is room for only the `most`, faults come first and the rest are counted. */
export function RunFlags({ run, most = Infinity }: { run: Run; most?: number }): JSX.Element {
  let flags = flagsOf(run);
  if (flags.length > most) {
    const ranked = flags.toSorted((one, other) => Number(other.tone === "danger") - Number(one.tone === "danger"));
    const rest = ranked.slice(most).map(({ text }) => text);
    flags = [...ranked.slice(0, most), { text: `+${rest.length}`, tone: "", reason: rest.join(", ") }];
  }
  return (
    <>
      <Badges flags={flags} />
      {run.tags.map((tag) => (
        <span key={`#${tag}`} class="run-tag">
          #{tag}
        </span>
      ))}
    </>
  );
}

/** Whether each word of `search` is somewhere in the run's name, notes, tags, conditions or flags. */
export function matchesSearch(run: Run, search: string): boolean {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0) return true;
  const labels = [...run.tags.map((tag) => `#${tag}`), ...flagsOf(run).map(({ text }) => text)];
  const text = [run.name, run.notes, run.origin, ...labels, ...conditionTexts(run)].join(" ").toLowerCase();
  return words.every((word) => text.includes(word));
}
