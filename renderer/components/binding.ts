import { Signal } from "@preact/signals";
import { withoutRoundingNoise } from "../../app/presentation/numbers.js";

/** What every field takes, so that one is wired up by spreading a binding into it. */
export interface Binding<Value> {
  value: Value;
  onChange(value: Value): void;
}

export function bindSignal<Value>(held: Signal<Value>): Binding<Value> {
  return { value: held.value, onChange: (value) => (held.value = value) };
}

/** One key of a form, or one place of a list. A change replaces the whole with a copy, so bindings can be nested. */
export function bind<Form, Key extends keyof Form>(
  form: Signal<Form> | { value: Form; onChange(value: NoInfer<Form>): void },
  key: Key,
): Binding<Form[Key]> {
  const onChange = (value: Form[Key]): void => {
    const whole = form.value;
    const changed = (Array.isArray(whole) ? whole.with(key as number, value) : { ...whole, [key]: value }) as Form;
    if (form instanceof Signal) form.value = changed;
    else form.onChange(changed);
  };
  return { value: form.value[key], onChange };
}

/** A number that is shown in another unit than it is kept in: shown = kept × factor. */
export function scaled<Value extends number | undefined>(kept: Binding<Value>, factor: number): Binding<Value> {
  return {
    value: (kept.value && withoutRoundingNoise(kept.value * factor)) as Value,
    onChange: (shown) => kept.onChange((shown && withoutRoundingNoise(shown / factor)) as Value),
  };
}
