import type { JSX } from "preact";
import type { LiveState } from "../../app/contract/live.js";
import { baudWarning, describeDevice, DEVICES, isOverTcp, type Rig } from "../../app/rig/rig.js";
import { toothRateWarning } from "../../calibration/rig/sampling.js";
import type { Warning } from "../../calibration/warnings.js";
import { Button } from "../components/button.js";
import { ErrorNote, showFault, WarningList } from "../components/feedback.js";
import { runs, runsById } from "../engine/state.js";
import { LostPlace } from "./lost-place.js";
import { command, meters } from "./live-state.js";
import { PlanNotices } from "./plan-notices.js";
import { moveRun } from "./move-dialog.js";

function warningsBeforeCut(rig: Rig, { next }: LiveState): Warning[] {
  const { rate } = describeDevice(rig.device);
  const { tool, cut } = next.conditions;
  const { measuredRate = 0, bytesPerSample } = meters.value ?? {};
  // A device with native USB keeps its rate whatever the baud rate, and has then shown it.
  const baud = measuredRate > 0.97 * rate || isOverTcp(rig) ? undefined : baudWarning(rig.device, bytesPerSample);
  return [baud ?? [], (tool && cut?.rpm && toothRateWarning(rate, cut.rpm, tool.flutes)) || []].flat();
}

/** Stays until the next recording, or until the run is given a feed or deleted. */
function AirNotice({ state: { airRun, plan } }: { state: LiveState }): JSX.Element | null {
  const run = airRun && runsById.value.get(airRun.id);
  if (!airRun || !run || run.conditions.cut?.feed) return null;
  const { step } = airRun;
  return (
    <div class="note warning" role="status">
      <span>
        <strong>No cut was found in the last recording,</strong> so the same cut is next. It is kept as "{run.name}".
      </span>
      {plan && step !== undefined && (
        <Button label="It was a cut" onClick={() => void moveRun(plan, run, step).catch(showFault)} />
      )}
    </div>
  );
}

/** Why the latest recording broke off, until another is made. */
function InterruptionNotice({ state: { next, lostPlace } }: { state: LiveState }): JSX.Element | null {
  const run = runs.value.findLast(({ source, name }) => source === "recorded" && name === (lostPlace?.during ?? name));
  const cause = run?.warnings.find(({ code }) => code === "interrupted");
  if (!run || !cause) return null;
  return (
    <p class="note warning" role="status">
      <span>
        <strong>"{run.name}" was interrupted.</strong> {cause.message} {cause.cure}
        {next.replaces !== undefined && " The repeat is still next."}
      </span>
    </p>
  );
}

/** What the user should know before the next cut. */
export function Notices({ rig, state }: { rig: Rig; state: LiveState }): JSX.Element {
  const { link, reason, overloads = [], warnings = [], amplifier } = state.connection ?? {};
  return (
    <>
      <ErrorNote>{state.fault}</ErrorNote>
      <ErrorNote>
        {link === "reconnecting" &&
          `${reason} Trying again${state.recording && !state.triggerPhase ? "; the run goes on, with the gap marked" : ""}.`}
      </ErrorNote>
      <LostPlace state={state} rig={rig} />
      <InterruptionNotice state={state} />
      <AirNotice state={state} />
      <PlanNotices state={state} rig={rig} />
      {overloads.length > 0 && (
        <div class="note danger overload" role="alert">
          <span>
            <strong>Overload: {overloads.join(", ")}.</strong> A run that was being recorded is marked.{" "}
            {DEVICES[rig.device.driver].sendsForces
              ? "Raise the range in the rig"
              : "Raise the amplifier's range, enter its new N/V in the rig"}
            , and repeat the cut.
          </span>
          <Button label="Clear" onClick={() => command("live.clearOverload", undefined)} />
        </div>
      )}
      {amplifier === "reset" && <p class="note warning">The amplifier is in reset, and measures nothing.</p>}
      <WarningList warnings={[...warningsBeforeCut(rig, state), ...warnings]} />
    </>
  );
}
