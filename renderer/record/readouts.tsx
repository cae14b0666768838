import type { JSX } from "preact";
import type { LiveState } from "../../app/contract/live.js";
import { formatFixed, formatNumber } from "../../app/presentation/numbers.js";
import { runSetupOf } from "../../app/rig/rig.js";
import { shownUnit } from "../components/units.js";
import { meters, rigIsLost } from "./live-state.js";
import { significant } from "../../calibration/numbers.js";

type Connection = NonNullable<LiveState["connection"]>;

/** Large enough to read from the machine's control. */
export function Readouts({ connection }: { connection: Connection }): JSX.Element {
  const channels = runSetupOf(connection.rig).channels.filter(({ role }) => role !== "tach");
  return (
    <div class="readouts">
      {channels.map(({ name, unit: kept, role }) => {
        const meter = meters.value?.channels.find((channel) => channel.name === name);
        const { unit, factor } = shownUnit(kept);
        const shown = (value = NaN): string => formatFixed(value * factor, role ? 1 : 3);
        return (
          <div key={name} role="group" aria-label={name} class={role ? `readout axis-${role}` : "readout moment"}>
            <strong>{name}</strong>
            <span class="reading">
              {shown(rigIsLost.value ? NaN : meter?.mean)} <small>{unit}</small>
            </span>
            {connection.zero === "none" && <span class="muted">Not zeroed</span>}
            <span class="muted">
              Peak {shown(meter?.peak)} {unit}
            </span>
          </div>
        );
      })}
    </div>
  );
}

const LINK_BADGES = {
  connecting: ["Connecting", "warning"],
  waiting: ["Waiting for samples", "warning"],
  streaming: ["Streaming", "good"],
  reconnecting: ["Reconnecting", "danger"],
  closed: ["Closed", "danger"],
};

export function LinkHealth({ connection }: { connection: Connection }): JSX.Element {
  const [label, tone] = LINK_BADGES[rigIsLost.value ? "reconnecting" : connection.link];
  const { measuredRate, lost = 0, rejected = 0 } = meters.value ?? {};
  return (
    <div class="row link-health" role="group" aria-label="Link health">
      {connection.rig.simulated && <span class="badge warning">Simulated</span>}
      <span class={`badge ${tone}`}>{label}</span>
      {connection.link === "streaming" && measuredRate && (
        <span class="muted">{formatNumber(significant(measuredRate, 3))} Hz</span>
      )}
      <span class={lost > 0 ? "fault" : "muted"}>{lost} samples lost</span>
      {rejected > 0 && (
        <span class="fault">
          {rejected} {connection.rig.device.driver === "text" ? "lines" : "frames"} rejected
        </span>
      )}
    </div>
  );
}
