import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { factorHeaded, isMeasure, parseLevel } from "../../app/presentation/factor-text.js";
import { type Level, PASS, TOOL, unitOfFactor, WEAR } from "../../calibration/model/factors.js";
import { Button } from "../components/button.js";
import { NumberField, TextField } from "../components/fields.js";
import { isOfCut } from "./pasted-cuts.js";

/** A cell for a text or a number. Empty is a value that was not measured. */
export function LevelField(props: {
  name: string;
  label: string;
  value: Level | undefined;
  placeholder?: string;
  error?: string;
  onChange(level: Level | undefined): void;
}): JSX.Element {
  const { name, value, onChange, ...field } = props;
  // "1." and "dry " stay as they are typed, for as long as the value that they gave stands.
  const [typed, setTyped] = useState<{ text: string; value: Level | undefined }>();
  if (isMeasure(name) && typeof value !== "string")
    return <NumberField bare optional min={0} unit={unitOfFactor(name)} {...field} {...{ value, onChange }} />;
  const type = (text: string): void => {
    const kept = text.slice(0, 200);
    const level = parseLevel(kept, { name: "" });
    setTyped({ text: kept, value: level });
    onChange(level);
  };
  return (
    <TextField
      bare
      {...field}
      value={typed && typed.value === value ? typed.text : String(value ?? "")}
      onChange={type}
    />
  );
}

/** Why a factor cannot have this name, if it cannot. */
export function factorNameFault(name: string): string | undefined {
  if (name.length > 60) return "At most 60 characters";
  return isOfCut(name) || name.trim() === "__proto__" ? "That name is taken" : undefined;
}

/** The factors that have a column, and the way to another. `known` are the project's. */
export function FactorList(props: {
  names: string[];
  known: string[];
  onAdd(name: string): void;
  onDrop(name: string): void;
}): JSX.Element {
  const { names, known, onAdd, onDrop } = props;
  const [typed, setTyped] = useState<string>();
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => box.current?.querySelector("input")?.focus(), [typed === undefined]);
  const fault = factorNameFault(typed ?? "");
  const add = (name = typed ?? ""): void => {
    if (name.trim() === "" || factorNameFault(name)) return;
    onAdd(factorHeaded(name, known).name);
    setTyped(undefined);
  };
  // Enter would otherwise save the dialog.
  const addOnEnter = (event: KeyboardEvent): void => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    add();
  };
  const offered = [...new Set([...known, WEAR, PASS, TOOL])].filter((name) => !names.includes(name)).slice(0, 8);
  return (
    <div class="row factor-list" role="group" aria-label="Factors">
      {names.map((name) => (
        <Button
          key={name}
          label={`${name} ×`}
          class="small"
          aria-label={`Remove the factor ${name}`}
          onClick={() => onDrop(name)}
        />
      ))}
      {typed === undefined ? (
        <Button
          label="Add a factor"
          class="quiet small"
          title="Such as coolant, coating or flank wear"
          onClick={() => setTyped("")}
        />
      ) : (
        <>
          <div onKeyDown={addOnEnter} ref={box}>
            <TextField
              bare
              label="Name of the factor"
              placeholder="Its name, such as coolant"
              error={fault}
              value={typed}
              onChange={setTyped}
            />
          </div>
          <Button label="Add" class="small" disabled={typed.trim() === "" || Boolean(fault)} onClick={() => add()} />
          {offered.map((name) => (
            <Button
              key={name}
              label={`+ ${name}`}
              class="quiet small"
              aria-label={`Add the factor ${name}`}
              onClick={() => add(name)}
            />
          ))}
        </>
      )}
    </div>
  );
}
