import type { JSX } from "preact";
import { z } from "zod";
import type { PlotColor, PlotSpec } from "../../app/presentation/plot.js";
import { InputError } from "../../calibration/input-error.js";
import type { ContactInput } from "../../calibration/surface/contact.js";
import { largestStepover, type Scallop, scallop, scallopProfile } from "../../calibration/surface/scallop.js";
import { bind } from "../components/binding.js";
import { ErrorNote } from "../components/feedback.js";
import { NumberField } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { type Column, TablePanel } from "../components/table.js";
import { attempt } from "../components/attempt.js";
import { keptForm } from "../engine/kept-forms.js";
import { FinishingForm, finishingContact } from "./finishing-form.js";
import { MICRONS } from "./floor-plots.js";
import { ToolAndCutPanels } from "./plan-panels.js";
import { plan } from "./plan.js";
import { View } from "./view.js";

/** The wanted height is in µm. */
const form = keptForm("scallops", z.object({ height: z.number() }), { height: 10 });

/** Passes that are a width of cut apart have that as their stepover. */
function plannedPass(): { stepover: number; feed: number } {
  const { feed, width, stepover = width } = plan.value.cut;
  if (stepover === undefined) throw new InputError("A slot leaves no scallops. Give the planned cut a stepover.");
  return { stepover, feed };
}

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

/** The planned cutter, beside a flat one and a ball of its diameter. */
function cuttersOf(contact: ContactInput): Cutter[] {
  const [flat, ball] = [0, contact.diameter / 2];
  const kinds: [string, PlotColor, number][] = [
    ["Flat", "indigo", flat],
    ["Toroidal", "amber", contact.cornerRadius],
    ["Ball", "purple", ball],
  ];
  return kinds
    .filter(([name, , corner]) => name !== "Toroidal" || (corner !== flat && corner !== ball))
    .map(([name, color, cornerRadius]) => ({
      name: cornerRadius === contact.cornerRadius ? `${name} (planned)` : name,
      color,
      contact: { ...contact, cornerRadius },
    }));
}

function finishOf(cutter: Cutter): Finish {
  const { height } = form.value;
  const result = scallop({ ...cutter.contact, ...plannedPass() });
  return { ...cutter, ...result, largest: largestStepover({ ...cutter.contact, height: height / MICRONS }).stepover };
}

/** Each cutter has its own plot, because a ball's scallop may be a hundred times a matched cutter's. */
function sectionPlot({ name, color, contact }: Finish): PlotSpec {
  const pass = scallopProfile(contact, plannedPass().stepover);
  const pitch = -2 * pass[0].x;
  const x = [0.5, 1.5].flatMap((n) => pass.map((point) => point.x + n * pitch));
  const y = [...pass, ...pass].map((point) => MICRONS * point.y);
  return {
    title: `${name}: two passes`,
    x: { label: "Across the feed", unit: "mm", min: 0, max: 2 * pitch },
    y: { label: "Height", unit: "µm", min: 0 },
    series: [{ label: name, kind: "line", color, unlisted: true, x, y }],
  };
}

function stepoverPlot(finishes: Finish[]): PlotSpec {
  const [{ stepover, feed }, { height }] = [plannedPass(), form.value];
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
      <Panel title="Finish">
        <div class="fields">
          <NumberField label="Wanted scallop" unit="µm" above={0} {...bind(form, "height")} />
        </div>
        <p class="muted">
          The planned cutter is compared with a flat one and a ball of its diameter. After Mahjoob and Fazli (2004).
        </p>
      </Panel>
      <ToolAndCutPanels />
    </>
  );
}

export function ScallopView(): JSX.Element {
  const { value: cutters = [], fault } = attempt(() => cuttersOf(finishingContact()));
  const outcomes = cutters.map((cutter) => ({ ...cutter, ...attempt(() => finishOf(cutter)) }));
  const finishes = outcomes.flatMap(({ value }) => value ?? []);
  const warnings = new Map(finishes.flatMap((finish) => finish.warnings).map((warning) => [warning.code, warning]));
  const plots = finishes.length > 0 ? [stepoverPlot(finishes), ...finishes.map(sectionPlot)] : undefined;
  return (
    <View
      inputs={<PassInputs />}
      fault={plots ? undefined : (fault ?? outcomes.at(-1)?.fault)}
      warnings={[...warnings.values()]}
      plots={plots}
    >
      <TablePanel title="Finish by cutter" columns={COLUMNS} rows={finishes} />
      {outcomes.map(({ name, fault }) => (
        <ErrorNote key={name}>{fault && `${name}: ${fault}`}</ErrorNote>
      ))}
    </View>
  );
}
