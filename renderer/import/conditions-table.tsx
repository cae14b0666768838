import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Run } from "../../app/contract/project.js";
import { cutFaults } from "../../calibration/model/conditions.js";
import { type FactorChange, type Factors, levelOf, unitOfFactor } from "../../calibration/model/factors.js";
import { changedCut, type NotedCut, settleCut, tableFeedOf } from "../../calibration/model/noted-cut.js";
import { cutSchema, type Tool } from "../../calibration/model/tool-and-cut.js";
import { Button } from "../components/button.js";
import { NumberField, SelectField } from "../components/fields.js";
import { type Column, Table } from "../components/table.js";
import { shownWords } from "../components/units.js";
import { LevelField } from "./factor-fields.js";
import { Badges, faultsOf } from "../stored-runs/run-facts.js";
import { CUT_COLUMNS, type CutKey, isTable, OF_LEAN, type PastePlace, shownCutColumns } from "./pasted-cuts.js";

export interface ConditionsRow {
  name: string;
  run?: Run;
  tool?: Tool;
  cut: NotedCut;
  factors?: Factors;
}

/** Each row is six fields, and all are drawn again at every key. */
const PAGE = 50;
const DIRECTIONS = { "": "–", up: "Up", down: "Down", offset: "Offset" };

/** What keeps the run from being calibrated; empty if nothing does. */
export function shortfall({ tool, cut: noted }: ConditionsRow): string {
  const { rpm, feed, tableFeed, depth } = noted;
  const needs = [!tool && "cutter", !rpm && "speed", !feed && !tableFeed && "feed", !depth && "depth"].filter(Boolean);
  const cut = cutSchema.safeParse(settleCut(noted, tool)).data;
  if (!tool || !cut) return `Needs ${needs.join(", ") || "feed"}`;
  const [fault] = cutFaults(tool, cut);
  return fault ? `The ${fault[0]} ${shownWords(fault[1])}` : "";
}

/** With each feed worked out from the other. */
function shownCut({ tool, cut }: ConditionsRow): NotedCut {
  const { feed } = settleCut(cut, tool);
  const tableFeed = cut.tableFeed ?? tableFeedOf({ ...cut, feed }, tool);
  return { ...cut, feed, tableFeed };
}

