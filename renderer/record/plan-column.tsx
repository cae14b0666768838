import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { LiveState } from "../../app/contract/live.js";
import { describeTool } from "../../app/presentation/conditions-text.js";
import { describeSharedCut } from "../../app/presentation/plan-text.js";
import type { Run } from "../../app/contract/project.js";
import type { Rig } from "../../app/rig/rig.js";
import { planSteps, type TestPlan } from "../../app/rig/test-plan.js";
import { Button } from "../components/button.js";
import { SelectField } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { Table } from "../components/table.js";
import { formatQuantity } from "../components/units.js";
import { runs } from "../engine/state.js";
import { useListing } from "../engine/use-call.js";
import { GrowingLine } from "./growing-line.js";
import { command } from "./live-state.js";
import { MoveDialog } from "./move-dialog.js";
import { PlanDialog } from "./plan-dialog.js";
import { PlanSteps } from "./plan-steps.js";
import { RunActions, RunOutcome } from "./run-cells.js";
import { SuggestedRange } from "./suggested-range.js";
import { WearTrend } from "./wear-trend.js";

const OTHER_RUNS_SHOWN = 5;

function SimulatorButtons({ state }: { state: LiveState }): JSX.Element {
  const open = state.next.step !== undefined;
  return (
    <div class="row">
      {state.simulating ? (
        <Button label="Stop cutting" onClick={() => command("live.simulate", "stop")} />
      ) : (
        <>
          {open && (
            <Button
              label="Cut and record the plan"
              class="primary"
              disabled={Boolean(state.recording)}
              onClick={() => command("live.simulate", "plan")}
            />
          )}
          <Button label="Simulate one cut" onClick={() => command("live.simulate", "cut")} />
        </>
      )}
    </div>
  );
}

/** The test plan, the line fitted to its runs so far, and the latest runs outside it. */
export function PlanColumn({ state, rig }: { state: LiveState; rig: Rig }): JSX.Element {
  const { plan } = state;
  const plans = useListing("plans.list").value ?? [];
  const [editing, setEditing] = useState<{ plan?: TestPlan }>();
  const [moving, setMoving] = useState<Run>();
  const steps = plan ? planSteps(plan, runs.value, rig.simulated) : [];
  const planned = steps.flatMap(({ run }) => run ?? []);
  const others = runs.value.filter((run) => run.source === "recorded" && !planned.includes(run));
  const names = new Set([...plans, ...(plan ? [plan] : [])].map(({ name }) => name));

  const actions = (
    <>
      {names.size > 0 && (
        <SelectField
          bare
          label="Plan in use"
          value={plan?.name ?? ""}
          options={[["", "No plan"], ...names]}
          onChange={(name) => command("plans.choose", { name: name || undefined })}
        />
      )}
      {plan && (
        <Button label="Edit…" class="quiet small" aria-label="Edit plan…" onClick={() => setEditing({ plan })} />
      )}
      <Button
        label={names.size > 0 ? "New…" : "New plan…"}
        class={names.size > 0 ? "quiet small" : undefined}
        aria-label="New plan…"
        onClick={() => setEditing({})}
      />
    </>
  );
  return (
    <div class="column plan-column">
      <Panel title="Test plan" actions={actions}>
        {plan ? (
          <>
            <p class="muted">
              {[
                describeTool(plan.tool, formatQuantity),
                describeSharedCut(plan, formatQuantity),
                ...(plan.material ? [plan.material] : []),
              ].join("; ")}
            </p>
            <PlanSteps {...{ plan, steps }} next={state.next.step} onMove={setMoving} />
            <SuggestedRange plan={plan} rig={rig} />
          </>
        ) : (
          <p class="muted">
            A plan lists the feeds to cut, with the table feed for each. Every run is then named, given its conditions,
            and fitted as you go.
          </p>
        )}
        {state.connection?.rig.simulated && <SimulatorButtons state={state} />}
      </Panel>
      {plan?.life ? (
        <WearTrend key={plan.name} {...{ plan, steps }} life={plan.life} />
      ) : (
        plan && <GrowingLine key={plan.name} {...{ plan, steps }} />
      )}
      {others.length > 0 && (
        <Panel title={plan ? "Other runs" : "Latest runs"}>
          <Table
            title="Latest runs"
            rows={others.slice(-OTHER_RUNS_SHOWN).reverse()}
            columns={[
              {
                header: "Name",
                render: (run) => (
                  <>
                    {run.name} {run.simulated && <span class="badge warning">Simulated</span>}
                  </>
                ),
              },
              { header: "Run", render: (run) => <RunOutcome run={run} /> },
              {
                header: "Change",
                render: (run) => (
                  <RunActions run={run} onMove={plan && run.simulated === rig.simulated ? setMoving : undefined} />
                ),
              },
            ]}
          />
        </Panel>
      )}
      {moving && plan && <MoveDialog plan={plan} run={moving} onClose={() => setMoving(undefined)} />}
      {editing && (
        <PlanDialog
          plan={editing.plan}
          like={plan}
          takenNames={[...names]}
          done={planned}
          onClose={() => setEditing(undefined)}
        />
      )}
    </div>
  );
}
