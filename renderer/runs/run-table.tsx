import { signal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useRef } from "preact/hooks";
import type { Run } from "../../app/contract/project.js";
import { describeOffset } from "../../app/presentation/conditions-text.js";
import { bindSignal } from "../components/binding.js";
import { Button } from "../components/button.js";
import { Checkbox, SelectField } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { SaveTableButton, shownCell } from "../components/table.js";
import { formatQuantity, shownUnit } from "../components/units.js";
import { useVisibleRows } from "../components/visible-rows.js";
import { runs } from "../engine/state.js";
import { ImportButton } from "../import/import-button.js";
import { editPastedRuns, usePastedTable } from "../import/pasted-table.js";
import { runColumns } from "./factor-columns.js";
import { DeletedRunsButton } from "./deleted-runs.js";
import { groupedRuns, groupingsOf, type Order, type RunColumn, type RunGroup, sortedRuns } from "./run-columns.js";
import { RunFlags } from "../stored-runs/run-facts.js";
import { asTable, chosenRuns, foundRuns, openRun, tick, tickedIds, toggleTick } from "../stored-runs/selection.js";
import { useListSummaries } from "../stored-runs/summaries.js";
import { RunSearch, RunTick, TickedActions } from "./ticked-runs.js";

/** Pixels. Only the rows in view are drawn, which needs them all alike. */
const ROW_HEIGHT = 28;
/** Pixels for each unit of a column's width, at the least. */
const LEAST_SCALE = 9.9;

const order = signal<Order>({ header: "Stored", sign: -1 });
const grouping = signal("");

function Heading({ column: { header, unit, width }, total }: { column: RunColumn; total: number }): JSX.Element {
  const sign = order.value.header === header ? order.value.sign : undefined;
  return (
    <th
      scope="col"
      class={unit ? "number" : undefined}
      style={{ width: `${(97 * width) / total}%` }}
      aria-sort={sign && (sign > 0 ? "ascending" : "descending")}
    >
      <button type="button" onClick={() => (order.value = { header, sign: sign === 1 ? -1 : 1 })}>
        {header}
        <span aria-hidden="true">{sign && (sign > 0 ? "\u00a0↑" : "\u00a0↓")}</span>
        {unit && <small> [{shownUnit(unit).unit}]</small>}
      </button>
    </th>
  );
}

/** A list such as a cutter's breaks after a comma, and not within "2 flutes". */
function TwoLines({ text }: { text: string }): JSX.Element {
  return <span class="two-lines">{text.includes(", ") ? text.replace(/(?<!,) /g, "\u00a0") : text}</span>;
}

function cellOf(column: RunColumn, run: Run): ComponentChildren {
  if (column.header === "Flags") return <RunFlags run={run} most={2} />;
  if (column.isInterpolated?.(run)) {
    return (
      <em class="muted" title="Interpolated between two measurements">
        ≈{shownCell(column, run, 0)}
      </em>
    );
  }
  if (!column.unit) return <TwoLines text={String(column.value(run) ?? "")} />;
  const { width, direction, offset, depth } = run.conditions.cut ?? {};
  if (column.header !== "Width") return shownCell(column, run, 0);
  if (width === undefined && depth) return "slot";
  const side = offset === undefined ? direction : describeOffset(offset, formatQuantity);
  return <TwoLines text={`${shownCell(column, run, 0) as string} ${(width && side) ?? ""}`} />;
}

function RunRow(props: { run: Run; shown: Run[]; place: number; columns: RunColumn[] }): JSX.Element {
  const { run, shown, place, columns } = props;
  const open = (): void => {
    openRun(run.id);
    asTable.value = false;
  };
  const click = (event: MouseEvent): void => {
    if (!(event.target as Element).closest("label, button")) toggleTick(run, shown, event);
  };
  return (
    <tr class={tickedIds.value.has(run.id) ? "selected" : undefined} aria-rowindex={place} onClick={click}>
      <td>
        <RunTick {...{ run, shown }} />
      </td>
      <td title={run.name}>
        <Button
          label={run.name}
          class="link"
          onClick={(event) => (event.shiftKey ? toggleTick(run, shown, event) : open())}
        />
      </td>
      {columns.slice(1).map((column) => (
        <td class={column.unit ? "number" : undefined} title={column.unit ? undefined : column.value(run)?.toString()}>
          {cellOf(column, run)}
        </td>
      ))}
    </tr>
  );
}

