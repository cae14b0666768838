// The parts of the plan's dialog that a design and a tool's life add.
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { factorHeaded, parseLevel } from "../../app/presentation/factor-text.js";
import { withoutRoundingNoise } from "../../app/presentation/numbers.js";
import { describeEffort } from "../../app/presentation/plan-text.js";
import { type Design, type Life, MOST_CUTS } from "../../app/rig/planned-cuts.js";
import { planSteps, type TestPlan, testPlanSchema } from "../../app/rig/test-plan.js";
import { factorNames } from "../../calibration/model/factors.js";
import { bind, type Binding } from "../components/binding.js";
import { Button } from "../components/button.js";
import { ErrorNote } from "../components/feedback.js";
import { Checkbox, LENGTH, NumberField, TextField } from "../components/fields.js";
import { formatQuantity } from "../components/units.js";
import type { Faults } from "../cutter/form-faults.js";
import { runs } from "../engine/state.js";
import { factorNameFault } from "../import/factor-fields.js";

export type PlanDraft = Omit<TestPlan, "tool" | "cut"> & { tool?: TestPlan["tool"]; cut: Partial<TestPlan["cut"]> };

/** One step above the highest, whatever order the values are in. */
export function withNextValue(values: number[]): number[] {
  const [highest, below = 0] = [...new Set(values)].sort((a, b) => b - a);
  return [...values, withoutRoundingNoise(2 * highest - below)];
}

/** The cut's own value is the first, and these are the others. */
function OtherValues(
  props: Binding<number[]> & {
    noun: string;
    unit: string;
    hintOf?(value: number): string;
    faultOf?(i: number): string | undefined;
  },
): JSX.Element {
  const { value: values, noun, unit } = props;
  return (
    <>
      {values.map((value, i) => (
        <NumberField
          label={`${noun} ${i + 2}`}
          {...{ unit }}
          above={0}
          hint={props.hintOf?.(value)}
          error={props.faultOf?.(i)}
          {...bind(props, i)}
        />
      ))}
    </>
  );
}

type Factor = Design["factors"][number];

function FactorRow(props: Binding<Factor> & { place: number; faults: Faults; onRemove(): void }): JSX.Element {
  const { value: factor, onChange, place, faults, onRemove } = props;
  const [typed, setTyped] = useState({ factor, name: factor.name, levels: factor.levels.join("; ") });
  // Rows move up when one is removed.
  const texts = typed.factor === factor ? typed : { name: factor.name, levels: factor.levels.join("; ") };
  const type = (change: Partial<typeof texts>, setUp = factor.setUp): void => {
    const { name, levels } = { ...texts, ...change };
    const known = factorNames(runs.value.map(({ conditions }) => conditions));
    // A comma between digits is a decimal mark.
    const cells = levels.split(/;|,(?!\d)|(?<!\d),/).map((cell) => cell.slice(0, 200));
    const next = {
      name: name.trim() && !factorNameFault(name) ? factorHeaded(name, known).name : "",
      levels: cells.flatMap((cell) => parseLevel(cell, { name: "" }) ?? []),
      setUp,
    };
    setTyped({ factor: next, name, levels });
    onChange(next);
  };
  const faultOf = (key: string): string | undefined => faults[`design.factors.${place}.${key}`];
  return (
    <div class="design-factor">
      <TextField
        label={`Factor ${place + 1}`}
        placeholder="coolant"
        error={texts.name && (factorNameFault(texts.name) ?? faultOf("name"))}
        value={texts.name}
        onChange={(name) => type({ name })}
      />
      <TextField
        label={`Values of factor ${place + 1}`}
        placeholder="dry; mql"
        error={texts.name && faultOf("levels")}
        value={texts.levels}
        onChange={(levels) => type({ levels })}
      />
      <Checkbox label="Takes a set-up" value={factor.setUp} onChange={(setUp) => type({}, setUp)} />
      <Button label="×" class="quiet small" aria-label={`Remove factor ${place + 1}`} onClick={onRemove} />
    </div>
  );
}

export function DesignForm(props: Binding<Design> & { plan: PlanDraft; faults: Faults }): JSX.Element {
  const { value: design, plan, faults } = props;
  const [speeds, depths, factors] = [bind(props, "otherSpeeds"), bind(props, "otherDepths"), bind(props, "factors")];
  const buttons = (noun: string, own: number | undefined, { value, onChange }: Binding<number[]>): JSX.Element => (
    <>
      <Button
        label={`Add a ${noun}`}
        disabled={!own || value.length >= 20}
        onClick={() => onChange(withNextValue([Number(own), ...value]).slice(1))}
      />
      {value.length > 0 && (
        <Button label="−" aria-label={`Remove the last ${noun}`} onClick={() => onChange(value.slice(0, -1))} />
      )}
    </>
  );
  const cuttingSpeed = (rpm: number): string =>
    formatQuantity(plan.tool && (Math.PI * plan.tool.diameter * rpm) / 1000, "m/min", 3);
  const whole = testPlanSchema.safeParse({ ...plan, name: "Draft" }).data;
  const hasSetUps = design.factors.some(({ setUp, levels }) => setUp && levels.length > 1);
  return (
    <>
      <div class="fields">
        <OtherValues noun="Speed" unit="rpm" hintOf={cuttingSpeed} {...speeds} />
        <OtherValues noun="Depth" unit="mm" faultOf={(i) => faults[`design.otherDepths.${i}`]} {...depths} />
        <NumberField label="Repeats" integer min={1} max={20} {...bind(props, "repeats")} />
      </div>
      <div class="row">
        {buttons("speed", plan.cut.rpm, speeds)}
        {buttons("depth", plan.cut.depth, depths)}
        <Button
          label="Add a factor"
          disabled={factors.value.length >= 6}
          onClick={() => factors.onChange([...factors.value, { name: "", levels: [], setUp: true }])}
        />
      </div>
      {factors.value.map((_, i) => (
        <FactorRow
          place={i}
          faults={faults}
          {...bind(factors, i)}
          onRemove={() => factors.onChange(factors.value.toSpliced(i, 1))}
        />
      ))}
      {hasSetUps && design.repeats > 1 && (
        <Checkbox label="Go back through the set-ups for each repeat (A B B A)" {...bind(props, "mirrored")} />
      )}
      <ErrorNote>{faults.design && `This ${faults.design.toLowerCase()}.`}</ErrorNote>
      <p class="muted" role="status">
        {whole && <strong>{describeEffort(whole, planSteps(whole, [], false))} </strong>}
        The cut's own speed and depth are the first. Within a set-up the cuts are shuffled.
        {hasSetUps &&
          !(design.mirrored && design.repeats > 1) &&
          " With one set-up after the other, wear can pass for a factor's effect."}
      </p>
    </>
  );
}

/** `children` is the field of the feed. */
export function LifeForm(props: Binding<Life> & { children: ComponentChildren }): JSX.Element {
  return (
    <>
      <div class="fields">
        {props.children}
        <NumberField
          label="Passes"
          integer
          min={2}
          max={MOST_CUTS}
          hint="More can be added"
          {...bind(props, "passes")}
        />
        <NumberField label="Measure VB every" unit="passes" integer min={1} {...bind(props, "measureEvery")} />
        <NumberField label="Worn out at VB" {...LENGTH} {...bind(props, "limit")} />
      </div>
      <p class="muted">Begin with a fresh tool. VB is the width of the wear land on its flank.</p>
    </>
  );
}
