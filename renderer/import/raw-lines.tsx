import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { type ReadOptions, ROW_KEYS, type TableRows } from "../../calibration/read-options.js";
import { Button } from "../components/button.js";
import { useCall } from "../engine/use-call.js";
import type { BatchFile } from "./import-batch.js";
import { hasWords } from "./same-rows.js";

type RowKey = (typeof ROW_KEYS)[number];

const HEADINGS: Record<RowKey, string> = { namesRow: "Names", unitsRow: "Units", dataRow: "First data" };
const FIRST_LINES = 100;
const MOST_LINES = 2500;

/** The user's choice of one row. An earlier choice that contradicts it is given back to the reader. */
function pointedAt(options: TableRows, key: RowKey, line: number): TableRows {
  const { namesRow, unitsRow, dataRow } = options;
  const later = dataRow && dataRow > line ? dataRow : undefined;
  // Units that do not stand right below the new names may be another table's.
  if (key === "namesRow")
    return { namesRow: line, unitsRow: unitsRow === line + 1 ? unitsRow : undefined, dataRow: later };
  if (key === "unitsRow") return { namesRow, unitsRow: line, dataRow: later };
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
  const [lapsed, setLapsed] = useState(false);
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
  const textOf = (line?: number): string | undefined => lines.find(({ number }) => number === line)?.text;
  /** A mark that the user has seen must not move when another is set, unless the data now start in a later table. */
  const marked = (key: RowKey, line: number): TableRows => {
    const passed = lines.filter(({ number }) => number >= (rowOf("dataRow") ?? Infinity) && number < line);
    if (key === "dataRow" && passed.some(({ text }) => hasWords(text) && !/^\W*\d/.test(text))) return {};
    return {
      namesRow: rowOf("namesRow") || options.namesRow,
      unitsRow: rowOf("unitsRow") || options.unitsRow,
      dataRow: options.dataRow,
    };
  };
  // Roles were chosen for the names on view, and units in place of those on view. With other text there, they go.
  const point = (rows: TableRows): void => {
    const changes = (key: RowKey): boolean => textOf(rows[key]) !== textOf(rowOf(key));
    const lapsed = {
      ...(changes("namesRow") && { columns: undefined }),
      ...((changes("namesRow") || changes("unitsRow")) && { units: undefined }),
    };
    setLapsed(Object.keys(lapsed).some((key) => options[key as keyof typeof lapsed] !== undefined));
    onCorrect({ ...rows, ...lapsed });
  };
  const choices = (line: number): JSX.Element[] =>
    ROW_KEYS.map((key) => (
      <td>
        {(line > 0 || key !== "dataRow") && (
          <input
            type="radio"
            name={key}
            aria-label={`${HEADINGS[key]}: ${line > 0 ? `line ${line}` : "none"}`}
            checked={rowOf(key) === line}
            onChange={() => point(pointedAt(marked(key, line), key, line))}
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
      {lapsed && (
        <p class="note warning" role="status">
          The roles or units that you chose belonged to other lines, and were read afresh. Check them below.
        </p>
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
