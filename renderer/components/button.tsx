import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { Binding } from "./binding.js";

type ButtonProps = Omit<JSX.ButtonHTMLAttributes<HTMLButtonElement>, "children"> & { label: string };

/** Unlike a plain `<button>`, it submits a form around it only if it is given `type="submit"`. */
export function Button({ label, ...attributes }: ButtonProps): JSX.Element {
  return (
    <button type="button" {...attributes}>
      {label}
    </button>
  );
}

/** A button that stays pressed while its value is true. */
export function ToggleButton(props: Pick<ButtonProps, "label" | "class"> & Binding<boolean>): JSX.Element {
  const { value, onChange, ...button } = props;
  return <Button {...button} aria-pressed={value} onClick={() => onChange(!value)} />;
}

/** A button that opens the system's dialog for files, or for a folder and all that is in it. */
export function FileButton(
  props: ButtonProps & { multiple?: boolean; folder?: boolean; onFiles(files: File[]): void },
): JSX.Element {
  const { multiple, folder, onFiles, ...button } = props;
  const input = useRef<HTMLInputElement>(null);
  const choose = ({ currentTarget }: JSX.TargetedEvent<HTMLInputElement>): void => {
    const files = [...(currentTarget.files ?? [])];
    // So that choosing the same file again is noticed.
    currentTarget.value = "";
    if (files.length > 0) onFiles(files);
  };
  return (
    <>
      <Button {...button} onClick={() => input.current?.click()} />
      <input ref={input} type="file" hidden {...{ multiple, webkitdirectory: folder }} onChange={choose} />
    </>
  );
}
