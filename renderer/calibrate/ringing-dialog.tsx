import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { PlotSpec } from "../../app/presentation/plot.js";
import type { Responses } from "../../app/contract/studies.js";
import { AXIS_NAMES } from "../../calibration/model/axes.js";
import type { Mode, Ringing } from "../../calibration/study.js";
import { bind, scaled } from "../components/binding.js";
import { FileButton } from "../components/button.js";
import { Dialog } from "../components/dialog.js";
import { ErrorNote, WorkStatus } from "../components/feedback.js";
import { NumberField } from "../components/fields.js";
import { Plot } from "../components/plot.js";
import { callEngine, upload } from "../engine/api.js";
import { useTask } from "../engine/use-call.js";
import { editFit } from "./working-study.js";

type Channel = keyof Responses;

interface RingingDialogProps {
  /** What is in effect, to start from. */
  ringing: Ringing | null | undefined;
  onClose(): void;
}

export function ModesDialog({ ringing, onClose }: RingingDialogProps): JSX.Element {
  const known = ringing?.source === "modes" ? ringing.modes : {};
  const modes = useSignal<Record<Channel, Partial<Mode>>>({ x: {}, y: {}, z: {}, ...known });
  const [fault, setFault] = useState<string>();
  const apply = (): void => {
    const given = Object.entries(modes.value).filter(([, mode]) => mode.frequency ?? mode.damping);
    if (given.length === 0 || given.some(([, mode]) => !mode.frequency || !mode.damping)) {
      return setFault("Give both the frequency and the damping of each channel that rings.");
    }
    editFit({ ringing: { source: "modes", modes: Object.fromEntries(given) } });
    onClose();
  };
  return (
    <Dialog title="Natural frequency and damping" onClose={onClose} onSubmit={apply} submit="Apply">
      <p class="muted">
        Of the dynamometer's own channels, with the workpiece clamped on. An empty channel is left as it is.
      </p>
      {AXIS_NAMES.map((channel) => {
        const mode = bind(modes, channel);
        const damping = scaled(bind(mode, "damping"), 100);
        return (
          <div class="halves">
            <NumberField optional label={`Frequency of ${channel}`} unit="Hz" above={0} {...bind(mode, "frequency")} />
            <NumberField optional label={`Damping of ${channel}`} unit="%" above={0} max={100} {...damping} />
          </div>
        );
      })}
      <ErrorNote>{fault}</ErrorNote>
    </Dialog>
  );
}

function gainPlot(responses: Responses): PlotSpec {
  const series = AXIS_NAMES.flatMap((channel): PlotSpec["series"] => {
    const rows = responses[channel];
    if (!rows) return [];
    const [x, y] = [0, 1].map((column) => rows.map((row) => row[column]));
    return [{ label: `Channel ${channel}`, kind: "line", color: channel, x, y }];
  });
  return {
    title: "Frequency response",
    x: { label: "Frequency", unit: "Hz" },
    y: { label: "Gain", unit: "N/N", min: 0 },
    series,
  };
}

export function ResponseDialog({ ringing, onClose }: RingingDialogProps): JSX.Element {
  const [responses, setResponses] = useState<Responses>(ringing?.source === "response" ? ringing.response : {});
  const task = useTask();
  const spec = useMemo(() => gainPlot(responses), [responses]);
  const read = (file: File, channel?: Channel): void =>
    void task.run(async (control) => {
      const path = await upload(crypto.randomUUID(), file.name, file, control.signal);
      const found = await callEngine("study.readResponse", { path, channel }, control);
      setResponses((earlier) => ({ ...(channel && earlier), ...found }));
    });
  const apply = (): void => {
    editFit({ ringing: { source: "response", response: responses } });
    onClose();
  };
  const submit = spec.series.length > 0 ? "Apply" : undefined;
  return (
    <Dialog title="Measured frequency response" onClose={onClose} onSubmit={apply} submit={submit}>
      <p class="muted">
        A text table from a hammer test: the frequency in Hz, then gain and phase (or real and imaginary part) of
        measured over applied force, for one to three channels. A single pair serves x and y.
      </p>
      <div class="row">
        <FileButton label="Choose a file…" onFiles={([file]) => read(file)} />
        <span class="muted">or one for each channel:</span>
        {AXIS_NAMES.map((axis) => (
          <FileButton
            label={`${axis}…`}
            aria-label={`Choose a file for ${axis}`}
            onFiles={([file]) => read(file, axis)}
          />
        ))}
      </div>
      <WorkStatus work={task} />
      {spec.series.length > 0 && <Plot spec={spec} height={240} />}
    </Dialog>
  );
}
