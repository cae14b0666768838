import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { TextProbe } from "../../app/contract/live.js";
import {
  DATAQ_RANGES,
  type DataqSettings,
  DESCRIPTORS,
  type DeviceSettings,
  type DriverName,
  type GsvSettings,
  type TextSettings,
} from "../../app/rig/rig.js";
import { ErrorNote, WorkStatus } from "../components/feedback.js";
import { Checkbox, NumberField, SelectField, TextField } from "../components/fields.js";
import { formatQuantity } from "../components/units.js";
import { callEngine } from "../engine/api.js";
import { useCall, useTask } from "../engine/use-call.js";
import { type DraftProps, meaningsOf, withDriver, withMeanings } from "./rig-draft.js";

export const LINE_END_OPTIONS = (["LF", "CR", "CRLF"] as const).map((end) => [end, end] as const);
const DELIMITERS = (["auto", "comma", "semicolon", "tab", "space"] as const).map((name) => [name, name] as const);

interface SettingsProps<Settings> {
  device: Settings;
  change(fields: Partial<Settings>): void;
}

function TextOptions({ device, change }: SettingsProps<TextSettings>): JSX.Element {
  const text = (
    key: "endMarker" | "startCommand" | "stopCommand",
  ): { value: string; onChange(value: string): void } => ({
    value: device[key] ?? "",
    onChange: (value) => change({ [key]: value || undefined }),
  });
  return (
    <details>
      <summary>Line format and commands</summary>
      <div class="fields">
        <SelectField
          label="Delimiter"
          value={device.delimiter}
          options={DELIMITERS}
          onChange={(delimiter) => change({ delimiter })}
        />
        <NumberField
          label="Counter wraps at"
          optional
          integer
          min={2}
          placeholder="found"
          value={device.counterWrap}
          onChange={(counterWrap) => change({ counterWrap })}
        />
        <TextField label="End marker" {...text("endMarker")} />
        <TextField label="Start command" {...text("startCommand")} />
        <TextField label="Stop command" {...text("stopCommand")} />
        <SelectField
          label="Commands end in"
          value={device.commandEnd}
          options={LINE_END_OPTIONS}
          onChange={(commandEnd) => change({ commandEnd })}
        />
        <NumberField
          label="Wait before starting"
          unit="s"
          min={0}
          max={8}
          value={device.startDelay}
          onChange={(startDelay) => change({ startDelay })}
        />
      </div>
    </details>
  );
}

function DataqOptions({ device, change }: SettingsProps<DataqSettings>): JSX.Element {
  return (
    <>
      {device.driver === "di-4108" && (
        <SelectField
          label="Input range"
          value={device.range}
          options={DATAQ_RANGES.map((range) => [range, `±${range} V`])}
          onChange={(range) => change({ range })}
        />
      )}
      <div class="wide">
        <Checkbox
          label="The unit divides its rate among the channels"
          checked={device.sharedRate}
          onChange={(sharedRate) => change({ sharedRate })}
        />
      </div>
    </>
  );
}

function GsvOptions({ device, change }: SettingsProps<GsvSettings>): JSX.Element {
  const codings = [
    ["offset", "Offset binary"],
    ["signed", "Signed"],
  ] as const;
  return (
    <>
      <NumberField
        label="Full scale of integers"
        above={0}
        value={device.inputRange}
        onChange={(inputRange) => change({ inputRange })}
      />
      <SelectField
        label="Integers are"
        value={device.integers}
        options={codings}
        onChange={(integers) => change({ integers })}
      />
      <div class="wide">
        <Checkbox
          label="Send the rate to the device"
          checked={device.setRate}
          onChange={(setRate) => change({ setRate })}
        />
      </div>
    </>
  );
}

/** Shows what the port sends, and offers the format and the rate that fit it. */
function RawLines({ draft, onChange, device }: Omit<DraftProps, "faults"> & { device: TextSettings }): JSX.Element {
  const [probe, setProbe] = useState<TextProbe>();
  const task = useTask();
  const listen = (): void =>
    void task.run(async () => {
      setProbe(undefined);
      setProbe(await callEngine("ports.probe", { port: draft.port, settings: device }));
    });
  const proposal = probe?.proposal;
  const adopt = ({ rate, columns, delimiter, endMarker }: TextSettings): void => {
    onChange(withMeanings({ ...draft, device: { ...device, rate, delimiter, endMarker } }, meaningsOf(columns)));
    setProbe({ lines: probe?.lines ?? [] });
  };
  return (
    <>
      <div class="row">
        <button type="button" disabled={!draft.port.trim() || task.busy} onClick={listen}>
          Listen to the port
        </button>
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
          <button type="button" onClick={() => adopt(proposal)}>
            Use this format
          </button>
        </div>
      )}
    </>
  );
}

/** The port, the driver, and the driver's own settings. */
export function DeviceForm({ draft, onChange, faults }: DraftProps): JSX.Element {
  const { device, port } = draft;
  const [looks, setLooks] = useState(0);
  const ports = useCall("ports.list", undefined, [looks]).value;
  const change = (fields: Partial<DeviceSettings>): void =>
    onChange({ ...draft, device: { ...device, ...fields } as DeviceSettings });
  const pick = (path: string, driver = device.driver): void =>
    onChange({ ...(driver === device.driver ? draft : withDriver(draft, driver)), port: path });
  return (
    <>
      <h3>Device</h3>
      <div class="halves">
        <TextField label="Port" value={port} placeholder="COM3 or /dev/ttyUSB0" onChange={pick} />
        <SelectField<DriverName>
          label="Driver"
          value={device.driver}
          options={Object.entries(DESCRIPTORS).map(([name, { label }]) => [name as DriverName, label])}
          onChange={(driver) => pick(port, driver)}
        />
      </div>
      <div class="row" role="group" aria-label="Ports found">
        {ports?.length === 0 && (
          <span class="muted">No serial port was found. Plug the device in, or type its port.</span>
        )}
        {ports?.map(({ path, label, driver }) => (
          <button type="button" class="small" aria-pressed={path === port} onClick={() => pick(path, driver)}>
            {label ? `${path}: ${label}` : path}
          </button>
        ))}
        <button type="button" class="quiet small" onClick={() => setLooks(looks + 1)}>
          Look again
        </button>
      </div>
      <div class="fields">
        <NumberField
          label="Sample rate"
          unit="Hz"
          above={0}
          value={device.rate}
          error={faults["device.rate"]}
          onChange={(rate) => change({ rate })}
        />
        {"baudRate" in device && (
          <NumberField
            label="Baud rate"
            unit="baud"
            integer
            min={50}
            value={device.baudRate}
            error={faults["device.baudRate"]}
            onChange={(baudRate) => change({ baudRate })}
          />
        )}
        {"sharedRate" in device && <DataqOptions {...{ device, change }} />}
        {"setRate" in device && <GsvOptions {...{ device, change }} />}
      </div>
      {device.driver === "text" && (
        <>
          <RawLines {...{ draft, onChange, device }} />
          <TextOptions {...{ device, change }} />
        </>
      )}
    </>
  );
}