function GroupRow({ group, place, span }: { group: RunGroup; place: number; span: number }): JSX.Element {
  const { title, runs: members } = group;
  return (
    <tr class="run-group" aria-rowindex={place}>
      <td colSpan={span}>
        <Checkbox
          label={`${title} (${members.length})`}
          value={members.every(({ id }) => tickedIds.value.has(id))}
          onChange={(on) => tick(members, on)}
        />
      </td>
    </tr>
  );
}

/** All runs across the whole screen, with their conditions and mean forces. */
export function RunTable(): JSX.Element {
  const columns = runColumns.value.filter(({ unseen }) => !unseen);
  const total = columns.reduce((sum, { width }) => sum + width, 0);
  const sorted = sortedRuns(foundRuns.value, order.value, columns);
  const groupings = groupingsOf(runs.value);
  const titleOf = groupings.get(grouping.value);
  const groups = titleOf && groupedRuns(sorted, grouping.value, titleOf);
  const lines: (Run | RunGroup)[] = groups?.flatMap((group) => [group, ...group.runs]) ?? sorted;
  const shown = groups?.flatMap((group) => group.runs) ?? sorted;
  const box = useRef<HTMLDivElement>(null);
  const [from, to] = useVisibleRows(box, lines.length, ROW_HEIGHT);
  const inView = lines.slice(from, to);
  const waiting = useListSummaries([...new Set([...inView.filter((line) => "id" in line), ...shown, ...runs.value])]);
  const choices = [...groupings.keys()].map((name) => [name, `Group by ${name}`] as const);
  usePastedTable((text) =>
    editPastedRuns(text, chosenRuns.value.length > 0 ? chosenRuns.value : foundRuns.value.toReversed()),
  );
  const actions = (
    <>
      <DeletedRunsButton />
      <SaveTableButton title="Runs" columns={runColumns.value} rows={shown} />
      <ImportButton />
    </>
  );
  return (
    <Panel title="Runs" grow actions={actions}>
      <div class="run-tools">
        <RunSearch />
        <Button label="List" title="The list, beside the open run" onClick={() => (asTable.value = false)} />
        <SelectField<string>
          bare
          label="Grouping"
          options={[["", "No groups"], ...choices]}
          {...bindSignal(grouping)}
        />
        <TickedActions />
      </div>
      <div
        ref={box}
        class="table run-table"
        tabIndex={0}
        role="group"
        aria-label="Table of runs"
        style={{ "--row": `${ROW_HEIGHT}px` }}
      >
        <table aria-label="Runs" aria-rowcount={lines.length + 1} style={{ minWidth: LEAST_SCALE * total }}>
          <thead>
            <tr aria-rowindex={1}>
              <th scope="col">
                <span class="unseen">Ticked</span>
              </th>
              {columns.map((column) => (
                <Heading {...{ column, total }} />
              ))}
            </tr>
          </thead>
          <tbody>
            <tr key="above" aria-hidden="true" style={{ height: from * ROW_HEIGHT }} />
            {inView.map((line, i) =>
              "id" in line ? (
                <RunRow key={line.id} run={line} {...{ shown, columns }} place={from + i + 2} />
              ) : (
                <GroupRow key={`group ${line.title}`} group={line} span={columns.length + 1} place={from + i + 2} />
              ),
            )}
            <tr key="below" aria-hidden="true" style={{ height: (lines.length - to) * ROW_HEIGHT }} />
          </tbody>
        </table>
      </div>
      <p class="muted">
        {shown.length === 0
          ? "No run matches. Try fewer words."
          : `${shown.length} of ${runs.value.length} runs. Mean forces are those of the steady cut, in the dynamometer's axes. Shift-click ticks a range, and Ctrl+V pastes a table of conditions.`}
        {waiting > 0 && <strong> Still measuring {waiting}.</strong>}
      </p>
    </Panel>
  );
}
