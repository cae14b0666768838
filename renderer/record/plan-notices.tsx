// What a design or a tool's life asks of the operator between two cuts.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { LiveState } from "../../app/contract/live.js";
import { changesFor } from "../../app/presentation/plan-text.js";
import { simulatedWear } from "../../app/rig/simulated-material.js";
import { isWearDue } from "../../app/rig/planned-cuts.js";
import type { Rig } from "../../app/rig/rig.js";
import { planSteps, type TestPlan } from "../../app/rig/test-plan.js";
import { levelOf, numberOf, PASS, WEAR } from "../../calibration/model/factors.js";
import { Button } from "../components/button.js";
import { showFault } from "../components/feedback.js";
import { NumberField } from "../components/fields.js";
import { formatQuantity, shownUnit } from "../components/units.js";
import { runs } from "../engine/state.js";
import { type DoneStep, doneSteps } from "./plan-steps.js";
import { saveWear, WEAR_FIELD } from "./wear-entry.js";

function WearQuestion({ plan, step }: { plan: TestPlan; step: DoneStep }): JSX.Element | null {
  const [wear, setWear] = useState<number>();
  const [skipped, setSkipped] = useState(false);
  const pass = Number(numberOf(step, PASS));
  const save = (event: Event): void => {
    event.preventDefault();
    if (wear !== undefined) saveWear(step.run, wear).catch(showFault);
  };
  if (skipped) return null;
  return (
    <form class="note warning before-cut" onSubmit={save}>
      <span role="status">
        <strong>Measure the flank wear after pass {pass}.</strong>
        {step.run.simulated && ` The simulated tool shows ${formatQuantity(simulatedWear(plan, pass), "mm")}.`}
      </span>
      <span class="row">
        <NumberField
          bare
          optional
          label={`VB after pass ${pass}`}
          placeholder={`VB in ${shownUnit("mm").unit}`}
          {...WEAR_FIELD}
          value={wear}
          onChange={setWear}
        />
        <Button type="submit" label="Save VB" disabled={wear === undefined} />
        <Button label="Skip" class="quiet" onClick={() => setSkipped(true)} />
      </span>
    </form>
  );
}

export function PlanNotices({ state, rig }: { state: LiveState; rig: Rig }): JSX.Element | null {
  const { plan, next, connection, recording } = state;
  if (!plan || !connection || !(plan.design ?? plan.life)) return null;
  const steps = planSteps(plan, runs.value, rig.simulated);
  const done = doneSteps(steps);
  const { life } = plan;
  if (life) {
    const due = done.findLast((step) => isWearDue(life, Number(numberOf(step, PASS))));
    const worn = done.find(({ run }) => Number(numberOf(run.conditions, WEAR)) >= life.limit);
    return (
      <>
        {due && levelOf(due.run.conditions, WEAR) === undefined && (
          <WearQuestion key={due.run.id} plan={plan} step={due} />
        )}
        {worn && (
          <p class="note warning before-cut" role="status">
            <span>
              <strong>The tool is worn out.</strong> After pass {levelOf(worn, PASS)}, VB had reached the limit of{" "}
              {formatQuantity(life.limit, "mm")}.
            </span>
          </p>
        )}
      </>
    );
  }
  if (next.step === undefined) return null;
  // While a cut is being recorded, the machine is set for that one.
  const last = steps.find(({ run }) => run?.status === "recording") ?? done.at(-1);
  const changes = changesFor(plan, steps[next.step], last, formatQuantity);
  return (
    <p class={`note before-cut ${changes.some(({ setUp }) => setUp) && last ? "warning" : ""}`} role="status">
      <span>
        {changes.length === 0
          ? "The next cut is the same again"
          : recording
            ? "After this cut, set"
            : "Before the next cut, set"}
        {changes.map(({ what, to }, i) => (
          <>
            {i > 0 && (i < changes.length - 1 ? "," : " and")} {what} to <strong>{to}</strong>
          </>
        ))}
        .
      </span>
    </p>
  );
}
