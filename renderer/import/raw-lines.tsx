import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { type ReadOptions, ROW_KEYS, type TableRows } from "../../calibration/read-options.js";
import { Button } from "../components/button.js";
import { useCall } from "../engine/use-call.js";
import type { BatchFile } from "./import-batch.js";

type RowKey = (typeof ROW_KEYS)[number];

const HEADINGS: Record<RowKey, string> = { namesRow: "Names", unitsRow: "Units", dataRow: "First data" };
const FIRST_LINES = 100;
const MOST_LINES = 2500;

/** The user's choice of one row. An earlier choice that contradicts it is given back to the reader. */
function pointedAt(options: TableRows, key: RowKey, line: number): TableRows {
  const { namesRow, unitsRow, dataRow } = options;
  if (key !== "dataRow")
    return { namesRow, unitsRow, dataRow: dataRow && dataRow > line ? dataRow : undefined, [key]: line };
  const above = (row?: number): number | undefined => (row !== undefined && row < line ? row : undefined);
  return { namesRow: above(namesRow), unitsRow: above(unitsRow), dataRow: line };
}

/** A text's lines as they stand, among which the user can point at the names, the units and the first sample. */
export function RawLines(props: {
  file: BatchFile;
  /** As the reader took them. */
  found?: TableRows;
  sheet?: string;
  /** The reader could not tell, so the lines are shown unasked. */
  needed: boolean;
  onCorrect(correction: ReadOptions): void;
}): JSX.Element | null {
  const { file, found, sheet, needed, onCorrect } = props;
  const { path, options } = file.source;
  const [open, setOpen] = useState(needed);
  const [asked, setAsked] = useState(FIRST_LINES);
  const count = Math.min(MOST_LINES, Math.max(asked, (found?.dataRow ?? 0) + 10));
  const lines = useCall("import.lines", { path, count, sheet }).value ?? [];
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => setOpen((was) => was || needed), [needed]);
  useEffect(() => {
    const first = list.current?.querySelector<HTMLElement>("tbody tr.selected");
    if (first) list.current?.scrollTo(0, first.offsetTop - 3 * first.offsetHeight);
  }, [open, lines.length > 0]);
  if (lines.length === 0) return null;

  const rowOf = (key: RowKey): number | undefined => options[key] ?? found?.[key];
  // A mark that the user has seen must not move when another is set.
  const marked = {
    namesRow: rowOf("namesRow") || options.namesRow,
    unitsRow: rowOf("unitsRow") || options.unitsRow,
    dataRow: options.dataRow,
  };
  // Other rows give other columns, so the roles and units that were chosen for the old ones go.
  const point = (rows: TableRows): void => onCorrect({ ...rows, columns: undefined, units: undefined });
  const choices = (line: number): JSX.Element[] =>
    ROW_KEYS.map((key) => (
      <td>
        {(line > 0 || key !== "dataRow") && (
          <input
            type="radio"
            name={key}
            aria-label={`${HEADINGS[key]}: ${line > 0 ? `line ${line}` : "none"}`}
            checked={rowOf(key) === line}
            onChange={() => point(pointedAt(marked, key, line))}
          />
        )}
      </td>
    ));
  return (
    <details class="import-lines" open={open} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>Point at the names, the units and the first row of data</summary>
      {open && (
        <div ref={list} class="table" role="group" aria-label="Lines of the file">
          <table>
            <thead>
              <tr>
                {ROW_KEYS.map((key) => (
                  <th scope="col">{HEADINGS[key]}</th>
                ))}
                <th scope="col">Line</th>
                <th scope="col">As it stands in the file</th>
              </tr>
            </thead>
            <tbody>
              <tr>
                {choices(0)}
                <td />
                <td class="muted">The file has none</td>
              </tr>
              {lines.map(({ number, text }) => (
                <tr class={ROW_KEYS.some((key) => rowOf(key) === number) ? "selected" : undefined}>
                  {choices(number)}
                  <td class="muted">{number}</td>
                  <td>
                    <samp>{text}</samp>
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
          {lines.length === count && count < MOST_LINES && (
            <Button label="Show more lines" onClick={() => setAsked(5 * count)} />
          )}
        </div>
      )}
      {open && ROW_KEYS.some((key) => options[key] !== undefined) && (
        <Button
          label="Let millforce find them"
          onClick={() => point({ namesRow: undefined, unitsRow: undefined, dataRow: undefined })}
        />
      )}
    </details>
  );
}
