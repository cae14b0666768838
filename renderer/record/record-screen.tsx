import "./record.css";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { LiveState } from "../../app/contract/live.js";
import { describeDevice, DEVICES, isOverTcp, type Rig, builtInRig } from "../../app/rig/rig.js";
import { Button } from "../components/button.js";
import { WorkStatus } from "../components/feedback.js";
import { SelectField } from "../components/fields.js";
import { Empty } from "../components/panel.js";
import { useListing, useTask } from "../engine/use-call.js";
import { LivePlot } from "./live-plot.js";
import { command, connectRig, live } from "./live-state.js";
import { Notices } from "./notices.js";
import { PlanColumn } from "./plan-column.js";
import { LinkHealth, Readouts } from "./readouts.js";
import { RecordControls } from "./record-controls.js";
import { RigDialog } from "./rig-dialog.js";
import { RigTestDialog } from "./rig-test-dialog.js";
import { WeightsDialog } from "./weights-dialog.js";

function Bench({ state, rigs }: { state: LiveState; rigs: Rig[] }): JSX.Element {
  const { connection, recording, next } = state;
  const [picked, setPicked] = useState(state.rigName);
  const [dialog, setDialog] = useState<"new" | "edit" | "weights" | "test">();
  const [wasConnected, setWasConnected] = useState(false);
  const task = useTask();
  const rig = connection?.rig ?? rigs.find(({ name }) => name === picked) ?? rigs[0];
  const builtIn = builtInRig(rig.name) !== undefined;
  const occupied = Boolean(recording) || task.busy;
  const close = (): void => setDialog(undefined);

  const connect = (chosen: Rig): void => {
    setPicked(chosen.name);
    void task.run(() => connectRig(chosen));
  };
  const { tool, cut } = next.conditions.tool ? next.conditions : (state.plan ?? {});

  return (
    <div class="screen record-screen">
      <div class="column">
        <section class="panel rig-bar" aria-label="Rig">
          <SelectField
            bare
            label="Rig to record with"
            value={rig.name}
            options={(rigs.some(({ name }) => name === rig.name) ? rigs : [rig]).map(({ name }) => name)}
            disabled={Boolean(connection) || task.busy}
            onChange={(name) => setPicked(name)}
          />
          <Button
            label={connection ? "Disconnect" : "Connect"}
            disabled={occupied}
            onClick={() => (connection ? command("live.disconnect", undefined) : connect(rig))}
          />
          <Button label="New rig…" class="quiet" disabled={occupied} onClick={() => setDialog("new")} />
          {!builtIn && <Button label="Edit rig…" class="quiet" disabled={occupied} onClick={() => setDialog("edit")} />}
          <Button
            label="Test this rig…"
            class="quiet"
            disabled={occupied || Boolean(state.triggerPhase)}
            onClick={() => {
              setWasConnected(Boolean(connection));
              setPicked(rig.name);
              setDialog("test");
            }}
          />
          {connection && (
            <Button
              label="Check with weights…"
              class="quiet"
              disabled={Boolean(recording ?? state.triggerPhase)}
              onClick={() => setDialog("weights")}
            />
          )}
        </section>
        <WorkStatus work={{ ...task, cancel: undefined }} label="Connecting" />
        {connection && <RecordControls state={state} />}
        <Notices rig={rig} state={state} />
        {connection ? (
          <>
            <Readouts connection={connection} />
            <LivePlot
              rate={describeDevice(rig.device).rate}
              toothPassing={tool && cut?.rpm && (cut.rpm * tool.flutes) / 60}
            >
              <LinkHealth connection={connection} />
            </LivePlot>
          </>
        ) : (
          <div class="panel grow">
            <Empty title={builtIn ? "Record your first cut" : `${rig.name} is not connected`}>
              <p>
                {builtIn
                  ? "Set up your dynamometer, or try the simulated rig: it cuts five slots, and you have cutting coefficients within a minute."
                  : `${firstStep(rig)}, switch the amplifier on, and connect to see live forces.`}
              </p>
              <div class="row">
                <Button
                  label={builtIn ? "Try the simulated rig" : `Connect to ${rig.port}`}
                  class="primary"
                  disabled={task.busy}
                  onClick={() => connect(rig)}
                />
                {builtIn && <Button label="Set up a real rig…" onClick={() => setDialog("new")} />}
              </div>
            </Empty>
          </div>
        )}
      </div>
      <PlanColumn state={state} rig={rig} />
      {(dialog === "new" || dialog === "edit") && (
        <RigDialog
          rig={dialog === "edit" ? rig : undefined}
          takenNames={rigs.map(({ name }) => name)}
          onClose={close}
          onSaved={connect}
        />
      )}
      {dialog === "test" && (
        <RigTestDialog
          rig={rig}
          onClose={() => {
            close();
            if (wasConnected && !connection) connect(rig);
          }}
        />
      )}
      {dialog === "weights" && <WeightsDialog rig={rig} onClose={close} onCorrected={connect} />}
    </div>
  );
}

function firstStep(rig: Rig): string {
  if (isOverTcp(rig)) return `Start the program that serves ${rig.port}`;
  return DEVICES[rig.device.driver].network ? "Plug it into the network" : `Plug it into ${rig.port}`;
}

export function RecordScreen(): JSX.Element {
  const rigs = useListing("rigs.list");
  if (live.value && rigs.value) return <Bench state={live.value} rigs={rigs.value} />;
  return (
    <div class="screen">
      <WorkStatus work={rigs} />
    </div>
  );
}