/** The cuts of many runs, edited cell by cell, all at once in the first row, or by pasting. */
export function ConditionsTable(props: {
  rows: ConditionsRow[];
  onChange(cuts: NotedCut[]): void;
  /** The factors that have a column. */
  factors: string[];
  onFactors(changes: FactorChange[]): void;
  onPaste(text: string, at: PastePlace): void;
}): JSX.Element {
  const { rows, factors, onChange, onFactors, onPaste } = props;
  const cuts = rows.map(shownCut);
  const common = CUT_COLUMNS.filter(({ key }) => cuts.every((cut) => cut[key] === cuts[0][key]));
  const all: ConditionsRow = {
    name: "All runs",
    cut: Object.fromEntries(common.map(({ key }) => [key, cuts[0][key]])),
  };
  // Once shown, the column stays, so that it does not vanish from under an offset that is being typed anew.
  const hadOffset = useRef(false);
  const withOffset = (hadOffset.current ||= cuts.some(({ offset }) => offset !== undefined));
  const [askedForLean, setAskedForLean] = useState(false);
  const hadLean = useRef(false);
  const withLean = (hadLean.current ||= askedForLean || cuts.some((cut) => OF_LEAN.some((key) => cut[key])));
  const [limit, setLimit] = useState(PAGE);
  const shown = rows.length > 1 ? [all, ...rows.slice(0, limit)] : rows;
  const count = (name: string, type: string): number => rows.filter((row) => typeof levelOf(row, name) === type).length;
  const numeric = factors.filter((name) => count(name, "number") > count(name, "string"));
  const isDerived =
    (key: CutKey) =>
    ({ cut }: ConditionsRow): boolean =>
      (key === "feed" && cut.tableFeed !== undefined) || (key === "tableFeed" && cut.feed !== undefined);

  const paste = (event: ClipboardEvent, row: ConditionsRow, column: number): void => {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (!isTable(text)) return;
    event.preventDefault();
    onPaste(text, { row: Math.max(0, rows.indexOf(row)), column, withOffset, withLean });
  };
  const field = (row: ConditionsRow, key: CutKey, label: string, unit?: string): JSX.Element => {
    const cut = row === all ? all.cut : shownCut(row);
    const chosen = row === all ? rows : [row];
    const change = (of: (cut: NotedCut) => NotedCut): void =>
      onChange(rows.map((each) => (row === all || each === row ? changedCut(each.cut, of(each.cut)) : each.cut)));
    const set = (value: number | undefined): void => change(() => ({ [key]: value }));
    if (key === "direction") {
      const side = chosen.every((each) => each.cut.offset !== undefined) ? "offset" : (cut.direction ?? "");
      const choose = (way: keyof typeof DIRECTIONS): void =>
        change(({ offset = 0 }) =>
          way === "offset" ? { offset } : { direction: way || undefined, offset: undefined },
        );
      return <SelectField bare label={label} value={side} options={DIRECTIONS} onChange={choose} />;
    }
    const varies = row === all && !common.some((column) => column.key === key);
    const placeholder = varies ? "varies" : key === "width" && !cut.stepover ? "slot" : undefined;
    const bounds = unit === "°" ? { min: -80, max: 80 } : key === "offset" ? {} : { above: 0 };
    return <NumberField bare optional {...{ label, unit, placeholder, ...bounds }} value={cut[key]} onChange={set} />;
  };

  const level = (row: ConditionsRow, name: string): JSX.Element => {
    const levels = (row === all ? rows : [row]).map((each) => levelOf(each, name));
    const varies = levels.some((each) => each !== levels[0]);
    const isOdd = typeof levels[0] === "string" && row !== all && numeric.includes(name);
    return (
      <LevelField
        {...{ name, label: `${name} of ${row.name}`, value: varies ? undefined : levels[0] }}
        placeholder={varies ? "varies" : undefined}
        error={isOdd ? "Text among numbers" : undefined}
        onChange={(value) => onFactors(rows.map((each) => (row === all || each === row ? { [name]: value } : {})))}
      />
    );
  };

  const cutColumns = shownCutColumns({ withOffset, withLean });
  const columns: Column<ConditionsRow>[] = [
    {
      header: "Run",
      render: ({ name, run }) => (
        <>
          {name} {run?.simulated && <span class="badge warning">simulated</span>}{" "}
          {run && <Badges flags={faultsOf(run)} />}
        </>
      ),
    },
    ...cutColumns.map(({ key, header, unit }, column) => ({
      header,
      unit,
      render: (row: ConditionsRow) => (
        <div
          class={(row === all ? rows : [row]).every(isDerived(key)) ? "derived" : undefined}
          onPaste={(event) => paste(event, row, column)}
        >
          {field(row, key, `${header} of ${row.name}`, unit)}
        </div>
      ),
    })),
    ...factors.map((name, i) => ({
      header: name,
      unit: unitOfFactor(name) || undefined,
      render: (row: ConditionsRow) => (
        <div onPaste={(event) => paste(event, row, cutColumns.length + i)}>{level(row, name)}</div>
      ),
    })),
    {
      header: "To calibrate",
      render: (row) =>
        row !== all &&
        (shortfall(row) ? <span class="shortfall">{shortfall(row)}</span> : <span class="badge good">Ready</span>),
    },
  ];
  return (
    <div class="import-conditions">
      <Table title="Conditions of the runs" columns={columns} rows={shown} selected={(row) => row === all} />
      <div class="row">
        <span class="muted grow">
          A feed in italics follows from the other one, the speed and the flutes.
          {withOffset &&
            " An offset is how far the material's middle lies left of the tool's axis, seen along the feed."}
        </span>
        {!withLean && <Button label="Stepover, lead, tilt…" class="small" onClick={() => setAskedForLean(true)} />}
        {rows.length > limit && (
          <Button label={`Show more (${rows.length - limit} left)`} onClick={() => setLimit(limit + PAGE)} />
        )}
      </div>
    </div>
  );
}
