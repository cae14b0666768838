import { type Signal, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Range } from "../../app/presentation/plot.js";
import { bind, bindSignal } from "./binding.js";
import { Button, ToggleButton } from "./button.js";
import { Dialog } from "./dialog.js";
import { NumberField } from "./fields.js";
import { formatQuantity } from "./units.js";

/** How forces are laid out against time. */
export interface ForceView {
  stacked: boolean;
  /** N. Without it, the axis follows the forces. */
  range?: Range;
}

function RangeDialog({ view, onClose }: { view: Signal<ForceView>; onClose(): void }): JSX.Element {
  const { value: range, onChange } = bind(view, "range");
  const [low, high] = [useSignal(range?.[0] ?? -500), useSignal(range?.[1] ?? 500)];
  const error = high.value > low.value ? undefined : "Must be above the lowest";
  const set = (chosen?: Range): void => {
    onChange(chosen);
    onClose();
  };
  return (
    <Dialog
      title="Force range on view"
      submit="Set range"
      blocked={Boolean(error)}
      edited={false}
      actions={<Button label="Automatic" onClick={() => set(undefined)} />}
      onSubmit={() => set([low.value, high.value])}
      onClose={onClose}
    >
      <div class="halves">
        <NumberField label="Lowest force" unit="N" min={-1e7} max={1e7} {...bindSignal(low)} />
        <NumberField label="Highest force" unit="N" min={-1e7} max={1e7} error={error} {...bindSignal(high)} />
      </div>
      <p class="muted">This changes only the plot, and not the amplifier's range.</p>
    </Dialog>
  );
}

export function ForceViewControls({ view }: { view: Signal<ForceView> }): JSX.Element {
  const editing = useSignal(false);
  const [low, high] = view.value.range?.map((limit) => formatQuantity(limit, "N", 3)) ?? [];
  return (
    <>
      <ToggleButton label="Stacked" {...bind(view, "stacked")} />
      <Button
        label={low ? `Range ${low.split("\u00a0")[0]} to ${high}` : "Range…"}
        class={low && "active-filter"}
        onClick={() => (editing.value = true)}
      />
      {editing.value && <RangeDialog view={view} onClose={() => (editing.value = false)} />}
    </>
  );
}
