import { effect, signal, type Signal } from "@preact/signals";
import type { z } from "zod";
import { callEngine } from "./api.js";
import { session } from "./state.js";

/** A number is saved once, and not at each of its digits. */
const PAUSE_MS = 300;

const stored = signal<Record<string, unknown> | undefined>(undefined);
const stopAsking = effect(() => {
  if (!session.value) return;
  // Without the stored values nothing is saved, so a failure here cannot overwrite them.
  callEngine("forms.read", undefined).then(
    (forms) => {
      stopAsking();
      stored.value ??= forms;
    },
    () => undefined,
  );
});

/** A form's values, which the project keeps for the next start. Stored ones that `schema` refuses are passed over. */
export function keptForm<Values>(name: string, schema: z.ZodType<Values>, initial: NoInfer<Values>): Signal<Values> {
  const form = signal(initial);
  let saved: Values | undefined;
  effect(() => {
    if (!stored.value) return;
    if (saved === undefined) {
      const found = schema.safeParse(stored.value[name]).data;
      saved = found ?? initial;
      if (found !== undefined) form.value = found;
    }
    const values = form.value;
    if (values === saved || session.peek()?.project.readOnly) return;
    const timer = setTimeout(() => {
      saved = values;
      callEngine("forms.save", { name, values }).catch(() => undefined);
    }, PAUSE_MS);
    return () => clearTimeout(timer);
  });
  return form;
}
