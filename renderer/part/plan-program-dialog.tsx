import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { planBlockSchema } from "../../app/contract/part.js";
import { planSteps, SIMULATED_PLAN } from "../../app/rig/test-plan.js";
import { bind, bindSignal } from "../components/binding.js";
import { TaskDialog } from "../components/dialog.js";
import { showToast } from "../components/feedback.js";
import { LENGTH, NumberField, SelectField } from "../components/fields.js";
import { type CallControl, callEngine } from "../engine/api.js";
import { runs } from "../engine/state.js";
import { useListing } from "../engine/use-call.js";
import { openSetUp, program } from "./part-state.js";

export const PROVE_IN_AIR = "This program has not run on your machine. Prove it in air first.";

export function PlanProgramDialog({ onClose }: { onClose(): void }): JSX.Element {
  const last = program.value?.plan;
  const saved = useListing("plans.list").value ?? [];
  const plans = saved.some(({ name }) => name === SIMULATED_PLAN.name) ? saved : [...saved, SIMULATED_PLAN];
  const chosen = useSignal(last?.plan ?? "");
  const plan = plans.find(({ name }) => name === chosen.value) ?? plans[0];
  const draft = useSignal<Record<string, number | undefined>>({ clearance: 6, ...last?.block, first: undefined });
  const open =
    Math.max(
      0,
      planSteps(plan, runs.value, plan === SIMULATED_PLAN).findIndex(({ run }) => !run),
    ) + 1;
  const block = planBlockSchema.safeParse({ ...draft.value, first: draft.value.first ?? open }).data;
  const save = async (control: CallControl): Promise<void> => {
    if (!block) return;
    const request = { plan: plan.name, block };
    const written = await callEngine("part.planProgram", request, control);
    openSetUp(written, request);
    const left = written.planned - (written.cuts.at(-1)?.step ?? 0) - 1;
    if (left > 0)
      showToast({
        message: `The block has room for ${written.cuts.length} of the cuts. The last ${left} need another.`,
      });
  };
  return (
    <TaskDialog title="Write a test plan as a program" submit="Write" blocked={!block} {...{ save, onClose }}>
      <SelectField
        label="Test plan"
        options={plans.map(({ name }) => name)}
        {...bindSignal(chosen)}
        value={plan.name}
      />
      <div class="fields">
        <NumberField
          optional
          label="Block's length"
          hint="Along X, as the cuts go"
          {...LENGTH}
          {...bind(draft, "length")}
        />
        <NumberField optional label="Block's width" hint="Along Y" {...LENGTH} {...bind(draft, "width")} />
        <NumberField optional label="Free height" hint="Above the clamps" {...LENGTH} {...bind(draft, "height")} />
        <NumberField
          optional
          label="Air at each end"
          hint="Beyond the cutter"
          unit="mm"
          min={2}
          {...bind(draft, "clearance")}
        />
        <NumberField optional integer label="First cut" min={1} placeholder={String(open)} {...bind(draft, "first")} />
      </div>
      <p class="muted">
        Zero is the tool's tip at the block's top front left corner. The program calls no work offset, tool length or
        tool change, so set those on the machine.
      </p>
      <p class="note warning">{PROVE_IN_AIR}</p>
    </TaskDialog>
  );
}
