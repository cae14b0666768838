import type { ComponentChildren, JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { RecordingReport } from "../../app/contract/file-report.js";
import { formatNumber } from "../../app/presentation/numbers.js";
import { AXIS_COLORS, AXIS_LABELS, type PlotSpec } from "../../app/presentation/plot.js";
import type { ReadOptions } from "../../calibration/read-options.js";
import type { Warning } from "../../calibration/warnings.js";
import { remedyOf } from "../../calibration/input-error.js";
import { Button } from "../components/button.js";
import { ErrorNote, WarningList } from "../components/feedback.js";
import { NumberField, SelectField, TextField } from "../components/fields.js";
import { Plot } from "../components/plot.js";
import { SubmitGuard } from "../cutter/form-faults.js";
import { runs } from "../engine/state.js";
import { ColumnTable } from "./column-table.js";
import { type BatchFile, obstaclesOf, usableRecordings } from "./import-batch.js";
import { RawLines } from "./raw-lines.js";

type Correct = (correction: ReadOptions) => void;

/** The reader may have taken the wrong lines for the header. */
const ABOUT_HEADER = ["no-forces", "no-samples", "assumed-columns"];

/** Here the roles are chosen from lists, not typed as `t,x,y,z`. */
function forThisScreen(warning: Warning): Warning {
  const aboutRoles = ["assumed-columns", "empty-column", "no-forces"].includes(warning.code);
  return aboutRoles ? { ...warning, cure: "Check the columns' roles above." } : warning;
}

function outlinePlot({ outline, channels, rate }: RecordingReport): PlotSpec | undefined {
  const series = AXIS_COLORS.flatMap((color, axis): PlotSpec["series"] => {
    const index = channels.findIndex(({ role }) => role === color);
    if (index < 0) return [];
    const { low, high } = outline.channels[index];
    const x = low.map((_, i) => (i * outline.stretch) / (rate ?? 1));
    return [{ label: AXIS_LABELS[axis], kind: outline.stretch > 1 ? "envelope" : "line", color, x, y: high, low }];
  });
  const unit = channels.find(({ role }) => role && role !== "tach")?.unit;
  if (unit === undefined) return undefined;
  const x = {
    ...(rate ? { label: "Time", unit: "s" } : { label: "Sample", unit: "" }),
    min: 0,
    max: series[0].x[series[0].x.length - 1],
  };
  return { title: "Preview", x, y: { label: "Force", unit }, series };
}

/** Each axis may have its own scale. That of Fx goes for those that have none. */
function ScaleFields({ scale, onCorrect }: { scale: ReadOptions["scale"]; onCorrect: Correct }): JSX.Element {
  // The option cannot hold all that is on its way to being a scale, such as the 0 of 0.5.
  const [entries, setEntries] = useState(() =>
    Array.isArray(scale)
      ? scale.map((each, axis) => (axis > 0 && each === scale[0] ? undefined : each))
      : [scale, undefined, undefined],
  );
  const faults = entries.map((entry, axis) =>
    entry === 0 ? "Must not be 0" : axis === 0 && entry === undefined && entries.some(Boolean) ? "Needed" : undefined,
  );
  const change = (axis: number, value: number | undefined): void => {
    const typed = entries.with(axis, value);
    const [x, y, z] = typed;
    setEntries(typed);
    if (!typed.includes(0)) onCorrect({ scale: x && (y ?? z) ? [x, y ?? x, z ?? x] : x });
  };
  return (
    <>
      {AXIS_LABELS.map((label, axis) => (
        <NumberField
          optional
          label={`Scale of ${label}`}
          unit="N/unit"
          placeholder={axis > 0 && entries[0] !== undefined ? "as Fx" : "by unit"}
          error={faults[axis]}
          value={entries[axis]}
          onChange={(value) => change(axis, value)}
        />
      ))}
      <SubmitGuard faults={faults.some(Boolean) ? { scale: faults.find(Boolean) } : {}} />
    </>
  );
}

/** One file as it would be imported, with the controls that correct it. `children` stand below those. */
export function FilePreview(props: { file: BatchFile; onCorrect: Correct; children: ComponentChildren }): JSX.Element {
  const { file, onCorrect, children } = props;
  const { report, tables, source, fault } = file;
  const { options } = source;
  const recordings = usableRecordings(file);
  const recording = recordings.at(0);
  const plot = useMemo(() => (recording && !fault ? outlinePlot(recording) : undefined), [recording, fault]);
  const fileName = file.label.split("/").at(-1);

  const unsure =
    recording && [...recording.obstacles, ...recording.warnings].some(({ code }) => ABOUT_HEADER.includes(code));
  const lines = (
    <RawLines
      key="lines"
      file={file}
      found={fault ? undefined : recording?.rows}
      sheet={recording?.table}
      needed={Boolean(fault ?? unsure)}
      onCorrect={onCorrect}
    />
  );

  if (!report && !fault && file.stale) return <p class="muted">Reading {fileName}…</p>;
  if (!report || !recording) {
    return (
      <>
        <ErrorNote>{fault}</ErrorNote>
        {lines}
        {children}
        {(options.columns || remedyOf(fault) === "name-columns") && (
          <TextField
            label="Columns in order"
            placeholder="t,x,y,z"
            hint="t time, n counter, x, y, z forces, tach, - to skip one"
            value={String(options.columns ?? "")}
            onChange={(columns) => onCorrect({ columns })}
          />
        )}
      </>
    );
  }
  const { samples, rate } = recording;
  const warnings = [...new Map(recordings.flatMap((each) => each.warnings.map((w) => [w.code, w] as const))).values()];
  const twin = file.runIds ? undefined : runs.value.find((run) => run.origin === fileName && run.samples === samples);
  return (
    <>
      <p>
        <strong>{fileName}</strong> {source.simulated && <span class="badge warning">simulated</span>}{" "}
        <span class="muted">
          {report.format}, {report.whole ? "" : "a long file shown up to its first "}
          {samples} samples{rate !== null && `, ${formatNumber(samples / rate)} s`}
          {recordings.length > 1 && ` in the first of ${recordings.length} recordings`}
          {source.conditions && "; conditions from the JSON file beside it"}
        </span>
      </p>
      <ErrorNote>{fault}</ErrorNote>
      {lines}
      <ColumnTable columns={recording.columns} options={options} onCorrect={onCorrect} />
      <div class="fields">
        <NumberField
          optional
          label="Sample rate"
          unit="Hz"
          above={0}
          max={1e9}
          placeholder={rate === null ? "needed" : formatNumber(rate, 7)}
          value={options.rate}
          onChange={(typed) => onCorrect({ rate: typed })}
        />
        <ScaleFields scale={options.scale} onCorrect={onCorrect} />
        {tables.length > 1 && (
          <SelectField
            label="Recordings"
            value={typeof options.table === "number" ? options.table : 0}
            options={[[0, "All, a run each"], ...tables.map((name, i) => [i + 1, name || String(i + 1)] as const)]}
            onChange={(table) => onCorrect({ table: table || undefined })}
          />
        )}
      </div>
      {children}
      <div class="answer" aria-busy={file.stale}>
        <ErrorNote>
          {!fault &&
            obstaclesOf(file)
              .map(forThisScreen)
              .map(({ message, cure = "" }) => `${message} ${cure} `)
              .join("")}
        </ErrorNote>
        {twin && <p class="note">The project already has this file, as the run “{twin.name}”.</p>}
        {file.unlike && (
          <p class="note warning">The rows that you pointed at in {file.unlike} are not in this file. Check its own.</p>
        )}
        {!fault && (
          <WarningList
            warnings={warnings.map(forThisScreen)}
            action={({ code }) =>
              code === "assumed-columns" &&
              !options.columns && (
                <Button
                  label="These columns are right"
                  onClick={() => onCorrect({ columns: recording.columns.map(({ role }) => role) })}
                />
              )
            }
          />
        )}
        {plot && <Plot spec={plot} />}
      </div>
    </>
  );
}
