import { signal, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { METRIC, type Units } from "../../app/presentation/units.js";
import { bindSignal } from "./binding.js";
import { Button } from "./button.js";
import { Dialog } from "./dialog.js";
import { ErrorNote, showToast } from "./feedback.js";
import { Checkbox } from "./fields.js";
import { Tabs } from "./tabs.js";
import { isMetric, units } from "./units.js";

const FORMATS = ["Text", "LaTeX"] as const;
const format = signal<(typeof FORMATS)[number]>("Text");

type Copy = { title: string } & Record<(typeof FORMATS)[number], (units: Units) => string>;
const opened = signal<Copy | undefined>(undefined);

export function offerCopy(copy: Copy): void {
  opened.value = copy;
}

function CopyForm({ copy, onClose }: { copy: Copy; onClose(): void }): JSX.Element {
  const asShown = useSignal(false);
  const refused = useSignal(false);
  const preview = useRef<HTMLTextAreaElement>(null);
  const copyAll = (): void => {
    preview.current?.select();
    // Unlike navigator.clipboard, this needs no permission, and the desktop window grants none.
    refused.value = !document.execCommand("copy");
    if (refused.value) return;
    onClose();
    showToast({ message: "The table was copied." });
  };
  const actions = <Button label="Copy" class="primary" onClick={copyAll} />;
  return (
    <Dialog wide title={`Copy ${copy.title}`} {...{ actions, onClose }}>
      <Tabs label="Format" names={FORMATS} {...bindSignal(format)} />
      <textarea
        ref={preview}
        class="copy-preview"
        aria-label="What is copied"
        readOnly
        rows={14}
        value={copy[format.value](asShown.value ? units.value : METRIC)}
      />
      <div class="row">
        <span class="muted grow">A value with an interval is rounded to two digits of its half-width.</span>
        {!isMetric.value && <Checkbox label="In the screen's units" {...bindSignal(asShown)} />}
      </div>
      <ErrorNote>{refused.value && "The browser refused to copy. The text is selected: press Ctrl+C."}</ErrorNote>
    </Dialog>
  );
}

/** Stands once in the page, and opens for whichever table asks. */
export function CopyDialog(): JSX.Element | null {
  return opened.value ? <CopyForm copy={opened.value} onClose={() => (opened.value = undefined)} /> : null;
}
