import { signal } from "@preact/signals";
import type { JSX } from "preact";
import type { PlotColor, PlotSpec } from "../../app/presentation/plot.js";
import type { ContactInput } from "../../calibration/surface/contact.js";
import { largestStepover, type Scallop, scallop, scallopProfile } from "../../calibration/surface/scallop.js";
import { ErrorNote, WarningList } from "../components/feedback.js";
import { NumberField } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { Plot } from "../components/plot.js";
import { type Column, SaveTableButton, Table } from "../components/table.js";
import { attempt } from "./attempt.js";
import { FinishingForm, finishingContact } from "./finishing-form.js";
import { MICRONS } from "./floor-plots.js";
import { bind } from "./form.js";
import { PlotGrid, View } from "./view.js";

/** The wanted height is in µm. */
const form = signal({ stepover: 5, feed: 0.5, height: 10 });

interface Cutter {
  name: string;
  color: PlotColor;
  contact: ContactInput;
}
type Finish = Cutter & Scallop & { largest: number };

const COLUMNS: Column<Finish>[] = [
  { header: "Cutter", value: (row) => row.name },
  { header: "Tilt", unit: "°", decimals: 3, value: (row) => row.tilt },
  { header: "Scallop", unit: "µm", decimals: 2, value: (row) => MICRONS * row.scallop },
  {
    header: "By the paper's outline",
    unit: "µm",
    decimals: 2,
    value: (row) => row.paperScallop && MICRONS * row.paperScallop,
  },
  { header: "Feed mark", unit: "µm", decimals: 2, value: (row) => MICRONS * row.feedMark },
  { header: "Largest stepover", unit: "mm", decimals: 3, value: (row) => row.largest },
];

function cuttersOf(contact: ContactInput): Cutter[] {
  return [
    { name: "Flat", color: "indigo", contact: { ...contact, cornerRadius: 0 } },
    { name: "Toroidal", color: "amber", contact },
    { name: "Ball", color: "purple", contact: { ...contact, cornerRadius: contact.diameter / 2 } },
  ];
}

function finishOf(cutter: Cutter): Finish {
  const { height, ...pass } = form.value;
  const result = scallop({ ...cutter.contact, ...pass });
  return { ...cutter, ...result, largest: largestStepover({ ...cutter.contact, height: height / MICRONS }).stepover };
}

/** Each cutter has its own plot, because a ball's scallop may be a hundred times a matched cutter's. */
function sectionPlot({ name, color, contact }: Finish): PlotSpec {
  const pass = scallopProfile(contact, form.value.stepover);
  const pitch = -2 * pass[0].x;
  const points = [0.5, 1.5].flatMap((n) => pass.map(({ x, y }) => ({ x: x + n * pitch, y })));
  return {
    title: `${name}: two passes`,
    x: { label: "Across the feed", unit: "mm", min: 0, max: 2 * pitch },
    y: { label: "Height", unit: "µm", min: 0 },
    series: [
      {
        label: name,
        kind: "line",
        color,
        unlisted: true,
        x: points.map((p) => p.x),
        y: points.map((p) => MICRONS * p.y),
      },
    ],
  };
}

function stepoverPlot(finishes: Finish[]): PlotSpec {
  const { stepover, feed, height } = form.value;
  const { diameter } = finishes[0].contact;
  const x = Array.from({ length: 96 }, (_, i) => (diameter * (i + 1)) / 96);
  // A logarithmic axis cannot show a surface left perfect.
  const visible = (mm = NaN): number => (MICRONS * mm > height / 1000 ? MICRONS * mm : NaN);
  return {
    title: "Scallop by stepover",
    x: { label: "Stepover", unit: "mm", min: 0, max: diameter },
    y: { label: "Scallop", unit: "µm", log: true },
    rules: [{ x: stepover, color: "ink", label: "This stepover" }],
    series: [
      ...finishes.map(({ name, color, contact }) => ({
        label: name,
        kind: "line" as const,
        color,
        x,
        y: x.map((at) => visible(attempt(() => scallop({ ...contact, feed, stepover: at })).value?.scallop)),
      })),
      { label: "Wanted", kind: "dashed", color: "muted", x: [0, diameter], y: [height, height] },
    ],
  };
}

function PassInputs(): JSX.Element {
  return (
    <>
      <FinishingForm />
      <Panel title="Passes">
        <div class="fields">
          <NumberField label="Stepover" unit="mm" above={0} {...bind(form, "stepover")} />
          <NumberField label="Feed" unit="mm/tooth" above={0} {...bind(form, "feed")} />
          <NumberField label="Wanted scallop" unit="µm" above={0} {...bind(form, "height")} />
        </div>
        <p class="muted">
          The toroidal cutter is compared with a flat one and a ball of its diameter. After Mahjoob and Fazli (2004).
        </p>
      </Panel>
    </>
  );
}

export function ScallopView(): JSX.Element {
  const outcomes = cuttersOf(finishingContact()).map((cutter) => ({ ...cutter, ...attempt(() => finishOf(cutter)) }));
  const finishes = outcomes.flatMap(({ value }) => value ?? []);
  const warnings = new Map(finishes.flatMap((finish) => finish.warnings).map((warning) => [warning.code, warning]));
  const table = { title: "Finish by cutter", columns: COLUMNS, rows: finishes };
  return (
    <View inputs={<PassInputs />} fault={finishes.length === 0 ? outcomes[1].fault : undefined}>
      <Panel title={table.title} actions={<SaveTableButton {...table} />}>
        <Table {...table} />
      </Panel>
      {outcomes.map(({ name, fault }) => (
        <ErrorNote key={name}>{fault && `${name}: ${fault}`}</ErrorNote>
      ))}
      <WarningList warnings={[...warnings.values()]} />
      {finishes.length > 0 && (
        <PlotGrid>
          <Plot spec={stepoverPlot(finishes)} />
          {finishes.map((finish) => (
            <Plot key={finish.name} spec={sectionPlot(finish)} />
          ))}
        </PlotGrid>
      )}
    </View>
  );
}
