import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { type LiveState, type TriggerPhase, triggerSchema, type TriggerSettings } from "../../app/contract/live.js";
import { formatFixed } from "../../app/presentation/numbers.js";
import { settingsOf } from "../../app/rig/rig.js";
import { Button } from "../components/button.js";
import { TaskDialog } from "../components/dialog.js";
import { TextField } from "../components/fields.js";
import { formatQuantity } from "../components/units.js";
import { callEngine } from "../engine/api.js";
import { command, live, meters, rigIsLost } from "./live-state.js";
import { SettingFields } from "./setting-fields.js";

function toggleRecording(): void {
  command(live.value?.recording ? "live.stop" : "live.start", undefined);
}

/** The space bar records whichever button was clicked last; Enter presses a button. Text and dialogs keep their spaces. */
function useSpaceBar(): void {
  useEffect(() => {
    const hear = (event: KeyboardEvent): void => {
      const kept = (event.target as Element).closest("input, textarea") ?? document.querySelector("dialog[open]");
      if (event.key !== " " || kept || event.ctrlKey || event.altKey || event.metaKey) return;
      event.preventDefault();
      if (event.type === "keydown" && !event.repeat) toggleRecording();
    };
    const listening = new AbortController();
    for (const type of ["keydown", "keyup"] as const) addEventListener(type, hear, { signal: listening.signal });
    return () => listening.abort();
  }, []);
}

function TriggerDialog({ initial, onClose }: { initial: TriggerSettings; onClose(): void }): JSX.Element {
  const [trigger, setTrigger] = useState(initial);
  return (
    <TaskDialog
      title="Force trigger"
      submit="Save"
      save={() => callEngine("live.setTrigger", trigger)}
      onClose={onClose}
    >
      <p class="muted">
        Arm it with the tool in air. Each cut then becomes a run, and the trigger arms itself again. A pause between
        teeth never ends a run.
      </p>
      <div class="halves">
        <SettingFields settings={settingsOf(triggerSchema)} value={trigger} onChange={setTrigger} />
      </div>
    </TaskDialog>
  );
}

function NameDialog({ initial, onClose }: { initial: string; onClose(): void }): JSX.Element {
  const [name, setName] = useState(initial);
  const save = (): Promise<unknown> => callEngine("live.chooseNext", { name });
  return (
    <TaskDialog title="Name the next run" submit="Use this name" blocked={!name.trim()} {...{ save, onClose }}>
      <TextField label="Name" value={name} onChange={setName} hint="It is recorded outside any test plan" />
    </TaskDialog>
  );
}

function Elapsed(): JSX.Element {
  return <>{formatFixed(meters.value?.seconds ?? 0, 1)} s</>;
}

const PHASES = { settling: "Waiting for a steady force", waiting: "Armed: cut when ready", cutting: "Cut detected" };

function TriggerBadge({ state, phase }: { state: LiveState; phase: TriggerPhase }): JSX.Element {
  const badge = (tone: string, text: string): JSX.Element => (
    <span class={`badge ${tone}`} role="status">
      {text}
    </span>
  );
  if (rigIsLost.value) return badge("danger", "No signal: do not cut");
  if (phase === "settling") return badge("warning", state.recording ? "Stop this run by hand" : PHASES.settling);
  if (state.tapping) return badge("good", "Armed for hammer hits, not for a cut");
  return state.next.unplaced ? badge("warning", "Armed, but the feed is not known") : badge("good", PHASES[phase]);
}

export function RecordControls({ state }: { state: LiveState }): JSX.Element {
  const { connection, recording, next, trigger, triggerPhase } = state;
  const [dialog, setDialog] = useState<"trigger" | "name">();
  const close = (): void => setDialog(undefined);
  useSpaceBar();
  return (
    <section class="panel record-controls" aria-label="Recording">
      <button
        class={recording ? "danger record" : "primary record"}
        aria-keyshortcuts="Space"
        onClick={toggleRecording}
      >
        {recording ? "Stop" : "Record"} <kbd aria-hidden="true">Space</kbd>
      </button>
      <div class="next-run">
        <span class="muted">
          {recording ? (
            <>
              Recording, <Elapsed />
            </>
          ) : next.replaces ? (
            "Next run, in place of the old one"
          ) : (
            "Next run"
          )}
        </span>
        <div class="row">
          <strong>{recording ?? next.name}</strong>
          {!recording && (
            <Button
              label="Name…"
              class="quiet small"
              aria-label="Name the next run"
              onClick={() => setDialog("name")}
            />
          )}
          {!recording && next.replaces && (
            <Button label="Keep the old one" class="quiet small" onClick={() => command("live.chooseNext", null)} />
          )}
        </div>
      </div>
      <div class="row">
        <Button
          label={connection?.zero === "taking" ? "Zeroing…" : "Zero"}
          disabled={Boolean(recording) || connection?.zero === "taking"}
          onClick={() => command("live.zero", undefined)}
        />
        {connection?.amplifier &&
          (["reset", "operate"] as const).map((mode) => (
            <Button
              label={mode === "reset" ? "Reset" : "Operate"}
              aria-pressed={connection.amplifier === mode}
              disabled={Boolean(recording)}
              title={`Put the amplifier in ${mode}`}
              onClick={() => command("live.setAmplifier", mode)}
            />
          ))}
        <Button
          label={`${triggerPhase ? "Disarm" : "Arm"} trigger, ${formatQuantity(trigger.level, "N")}`}
          onClick={() => command("live.arm", !triggerPhase)}
        />
        {triggerPhase ? (
          <TriggerBadge state={state} phase={triggerPhase} />
        ) : (
          <Button label="Set trigger…" class="quiet" onClick={() => setDialog("trigger")} />
        )}
      </div>
      {dialog === "trigger" && <TriggerDialog initial={trigger} onClose={close} />}
      {dialog === "name" && <NameDialog initial={next.name} onClose={close} />}
    </section>
  );
}
