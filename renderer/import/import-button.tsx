import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { mayMatterToImport } from "../../app/contract/import.js";
import { session } from "../engine/state.js";
import { startImport } from "./import-state.js";

function Picker({ label, folder, primary }: { label: string; folder?: boolean; primary?: boolean }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const take = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    const files = [...(currentTarget.files ?? [])];
    currentTarget.value = "";
    if (files.length === 0) return;
    const wanted = files.filter((file) => !folder || mayMatterToImport(file.name));
    startImport(wanted.map((file) => ({ path: file.webkitRelativePath || file.name, file })));
  };
  return (
    <>
      <button
        type="button"
        class={primary ? "primary" : undefined}
        disabled={session.value?.project.readOnly}
        onClick={() => input.current?.click()}
      >
        {label}
      </button>
      <input ref={input} type="file" hidden multiple {...{ webkitdirectory: folder }} onChange={take} />
    </>
  );
}

export function ImportButton({ primary }: { primary?: boolean }): JSX.Element {
  return (
    <>
      <Picker label="Import files…" primary={primary} />
      <Picker label="Import folder…" folder />
    </>
  );
}
