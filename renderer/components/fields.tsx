import type { ComponentChildren, JSX } from "preact";
import { useId, useState } from "preact/hooks";
import { formatNumber, parseDecimal, parseLength, withoutRoundingNoise } from "../../app/presentation/numbers.js";
import { significant } from "../../calibration/numbers.js";
import type { Binding } from "./binding.js";
import { shownUnit } from "./units.js";

interface FieldProps {
  label: string;
  /** For a table cell: the label is for screen readers only. */
  bare?: boolean;
  hint?: string;
  /** A fault that only the form can know, such as a width above the diameter. */
  error?: string;
  disabled?: boolean;
  /** Takes a whole row of a `.fields` grid. */
  wide?: boolean;
}

interface ControlAttributes {
  id: string;
  disabled?: boolean;
  "aria-invalid": boolean;
  "aria-describedby": string;
}

function Field(
  props: FieldProps & { unit?: string; children(attributes: ControlAttributes): ComponentChildren },
): JSX.Element {
  const { label, bare, hint, error, disabled, wide, unit, children } = props;
  const id = useId();
  return (
    <div class={wide ? "field wide" : "field"}>
      <label for={id} class={bare ? "unseen" : undefined}>
        {label}
      </label>
      <div class="control">
        {children({ id, disabled, "aria-invalid": Boolean(error), "aria-describedby": `${id}-unit ${id}-note` })}
        <span id={`${id}-unit`} class="unit">
          {bare ? "" : unit}
        </span>
      </div>
      <small id={`${id}-note`} class={error ? "fault" : "muted"}>
        {error || hint}
      </small>
    </div>
  );
}

export interface NumberLimits {
  min?: number;
  max?: number;
  above?: number;
  below?: number;
  integer?: boolean;
}

/** The unit and limits of the quantities that most forms ask for. */
export const FEED = { unit: "mm/tooth", above: 0 };
export const LENGTH = { unit: "mm", above: 0 };

function limitFault(value: number, { min, max, above, below, integer }: NumberLimits, factor: number): string {
  const shown = (limit: number): string => formatNumber(limit * factor);
  if (Number.isNaN(value)) return "Not a number";
  if (integer && !Number.isInteger(value)) return "Must be a whole number";
  if (above !== undefined && value <= above) return `Must be above ${shown(above)}`;
  if (below !== undefined && value >= below) return `Must be below ${shown(below)}`;
  if (min !== undefined && value < min) return `Must be at least ${shown(min)}`;
  if (max !== undefined && value > max) return `Must be at most ${shown(max)}`;
  return "";
}

type NumberFieldProps = FieldProps &
  NumberLimits & { value: number | undefined; unit?: string; placeholder?: string } & (
    { optional: true; onChange(value: number | undefined): void } | { optional?: false; onChange(value: number): void }
  );

/**
 * Checks as you type and takes decimal commas. `value` and the limits are in `unit` whatever the inch setting.
 * `onChange` hears only valid values. Faulty text stays, marked, and stops the submission of a `<form>` around it.
 */
export function NumberField(props: NumberFieldProps): JSX.Element {
  const { value, optional, placeholder, unit: keptUnit = "" } = props;
  const { unit, factor } = shownUnit(keptUnit);
  // What was typed counts for as long as the value it gave, or left standing, is the current one.
  const [typed, setTyped] = useState<{ text: string; fault: string; value: number | undefined; unit: string }>();
  const current = typed && typed.value === value && typed.unit === unit ? typed : undefined;
  const fault = current?.fault ?? "";

  const type = (text: string): void => {
    const empty = text.trim() === "";
    const isLength = /^mm\b/.test(keptUnit);
    const exact = isLength ? parseLength(text, unit.slice(0, 2)) : withoutRoundingNoise(parseDecimal(text) / factor);
    // 12 mm is shown as 0.47244 in, and typing that must give 12 mm again.
    const round = significant(exact, 4);
    const read = factor !== 1 && significant(round * factor, 5) === parseDecimal(text) ? round : exact;
    const lacksUnit = isLength && Number.isNaN(read) && !Number.isNaN(parseLength(text, "in"));
    const found = empty
      ? optional
        ? ""
        : "Needed"
      : lacksUnit
        ? `Add the unit: ${text.trim()} in`
        : limitFault(read, props, factor);
    const next = empty ? undefined : read;
    setTyped({ text, fault: found, value: found ? value : next, unit });
    if (!found) (props.onChange as (changed: number | undefined) => void)(next);
  };

  return (
    <Field {...props} unit={unit} error={fault || props.error}>
      {(attributes) => (
        <input
          {...attributes}
          ref={(input) => input?.setCustomValidity(fault)}
          class="number"
          inputMode="decimal"
          autocomplete="off"
          placeholder={placeholder}
          value={current?.text ?? (value === undefined ? "" : formatNumber(value * factor, factor === 1 ? 9 : 5))}
          onInput={(event) => type(event.currentTarget.value)}
        />
      )}
    </Field>
  );
}

export function lengthFault(text: string, most = 200): string | undefined {
  return text.length > most ? `At most ${most} characters` : undefined;
}

export function TextField(props: FieldProps & Binding<string> & { placeholder?: string; rows?: number }): JSX.Element {
  const { value, onChange, placeholder, rows } = props;
  const onInput = (event: { currentTarget: { value: string } }): void => onChange(event.currentTarget.value);
  return (
    <Field {...props}>
      {(attributes) =>
        rows ? (
          <textarea {...attributes} {...{ value, placeholder, rows, onInput }} />
        ) : (
          <input {...attributes} {...{ value, placeholder, onInput }} autocomplete="off" spellcheck={false} />
        )
      }
    </Field>
  );
}

/** Each value's label, or a list of values. In a list, a value with no label stands for itself. */
type Options<Value extends string | number> =
  Record<NoInfer<Value>, string> | readonly (Value | readonly [value: Value, label: string])[];

export function SelectField<Value extends string | number>(
  props: FieldProps & Binding<Value> & { options: Options<Value> },
): JSX.Element {
  const { value, onChange } = props;
  const listed = Array.isArray(props.options) ? props.options : Object.entries(props.options);
  const options = listed.map((option): [Value, string] =>
    Array.isArray(option) ? [option[0], option[1]] : [option, option],
  );
  return (
    <Field {...props}>
      {(attributes) => (
        <select
          {...attributes}
          value={value}
          onChange={(event) => onChange(options[event.currentTarget.selectedIndex][0])}
        >
          {options.map(([option, label]) => (
            <option key={option} value={option}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function Checkbox(props: Pick<FieldProps, "label" | "bare" | "disabled"> & Binding<boolean>): JSX.Element {
  const { label, bare, disabled, value: checked, onChange } = props;
  return (
    <label class="checkbox">
      <input type="checkbox" {...{ checked, disabled }} onChange={(event) => onChange(event.currentTarget.checked)} />
      <span class={bare ? "unseen" : undefined}>{label}</span>
    </label>
  );
}
