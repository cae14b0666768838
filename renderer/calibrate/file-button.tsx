import type { ComponentChildren, JSX } from "preact";
import { useRef } from "preact/hooks";

/** A button that opens the system's file dialog. */
export function FileButton(props: {
  label?: string;
  multiple?: boolean;
  disabled?: boolean;
  onFiles(files: File[]): void;
  children: ComponentChildren;
}): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const choose = ({ currentTarget }: JSX.TargetedEvent<HTMLInputElement>): void => {
    const files = [...(currentTarget.files ?? [])];
    // So that choosing the same file again is noticed.
    currentTarget.value = "";
    if (files.length > 0) props.onFiles(files);
  };
  return (
    <>
      <button type="button" aria-label={props.label} disabled={props.disabled} onClick={() => input.current?.click()}>
        {props.children}
      </button>
      <input ref={input} type="file" hidden multiple={props.multiple} onChange={choose} />
    </>
  );
}
