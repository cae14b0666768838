import { signal, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { DEFAULT_FIGURE, FIGURE_FONT, FIGURE_SIDE } from "../../app/contract/figure.js";
import { MM_PER_INCH } from "../../app/presentation/numbers.js";
import { figureToSvg } from "../../app/presentation/plot-svg.js";
import type { PlotSpec } from "../../app/presentation/plot.js";
import { withResolution } from "../../app/presentation/png-resolution.js";
import { METRIC, plotIn } from "../../app/presentation/units.js";
import { callEngine, saveFile } from "../engine/api.js";
import { session } from "../engine/state.js";
import { useTask } from "../engine/use-call.js";
import { attempt } from "./attempt.js";
import { bind, bindSignal } from "./binding.js";
import { Button } from "./button.js";
import { Dialog } from "./dialog.js";
import { ErrorNote } from "./feedback.js";
import { Checkbox, NumberField, SelectField } from "./fields.js";
import { isMetric, units } from "./units.js";

/** What journals ask of a drawing with lines and shades. */
const DPI = 600;
const TYPED = 0;
const COLUMNS = [
  [90, "Single column, 90 mm"],
  [190, "Double column, 190 mm"],
  [TYPED, "As typed"],
] as const;
/** Journals give their columns in mm, whatever the workshop uses. The space keeps the inch setting off it. */
const PAPER_MM = "mm ";

/** As it was when the dialog opened, since a live plot moves on. */
const opened = signal<PlotSpec | undefined>(undefined);

const urlOf = (svg: string): string => `data:image/svg+xml,${encodeURIComponent(svg)}`;

async function toPng(svg: string): Promise<Blob> {
  const image = Object.assign(new Image(), { src: urlOf(svg) });
  await image.decode();
  const [width, height] = [...svg.matchAll(/"([\d.]+)mm"/g)].map(([, mm]) => (Number(mm) * DPI) / MM_PER_INCH);
  const canvas = new OffscreenCanvas(Math.round(width), Math.round(height));
  const context = canvas.getContext("2d", { alpha: false });
  if (!context) throw new Error("This figure is too large for a PNG. Save it as SVG.");
  context.fillStyle = "#fff";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return withResolution(new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer()), DPI);
}

function FigureForm({ spec, onClose }: { spec: PlotSpec; onClose(): void }): JSX.Element {
  const style = useSignal(session.value?.preferences.figure ?? DEFAULT_FIGURE);
  const asShown = useSignal(false);
  const typing = useSignal(false);
  const task = useTask();
  const { value: svg = "", fault } = useMemo(
    () => attempt(() => figureToSvg(plotIn(asShown.value ? units.value : METRIC, spec), style.value)),
    [spec, style.value, asShown.value],
  );
  const save = (format: "svg" | "png") => (event: JSX.TargetedEvent<HTMLButtonElement>) => {
    if (!event.currentTarget.form?.reportValidity()) return;
    void task.run(async () => {
      saveFile(`${spec.title}.${format}`, format === "svg" ? svg : await toPng(svg));
      await callEngine("session.setPreferences", { figure: style.value });
      onClose();
    });
  };
  const width = bind(style, "width");
  const column = COLUMNS.find(([mm]) => mm === width.value && !typing.value)?.[0] ?? TYPED;
  const chooseColumn = (mm: number): void => {
    typing.value = mm === TYPED;
    if (mm !== TYPED) width.onChange(mm);
  };
  const hasBands = spec.regions?.length || spec.series.some(({ kind }) => kind === "band");
  const actions = (
    <>
      <Button label={`Save PNG, ${DPI} dpi`} disabled={task.busy || !svg} onClick={save("png")} />
      <Button label="Save SVG" class="primary" disabled={task.busy || !svg} onClick={save("svg")} />
    </>
  );
  return (
    <Dialog wide title="Save a figure" {...{ actions, onClose }}>
      <div class="figure-form">
        <div class="column">
          <SelectField label="Column" options={COLUMNS} value={column} onChange={chooseColumn} />
          <NumberField label="Width" unit={PAPER_MM} {...FIGURE_SIDE} {...width} />
          <NumberField
            optional
            label="Height"
            unit={PAPER_MM}
            placeholder="to suit"
            {...FIGURE_SIDE}
            {...bind(style, "height")}
          />
          <NumberField label="Font size" unit="pt" {...FIGURE_FONT} {...bind(style, "fontSize")} />
          <Checkbox label="Title" {...bind(style, "title")} />
          <Checkbox label="Bands and shading" disabled={!hasBands} {...bind(style, "bands")} />
          <Checkbox label="Grey only" {...bind(style, "grey")} />
          {!isMetric.value && <Checkbox label="Axes in the screen's units" {...bindSignal(asShown)} />}
        </div>
        <div class="figure-preview">
          {svg ? <img src={urlOf(svg)} alt="Preview of the figure" /> : <ErrorNote>{fault}</ErrorNote>}
        </div>
      </div>
      <ErrorNote>{task.error}</ErrorNote>
    </Dialog>
  );
}

/** Stands once in the page, and opens for whichever plot asks. */
export function FigureDialog(): JSX.Element | null {
  return opened.value ? <FigureForm spec={opened.value} onClose={() => (opened.value = undefined)} /> : null;
}

/** `spec` gives the plot in mm and N. */
export function FigureButton({ title, spec }: { title: string; spec(): PlotSpec }): JSX.Element {
  const open = (): void => void (opened.value = spec());
  return <Button label="Figure…" class="quiet small" aria-label={`Save ${title} as a figure`} onClick={open} />;
}
