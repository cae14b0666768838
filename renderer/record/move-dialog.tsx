import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Run } from "../../app/contract/project.js";
import { describeStep } from "../../app/presentation/plan-text.js";
import { plannedCuts } from "../../app/rig/planned-cuts.js";
import { movedRuns, planSteps, type TestPlan } from "../../app/rig/test-plan.js";
import { bindSignal } from "../components/binding.js";
import { TaskDialog } from "../components/dialog.js";
import { SelectField } from "../components/fields.js";
import { formatQuantity } from "../components/units.js";
import { runs } from "../engine/state.js";
import { perform, relabelling } from "../stored-runs/run-edits.js";

const OUT = -1;

/** Puts a run in a row of the plan, or with undefined takes it out. */
export function moveRun(plan: TestPlan, run: Run, step: number | undefined): Promise<void> {
  const where =
    step === undefined ? "out of the plan" : `to ${describeStep(plan, plannedCuts(plan)[step], formatQuantity)}`;
  return perform(relabelling(`Moved "${run.name}" ${where}.`, movedRuns(plan, runs.value, run, step)));
}

export function MoveDialog({ plan, run, onClose }: { plan: TestPlan; run: Run; onClose(): void }): JSX.Element {
  const steps = planSteps(plan, runs.value, run.simulated);
  const from = steps.findIndex((step) => step.run?.id === run.id);
  const to = useSignal(from);
  const displaced = to.value === from ? undefined : steps[to.value]?.run;
  const options = steps.map((step, i): [number, string] => {
    const { tableFeed, run: there } = step;
    const feeds = `${describeStep(plan, step, formatQuantity)}, ${formatQuantity(tableFeed, "mm/min")}`;
    return [i, `Row ${i + 1}: ${feeds}${i === from ? " (now)" : there ? " (done)" : ""}`];
  });
  const save = (): Promise<void> => moveRun(plan, run, to.value === OUT ? undefined : to.value);
  const blocked = to.value === from || displaced?.status === "recording";
  return (
    <TaskDialog title={`Move ${run.name}`} submit="Move" {...{ blocked, save, onClose }}>
      <SelectField label="It was cut at" options={[...options, [OUT, "None of these"]]} {...bindSignal(to)} />
      <p class="muted">
        {to.value === OUT ? "Outside the plan it is kept, with no feed." : "It takes that row's tool, cut and feed."}
        {displaced && ` "${displaced.name}" ${from === OUT ? "leaves the plan, and is kept" : "takes its place"}.`}
      </p>
    </TaskDialog>
  );
}
