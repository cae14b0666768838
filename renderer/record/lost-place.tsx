import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { LiveState } from "../../app/contract/live.js";
import type { Run } from "../../app/contract/project.js";
import { formatFixed } from "../../app/presentation/numbers.js";
import { describeStep } from "../../app/presentation/plan-text.js";
import type { Rig } from "../../app/rig/rig.js";
import { movedRuns, planSteps, type TestPlan } from "../../app/rig/test-plan.js";
import { bindSignal } from "../components/binding.js";
import { Button } from "../components/button.js";
import { showFault } from "../components/feedback.js";
import { SelectField } from "../components/fields.js";
import { formatQuantity } from "../components/units.js";
import { callEngine } from "../engine/api.js";
import { runs, runsById, session } from "../engine/state.js";
import { nameOfRuns, perform, relabelling } from "../stored-runs/run-edits.js";
import { command } from "./live-state.js";

const [UNANSWERED, NO_ROW] = [-2, -1];

/** Gives the `waiting` runs these rows in turn, and goes on with the row after them. */
async function place(plan: TestPlan, waiting: Run[], rows: number[]): Promise<void> {
  let known = runs.value;
  const placed = waiting.slice(0, rows.length);
  const changes = placed.flatMap((run, i) => {
    const moves = movedRuns(plan, known, run, rows[i]);
    known = known.map((each) => ({ ...each, ...moves.find(({ id }) => id === each.id) }));
    return moves;
  });
  if (placed.length === 0) return callEngine("live.keepPlace", undefined);
  await perform(relabelling(`Put ${nameOfRuns(placed)} into the plan.`, changes));
  await callEngine("live.chooseNext", { step: rows[placed.length - 1] + 1 });
}

function FirstFeed(props: { plan: TestPlan; rig: Rig; waiting: Run[]; during?: string; busy: boolean }): JSX.Element {
  const { plan, rig, waiting, during, busy } = props;
  const row = useSignal(UNANSWERED);
  const steps = planSteps(plan, runs.value, rig.simulated);
  const open = steps.flatMap(({ run }, step) => (run ? [] : [step]));
  const options: [number, string][] = [
    [UNANSWERED, "Choose…"],
    [NO_ROW, during ? `It is the rest of "${during}"` : "None of these"],
    ...open.map((step): [number, string] => [
      step,
      `Row ${step + 1}: ${describeStep(plan, steps[step], formatQuantity)}`,
    ]),
  ];
  const rows = open.filter((step) => step >= row.value);
  return (
    <div class="row">
      <SelectField label={`"${waiting[0].name}" was cut at`} options={options} {...bindSignal(row)} />
      <Button
        label={waiting.length > 1 ? "Go on, with the later cuts in the rows after it" : "Go on from there"}
        disabled={busy || row.value === UNANSWERED}
        onClick={() => void place(plan, waiting.slice(row.value === NO_ROW ? 1 : 0), rows).catch(showFault)}
      />
    </div>
  );
}

/** Only the operator knows what was cut while the rig was away. */
export function LostPlace({ state, rig }: { state: LiveState; rig: Rig }): JSX.Element | null {
  const { lostPlace, plan, next, recording } = state;
  if (!lostPlace || !plan || !next.unplaced) return null;
  const waiting = lostPlace.runs
    .flatMap((id) => runsById.value.get(id) ?? [])
    .filter((run) => !run.conditions.cut?.feed);
  // A cut that is still being recorded or judged belongs in the answer too.
  const busy = Boolean(recording) || session.value?.activity === "recording";
  return (
    <div class="note warning lost-place" role="alert">
      <span>
        <strong>A cut may have been missed:</strong> no samples came for {formatFixed(lostPlace.seconds, 1)} s. Until
        you say where the plan stands, cuts are kept with no feed.
        {waiting.length === 0 && " If you went on cutting, choose Cut next in the right row."}
      </span>
      {waiting.length > 0 ? (
        <FirstFeed {...{ plan, rig, waiting, busy }} during={lostPlace.during} />
      ) : (
        <Button label="No cut was missed" disabled={busy} onClick={() => command("live.keepPlace", undefined)} />
      )}
    </div>
  );
}
