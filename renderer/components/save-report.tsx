import type { JSX } from "preact";
import type { Download } from "../../app/contract/call.js";
import { type CallControl, callEngine, saveDownload } from "../engine/api.js";
import { session } from "../engine/state.js";
import type { useTask } from "../engine/use-call.js";
import { Button } from "./button.js";

interface SaveReportProps {
  label: string;
  class?: string;
  task: ReturnType<typeof useTask>;
  /** Has the engine write the report. Absent while there is nothing to report. */
  write?(control: CallControl): Promise<Download>;
}

/** Saves a report as HTML. The desktop window can print, so there a second button saves it as PDF. */
export function SaveReportButtons({ label, class: style, task, write }: SaveReportProps): JSX.Element {
  const save = (asPdf: boolean) => (): void =>
    void task.run(async (control) => {
      const page = await write?.(control);
      if (page) saveDownload(asPdf ? await callEngine("session.printToPdf", page, control) : page);
    });
  const disabled = !write || task.busy;
  const prints = session.value?.nativeDialogs;
  return (
    <>
      <Button
        label={label}
        class={prints && style === "primary" ? undefined : style}
        disabled={disabled}
        onClick={save(false)}
      />
      {prints && <Button label="Save PDF" class={style} disabled={disabled} onClick={save(true)} />}
    </>
  );
}
