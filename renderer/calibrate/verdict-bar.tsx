import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { StudyResult } from "../../app/contract/studies.js";
import { counted } from "../../app/presentation/numbers.js";
import { byCause, describeProposal, VERDICT_NAMES } from "../../app/presentation/verdict-text.js";
import { RUN } from "../../calibration/fit/campaign/levels.js";
import { PASS } from "../../calibration/model/factors.js";
import { EDGE, SPEED } from "../../calibration/model/law-terms.js";
import type { Warning } from "../../calibration/warnings.js";
import { Button } from "../components/button.js";
import { showFault, TONES, WarningList } from "../components/feedback.js";
import { FEED, NumberField } from "../components/fields.js";
import { formatQuantity, shownWords } from "../components/units.js";
import { screen } from "../engine/state.js";
import { choose, isOffered } from "./campaign-bar.js";
import { fitOnView } from "./fit-views.js";
import { applyProposal, withTableFeedsKept } from "./proposals.js";
import { takeOwnCuts } from "./study-overrides.js";
import { outcome, resume } from "./study-result.js";
import { editEntry, editFit, editStudyUndoably, tickedEntries, workingStudy } from "./working-study.js";

/** A warning's cure, where one click can apply it. */
function cureOf({ code, proposal, run, explanations, moves }: Warning): [label: string, apply: () => void] | undefined {
  if (proposal)
    return [describeProposal(proposal, formatQuantity), () => void applyProposal(proposal).catch(showFault)];
  if (code === "cutting-speed" && isOffered("varyWith", SPEED))
    return ["Vary with the speed", () => choose("varyWith", SPEED)];
  if (code === "tip-effect" && isOffered("varyWith", EDGE))
    return ["Vary along the edge", () => choose("varyWith", EDGE)];
  if (code === "tool-life") return ["Fit each pass", () => choose("groupBy", isOffered("groupBy", PASS) ? PASS : RUN)];
  if (code === "ringing") return ["Fit the ringing", () => editFit({ ringing: { source: "fitted" } })];
  if (code === "runout")
    return ["Find the runout", () => editFit({ runout: true, method: outcome.value.value?.method })];
  if (
    explanations?.length === 1 &&
    moves &&
    code !== "outlier" &&
    screen.value === "Calibrate" &&
    !outcome.value.value?.groups
  )
    return ["Show refined", () => (fitOnView.value = "Refined")];
  if (code === "mixed-tools" && workingStudy.value.tool)
    return ["Use the runs' tool", () => editStudyUndoably("The study now uses the runs' tool.", { tool: undefined })];
  if (code === "conditions") return ["Use the runs' own", () => takeOwnCuts()];
  if (!["outlier", "chatter", "clipping"].includes(code) || run === undefined) return undefined;
  return [
    "Untick it",
    () => editEntry(workingStudy.value.runs.indexOf(tickedEntries.value[run]), { role: "excluded" }),
  ];
}

function CureButton({ warning }: { warning: Warning }): JSX.Element | null {
  const cure = cureOf(warning);
  return cure ? <Button label={cure[0]} disabled={outcome.value.busy} onClick={cure[1]} /> : null;
}

/** The feed of a run that is doubted, to be typed in place. */
function FeedEditor({ run, feed }: { run: number; feed: number }): JSX.Element {
  const [typed, setTyped] = useState(feed);
  const apply = (event: Event): void => {
    event.preventDefault();
    applyProposal({ cuts: [{ run, feed: typed }] }).catch(showFault);
  };
  return (
    <form class="row feed-editor" onSubmit={apply}>
      <NumberField label="Its feed" {...FEED} value={typed} onChange={setTyped} />
      <Button type="submit" label="Set" disabled={typed === feed} />
    </form>
  );
}

/** Can I trust this? The verdict, the cure for its cause, and every warning a click away. */
export function VerdictBar({ result }: { result: StudyResult }): JSX.Element {
  const { level, summary, wording, pending } = result.verdict;
  const { warnings } = result;
  const count = byCause(warnings).length;
  const [opened, setOpened] = useState<boolean>();
  const open = count > 0 && (opened ?? level === "unusable");
  const action = (warning: Warning): JSX.Element => {
    const { code, run } = warning;
    const feed = ["feed", "outlier"].includes(code) && run !== undefined && result.runs[run].cut.feed;
    const proposal = warning.proposal && withTableFeedsKept(warning.proposal);
    return (
      <span class="row cures">
        {feed && <FeedEditor key={`${run} ${feed}`} run={run} feed={feed} />}
        <CureButton warning={warning} />
        {proposal && <CureButton warning={{ ...warning, proposal }} />}
      </span>
    );
  };
  if (pending && !outcome.value.busy) {
    return (
      <p class="note warning row spread">
        The checks were stopped, so these coefficients have no verdict.
        <Button label="Check them" onClick={resume} />
      </p>
    );
  }
  return (
    <section class="verdict" aria-label="Verdict">
      <div class={pending ? "note" : `note ${TONES[level]}`}>
        <span role="status">
          <strong>{pending ? "Checking…" : `${VERDICT_NAMES[level]}.`}</strong> {shownWords(wording ?? summary)}
        </span>
        {count > 0 && (
          <Button
            label={`${open ? "Hide" : "Show"} ${counted(count, "warning")}`}
            aria-expanded={open}
            onClick={() => setOpened(!open)}
          />
        )}
      </div>
      {open && <WarningList {...{ warnings, action }} />}
    </section>
  );
}
