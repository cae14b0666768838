// The program, its stock and its cutters.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { bind } from "../components/binding.js";
import { Button, FileButton } from "../components/button.js";
import { WorkStatus } from "../components/feedback.js";
import { NumberField, SelectField } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { formatQuantity } from "../components/units.js";
import { ToolForm } from "../cutter/tool-form.js";
import { callEngine, saveFile, upload } from "../engine/api.js";
import { useTask } from "../engine/use-call.js";
import { openProgram, openSetUp, program, setUp, shownTool } from "./part-state.js";
import { PlanProgramDialog, PROVE_IN_AIR } from "./plan-program-dialog.js";

const COMPENSATIONS = { radius: "The cutter's radius", wear: "Only wear: the path allows for the radius" };

export function ProgramButtons({ primary }: { primary?: boolean }): JSX.Element {
  const task = useTask();
  const [writing, setWriting] = useState(false);
  const open = ([file]: File[]): void =>
    void task.run(async (control) => {
      const path = await upload(crypto.randomUUID(), file.name, file, control.signal);
      openProgram(await callEngine("part.read", { path }, control));
    });
  const openExample = (): void => void task.run(async () => openSetUp(await callEngine("part.example", undefined)));
  return (
    <>
      <div class="row">
        <FileButton label="Open a program…" class={primary ? "primary" : undefined} onFiles={open} />
        <Button label="From a test plan…" onClick={() => setWriting(true)} />
        {primary && <Button label="Try an example" onClick={openExample} />}
      </div>
      <WorkStatus work={task} label="Reading" />
      {writing && <PlanProgramDialog onClose={() => setWriting(false)} />}
    </>
  );
}

export function ProgramPanel(): JSX.Element | null {
  if (!program.value) return null;
  const { name, gcode, plan, compensates } = program.value;
  const close = (
    <Button label="Close" class="quiet small" aria-label="Close the program" onClick={() => (program.value = null)} />
  );
  return (
    <Panel title={name} actions={close}>
      <ProgramButtons />
      {plan && (
        <div class="note warning row spread">
          <span>{PROVE_IN_AIR}</span>
          <Button label="Save the program" class="primary" onClick={() => saveFile(name, gcode)} />
        </div>
      )}
      {compensates && (
        <SelectField<keyof typeof COMPENSATIONS>
          label="G41 and G42 keep aside"
          options={COMPENSATIONS}
          {...bind(setUp, "compensation")}
          value={setUp.value.compensation ?? "radius"}
        />
      )}
    </Panel>
  );
}

export function StockPanel(): JSX.Element {
  const reach = program.value?.reach;
  const field = (corner: "from" | "to", axis: number): JSX.Element => {
    const { value, onChange } = bind(bind(bind(setUp, "stock"), corner), axis);
    const isFlat = corner === "to" && value !== null && value === setUp.value.stock.from[axis];
    return (
      <NumberField
        optional
        key={`${corner} ${axis}`}
        label={`${"XYZ"[axis]} ${corner}`}
        unit="mm"
        hint={reach && `Path: ${formatQuantity(reach[corner][axis], "mm")}`}
        error={isFlat ? "Must differ from the other end" : undefined}
        value={value ?? undefined}
        onChange={(typed) => onChange(typed ?? null)}
      />
    );
  };
  return (
    <Panel title="Stock">
      <div class="halves">{[0, 1, 2].flatMap((axis) => [field("from", axis), field("to", axis)])}</div>
    </Panel>
  );
}

export function CutterPanel(): JSX.Element {
  const numbers = program.value?.tools ?? [];
  const number = shownTool.value;
  const options = numbers.map((each) => [each, `T${each}${setUp.value.tools[each] ? "" : ", not given yet"}`] as const);
  const choice = numbers.length > 1 && (
    <SelectField<number> bare label="Tool number" options={options} {...bind(setUp, "tool")} value={number} />
  );
  return (
    <Panel title={number && numbers.length === 1 ? `Cutter T${number}` : "Cutter"} actions={choice}>
      <ToolForm key={`${program.value?.name} ${number}`} {...bind(bind(setUp, "tools"), String(number))} />
    </Panel>
  );
}
