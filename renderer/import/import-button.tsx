import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { mayMatterToImport } from "../../app/presentation/file-names.js";
import { showFault } from "../components/feedback.js";
import { callEngine } from "../engine/api.js";
import { session } from "../engine/state.js";
import { startImport } from "./import-state.js";

function Picker({ label, folder, primary }: { label: string; folder?: boolean; primary?: boolean }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const take = async (currentTarget: HTMLInputElement): Promise<void> => {
    const files = [...(currentTarget.files ?? [])];
    currentTarget.value = "";
    if (files.length === 0) return;
    const extensions = folder && (await callEngine("import.extensions", undefined));
    const wanted = files.filter((file) => !extensions || mayMatterToImport(file.name, extensions));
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
      <input
        ref={input}
        type="file"
        hidden
        multiple
        {...{ webkitdirectory: folder }}
        onChange={(event) => take(event.currentTarget).catch(showFault)}
      />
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
