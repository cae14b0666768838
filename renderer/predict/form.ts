import type { Signal } from "@preact/signals";

/** Gives the `value` and `onChange` of a field that edits one key of `form`. */
export function bind<Form, Key extends keyof Form>(
  form: Signal<Form>,
  key: Key,
): { value: Form[Key]; onChange(value: Form[Key]): void } {
  return { value: form.value[key], onChange: (value) => (form.value = { ...form.value, [key]: value }) };
}
