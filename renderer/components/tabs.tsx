import type { JSX } from "preact";
import type { Binding } from "./binding.js";
import { Button } from "./button.js";

/** A row of views to choose from. The arrow keys move through it. */
export function Tabs<Name extends string>(
  props: { label: string; names: readonly Name[] } & Binding<Name>,
): JSX.Element {
  const { label, names, value: current, onChange } = props;
  const move = (event: JSX.TargetedKeyboardEvent<HTMLDivElement>): void => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step) return;
    const next = (names.indexOf(current) + step + names.length) % names.length;
    onChange(names[next]);
    (event.currentTarget.children[next] as HTMLElement).focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label={label} onKeyDown={move}>
      {names.map((name) => (
        <Button
          key={name}
          label={name}
          role="tab"
          aria-selected={name === current}
          tabIndex={name === current ? 0 : -1}
          onClick={() => onChange(name)}
        />
      ))}
    </div>
  );
}
