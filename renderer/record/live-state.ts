// The page's copy of the live session. The engine holds the original.
import { computed, effect, signal } from "@preact/signals";
import type { CallInput, CallName } from "../../app/contract/index.js";
import type { LiveMeters, LiveState } from "../../app/contract/live.js";
import type { Rig } from "../../app/rig/rig.js";
import { SIMULATED_PLAN } from "../../app/rig/test-plan.js";
import { showFault, showToast, withdrawToast } from "../components/feedback.js";
import { callEngine, onEvent } from "../engine/api.js";
import { linkFault, revision, screen, session } from "../engine/state.js";
import { remember, replacing } from "../stored-runs/run-edits.js";

export const live = signal<LiveState | undefined>(undefined);
export const meters = signal<LiveMeters | undefined>(undefined);
/** A rig was connected, but nothing that it measures now reaches this page. */
export const rigIsLost = computed(
  () =>
    live.value?.connection !== undefined && (live.value.connection.link === "reconnecting" || linkFault.value !== ""),
);

/** For a button: the outcome comes back as `live`, and a refusal as a message below the screen. */
export function command<Name extends CallName>(name: Name, input: CallInput<Name>): void {
  callEngine(name, input).catch(showFault);
}

/** A simulated rig brings its test plan to a project that has none. */
export async function connectRig({ name, simulated }: Rig): Promise<void> {
  await callEngine("live.connect", { name });
  if (!simulated || live.value?.plan || session.value?.project.readOnly) return;
  if ((await callEngine("plans.list", undefined)).length === 0) await callEngine("plans.save", SIMULATED_PLAN);
}

/** What must reach the user on any screen. */
function alarmOf(state: LiveState | undefined): string | undefined {
  const { link, reason } = state?.connection ?? {};
  if (link === "reconnecting") return `The rig was lost. ${reason}`;
  return (
    state?.fault ??
    (state?.next.unplaced ? "The rig is back, but a cut may have been missed. Say so on Record." : undefined)
  );
}

onEvent("live.meters", (latest) => (meters.value = latest));
onEvent("live.state", (latest) => {
  const alarm = alarmOf(latest);
  if (alarm !== alarmOf(live.value)) {
    withdrawToast("rig");
    if (alarm && screen.value !== "Record") showToast({ topic: "rig", message: alarm, fault: true });
  }
  if (!latest.connection) meters.value = undefined;
  // What was repeated before this page opened is not this page's to undo.
  if (live.value && latest.repeat && latest.repeat.id !== live.value.repeat?.id) remember(replacing(latest.repeat));
  live.value = latest;
});
// The revision also rises whenever the event socket has opened.
effect(() => {
  if (revision.value > 0) callEngine("live.announce", undefined).catch(() => undefined);
});
