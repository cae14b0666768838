import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import type { TextProbe } from "../../app/contract/live.js";
import {
  DEVICES,
  type DeviceSettings,
  type DriverName,
  isOverTcp,
  ownSettings,
  type Setting,
  settingsOf,
  type TextSettings,
} from "../../app/rig/rig.js";
import { bind } from "../components/binding.js";
import { Button } from "../components/button.js";
import { ErrorNote, WorkStatus } from "../components/feedback.js";
import { SelectField, TextField } from "../components/fields.js";
import { formatQuantity } from "../components/units.js";
import { callEngine } from "../engine/api.js";
import { useCall, useTask } from "../engine/use-call.js";
import { deviceOf, type DraftProps, meaningsOf, withDriver, withInputSettings, withMeanings } from "./rig-draft.js";
import { SettingFields } from "./setting-fields.js";

interface Listening {
  onHeard(bytesPerSample: number | undefined): void;
}

/** Shows what the port sends, and offers the format and the rate that fit it. */
function RawLines(props: Omit<DraftProps, "faults"> & Listening & { device: TextSettings }): JSX.Element {
  const { draft, onChange, device, onHeard } = props;
  const [probe, setProbe] = useState<TextProbe>();
  const task = useTask();
  const listen = (): void =>
    void task.run(async () => {
      setProbe(undefined);
      const heard = await callEngine("ports.probe", { port: draft.port, settings: device });
      setProbe(heard);
      onHeard(heard.bytesPerSample);
    });
  const proposal = probe?.proposal;
  const adopt = ({ rate, columns, delimiter, endMarker }: TextSettings): void => {
    onChange(withMeanings({ ...draft, device: { ...device, rate, delimiter, endMarker } }, meaningsOf(columns)));
    setProbe({ lines: probe?.lines ?? [] });
  };
  return (
    <>
      <div class="row">
        <Button label="Listen to the port" disabled={!draft.port.trim() || task.busy} onClick={listen} />
        {!probe && !task.busy && <span class="muted">Shows its raw lines, and proposes the format and rate.</span>}
      </div>
      <WorkStatus work={{ ...task, cancel: undefined }} label="Listening" />
      {probe && probe.lines.length > 0 && (
        <pre class="raw-lines" role="group" aria-label="Raw lines" tabIndex={0}>
          {probe.lines.join("\n")}
        </pre>
      )}
      <ErrorNote>{probe?.problem}</ErrorNote>
      {proposal && (
        <div class="note" role="status">
          <span>
            This looks like {proposal.columns.join(", ")} at about {formatQuantity(proposal.rate, "Hz")}. Where you know
            the exact rate, enter that.
          </span>
          <Button label="Use this format" onClick={() => adopt(proposal)} />
        </div>
      )}
    </>
  );
}

/** Fills in the rate, sensitivities and ranges that the amplifier has now. */
function ReadSettings({ draft, onChange, faults }: DraftProps): JSX.Element {
  const task = useTask();
  // The form may be edited while the answer is awaited.
  const latest = useRef(draft);
  latest.current = draft;
  const read = (): void =>
    void task.run(async () => {
      const { driver, rate } = draft.device;
      const { channels } = deviceOf(draft) as { channels: number[] };
      const settings = { driver, rate, channels } as DeviceSettings;
      const found = {
        ...settings,
        ...(await callEngine("ports.readSettings", { port: draft.port, settings })),
      } as DeviceSettings;
      const { device, slots } = latest.current;
      if (device.driver !== driver) return;
      onChange({ ...latest.current, device: { ...device, rate: found.rate }, slots: withInputSettings(slots, found) });
    });
  return (
    <>
      <div class="row">
        <Button
          label="Read its settings"
          disabled={!draft.port.trim() || Boolean(faults.port) || task.busy}
          onClick={read}
        />
        <span class="muted">Values that you enter are set on connecting.</span>
      </div>
      <WorkStatus work={{ ...task, cancel: undefined }} label="Asking" />
      <p class="muted">This driver has not yet met a real amplifier. Test the rig, and check it with a weight.</p>
    </>
  );
}

/** The port, the driver, and the driver's own settings. */
export function DeviceForm({ draft, onChange, faults, onHeard }: DraftProps & Listening): JSX.Element {
  const { device, port } = draft;
  const [looks, setLooks] = useState(0);
  const ports = useCall("ports.list", undefined, [looks]).value;
  const { settings, foldedUnder, network, alsoOverTcp } = DEVICES[device.driver];
  const overTcp = isOverTcp(draft);
  const applies = ({ key }: Setting): boolean => !overTcp || !["baudRate", "dtr", "rts"].includes(key);
  const rates = settingsOf(settings).filter(({ key }) => key === "rate" || key === "baudRate");
  const portFault = overTcp ? "Type it as in 127.0.0.1:5025" : "Not an IP address or host name";
  const fields = (shown: Setting[]): JSX.Element => (
    <SettingFields
      settings={shown.filter(applies)}
      faultOf={(key) => faults[`device.${key}`]}
      {...bind({ value: draft, onChange }, "device")}
    />
  );
  const own = fields(ownSettings(device.driver));
  const pick = (path: string, driver = device.driver): void =>
    onChange({ ...(driver === device.driver ? draft : withDriver(draft, driver)), port: path });
  return (
    <>
      <h3>Device</h3>
      <div class="halves">
        <TextField
          label={network ? "Address" : "Port"}
          value={port}
          placeholder={network ? "IP address or host name" : "COM3 or /dev/ttyUSB0"}
          hint={alsoOverTcp ? "Or a TCP address, as in 127.0.0.1:5025" : undefined}
          error={port.trim() && faults.port ? portFault : undefined}
          onChange={pick}
        />
        <SelectField<DriverName>
          label="Driver"
          value={device.driver}
          options={Object.entries(DEVICES).map(([name, { label }]) => [name as DriverName, label])}
          onChange={(driver) => onChange(withDriver(draft, driver))}
        />
      </div>
      {!network && !overTcp && (
        <div class="row" role="group" aria-label="Ports found">
          {ports?.length === 0 && (
            <span class="muted">No serial port was found. Plug the device in, or type its port.</span>
          )}
          {ports?.map(({ path, label, driver }) => (
            <Button
              label={label ? `${path}: ${label}` : path}
              class="small"
              aria-pressed={path === port}
              onClick={() => pick(path, driver)}
            />
          ))}
          <Button label="Look again" class="quiet small" onClick={() => setLooks(looks + 1)} />
        </div>
      )}
      <div class="fields">
        {fields(rates)}
        {!foldedUnder && own}
      </div>
      {network && <ReadSettings {...{ draft, onChange, faults }} />}
      {device.driver === "text" && <RawLines {...{ draft, onChange, device, onHeard }} />}
      {foldedUnder && (
        <details>
          <summary>{foldedUnder}</summary>
          <div class="fields">{own}</div>
        </details>
      )}
    </>
  );
}
