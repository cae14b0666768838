import type { ComponentChildren, JSX } from "preact";
import { tableCsv } from "../../app/presentation/calibration-tables.js";
import type { Cell } from "../../app/presentation/csv-table.js";
import { formatFixed, formatNumber } from "../../app/presentation/numbers.js";
import { axisTitle } from "../../app/presentation/plot.js";
import { type CopiedColumn, tableToLatex, tableToText } from "../../app/presentation/table-copy.js";
import { saveFile } from "../engine/api.js";
import { Button } from "./button.js";
import { offerCopy } from "./copy-dialog.js";
import { Panel } from "./panel.js";
import { shownUnit } from "./units.js";

export interface Column<Row> extends Pick<CopiedColumn<Row>, "interval"> {
  header: string;
  /** Marks a column of numbers, which aligns right and follows the chosen units. Empty for a pure number. */
  unit?: string;
  /** What is saved, and shown unless there is a `render`. A column without it is not saved. */
  value?(row: Row, index: number): Cell;
  /** Default: four significant digits. */
  decimals?: number;
  render?(row: Row, index: number): ComponentChildren;
}

interface TableProps<Row> {
  title: string;
  columns: Column<Row>[];
  rows: readonly Row[];
}

/** A button in each row that removes it. `noun` says what a row is, for screen readers. */
export function removeColumn<Row>(noun: string, remove: (row: Row, index: number) => unknown): Column<Row> {
  return {
    header: "Remove",
    render: (row, i) => (
      <Button label="×" class="quiet small" aria-label={`Remove ${noun} ${i + 1}`} onClick={() => remove(row, i)} />
    ),
  };
}

function headerOf<Row>({ header, unit = "" }: Column<Row>): string {
  return axisTitle({ label: header, unit: shownUnit(unit).unit });
}

function cellOf<Row>(column: Column<Row>, row: Row, index: number): Cell {
  const cell = column.value?.(row, index);
  return typeof cell === "number" ? cell * shownUnit(column.unit ?? "").factor : cell;
}

export function shownCell<Row>(column: Column<Row>, row: Row, index: number): ComponentChildren {
  if (column.render) return column.render(row, index);
  const cell = cellOf(column, row, index);
  if (typeof cell === "string") return cell;
  // A column's decimals are chosen for its own unit, and would hide a length in inches.
  const converted = shownUnit(column.unit ?? "").factor !== 1;
  return column.decimals === undefined || converted ? formatNumber(cell) : formatFixed(cell, column.decimals);
}

export function Table<Row>(props: TableProps<Row> & { selected?(row: Row, index: number): boolean }): JSX.Element {
  const { title, columns, rows, selected } = props;
  const align = (column: Column<Row>): string | undefined => (column.unit === undefined ? undefined : "number");
  return (
    <div class="table" tabIndex={0} role="group" aria-label={title}>
      <table aria-label={title}>
        <thead>
          <tr>
            {columns.map((column) => (
              <th scope="col" class={align(column)}>
                {headerOf(column)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr class={selected?.(row, index) ? "selected" : undefined}>
              {columns.map((column) => (
                <td class={align(column)}>{shownCell(column, row, index)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** Copies a table rounded, or saves it at full precision in mm and N. */
export function SaveTableButton<Row>(table: TableProps<Row>): JSX.Element {
  const { title, columns, rows } = table;
  const save = (): void => {
    saveFile(`${title}.csv`, tableCsv({ columns: columns.filter((column) => column.value), rows }));
  };
  const copy = (): void =>
    offerCopy({ title, Text: (units) => tableToText(table, units), LaTeX: (units) => tableToLatex(table, units) });
  return (
    <span class="save-table">
      <Button label="Copy…" class="quiet small" aria-label={`Copy ${title} as text or LaTeX`} onClick={copy} />
      <Button label="CSV" class="quiet small" aria-label={`Save ${title} as CSV`} onClick={save} />
    </span>
  );
}

/** A panel for a table that can be saved. `children` stand below the table. */
export function TablePanel<Row>({
  children,
  ...table
}: TableProps<Row> & { children?: ComponentChildren }): JSX.Element {
  return (
    <Panel title={table.title} actions={<SaveTableButton {...table} />}>
      <Table {...table} />
      {children}
    </Panel>
  );
}

/** A table that can be saved, within a dialog or a panel. It is headed by its title, or by a shorter `heading`. */
export function TitledTable<Row>({ heading, ...table }: TableProps<Row> & { heading?: string }): JSX.Element {
  return (
    <>
      <div class={heading ? "row" : "row spread"}>
        <h3>{heading ?? table.title}</h3>
        <SaveTableButton {...table} />
      </div>
      <Table {...table} />
    </>
  );
}
