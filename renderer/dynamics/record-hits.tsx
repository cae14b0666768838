import { signal, type Signal, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { DEFAULT_TRIGGER } from "../../app/contract/live.js";
import { hasHammer, type TAP_TARGETS } from "../../app/rig/rig.js";
import { bindSignal } from "../components/binding.js";
import { Button } from "../components/button.js";
import { WorkStatus } from "../components/feedback.js";
import { NumberField, SelectField } from "../components/fields.js";
import { callEngine } from "../engine/api.js";
import { runs, session } from "../engine/state.js";
import { useListing, useTask } from "../engine/use-call.js";
import { command, connectRig, live, rigIsLost } from "../record/live-state.js";
import { collecting, emptied, type TapDraft } from "./tap-draft.js";

type Target = (typeof TAP_TARGETS)[number];

const level = signal(DEFAULT_TRIGGER.level);

/** Arms a rig's trigger, so that each hit becomes a run and joins the test. */
export function RecordHits({ draft }: { draft: Signal<TapDraft> }): JSX.Element {
  const rigs = useListing("rigs.list").value?.filter(hasHammer) ?? [];
  const { connection, tapping, triggerPhase, simulating, recording } = live.value ?? {};
  const picked = useSignal(connection?.rig.name ?? "");
  const rig = rigs.find(({ name }) => name === picked.value) ?? rigs[0];
  const task = useTask();
  const isArmed = Boolean(tapping && triggerPhase && collecting.value?.draft === draft);
  const arm = async (): Promise<void> => {
    if (connection?.rig.name !== rig.name) await connectRig(rig);
    await callEngine("live.armForTaps", level.value);
    collecting.value = { draft, after: Math.max(0, ...runs.value.map(({ id }) => id)) };
  };
  // A cut must never be taken for a hit, which keeps none of the air around it.
  useEffect(() => () => void (live.peek()?.tapping && command("live.armForTaps", null)), []);
  const simulate = (target: Target): void => {
    if (target !== "workpiece" && (target !== draft.value.along || draft.value.isSaved))
      draft.value = { ...emptied(draft.value), along: target };
    command("live.simulateTaps", target);
  };
  const targets: Target[] = draft.value.reading.of === "tool" ? ["x", "y"] : ["workpiece"];
  const status = recording ? "Recording a hit…" : triggerPhase === "waiting" ? "Waiting for a hit." : "Settling…";
  return (
    <>
      <SelectField
        label="Rig with a hammer"
        options={rigs.map(({ name }) => name)}
        disabled={isArmed}
        {...bindSignal(picked)}
        value={rig?.name ?? ""}
      />
      {isArmed ? (
        <div class="row">
          <Button label="Stop recording hits" onClick={() => command("live.armForTaps", null)} />
          <span class="muted" role="status">
            {rigIsLost.value ? "The rig was lost." : status}
          </span>
        </div>
      ) : (
        <div class="fields with-button">
          <NumberField label="Trigger level" unit="N" above={0} {...bindSignal(level)} />
          <Button
            label="Record hits"
            disabled={!rig || task.busy || session.value?.project.readOnly}
            onClick={() => void task.run(arm)}
          />
        </div>
      )}
      {isArmed && connection?.rig.simulated && (
        <div class="row">
          {targets.map((target) => (
            <Button
              label={`Simulate hits in ${target === "workpiece" ? "x, y and z" : target}`}
              class="small"
              disabled={simulating}
              onClick={() => simulate(target)}
            />
          ))}
        </div>
      )}
      <WorkStatus work={task} label="Connecting" />
    </>
  );
}
