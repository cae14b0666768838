import type { JSX } from "preact";
import type { Channel } from "../../app/contract/project.js";
import type { CursorStatistics } from "../../app/contract/review.js";
import { formatNumber } from "../../app/presentation/numbers.js";
import type { TimeWindow } from "../../calibration/signal/index.js";
import { Button } from "../components/button.js";
import { NumberField } from "../components/fields.js";
import { type Column, TitledTable } from "../components/table.js";
import { formatQuantity, shownUnit } from "../components/units.js";
import { Beside, useReviewCall } from "./answered.js";
import { plotTitle, type CursorProps } from "./signal-plot.js";

type Row = Channel & CursorStatistics;

const MEASURES = {
  first: "At start",
  last: "At end",
  mean: "Mean",
  rms: "RMS",
  min: "Min",
  max: "Max",
  impulse: "Impulse",
} as const;

/** The unit stands in the header if all rows share it, and otherwise has a column. */
function columnsFor(rows: Row[]): Column<Row>[] {
  const shared = rows.every(({ unit }) => unit === rows[0].unit) ? rows[0].unit : undefined;
  return [
    {
      header: "Channel",
      value: ({ name }) => name,
      render: ({ name, role }) => <strong class={`axis-${role}`}>{name}</strong>,
    },
    ...(shared === undefined
      ? [{ header: "Unit", value: ({ unit }: Row) => unit, render: ({ unit }: Row) => shownUnit(unit).unit }]
      : []),
    ...Object.entries(MEASURES).map(([key, header]) => ({
      header,
      unit: key === "impulse" ? `${shared || "unit"}·s` : (shared ?? ""),
      value: (row: Row) => row[key as keyof typeof MEASURES],
      ...(shared === undefined && {
        render: (row: Row) => formatNumber(row[key as keyof typeof MEASURES] * shownUnit(row.unit).factor),
      }),
    })),
    ...(rows.some(({ missing }) => missing > 0)
      ? [{ header: "Lost samples, left out", unit: "", value: ({ missing }: Row) => missing }]
      : []),
  ];
}

export function CursorsView({ review, cursors, onCursors }: CursorProps): JSX.Element {
  const { run, summary, channels, stretch } = review;
  const answer = useReviewCall(review, "review.statistics", stretch, (all) =>
    all.map((found, i) => ({ ...channels[i], ...found })),
  );
  const apart = Math.abs(cursors[1] - cursors[0]);
  const title = plotTitle("Between the cursors", review);
  // Finer than a sample, so that a typed time stays as it was typed.
  const decimals = Math.max(6, Math.ceil(Math.log10(run.rate)));
  return (
    <Beside answer={answer} show={(rows) => <TitledTable title={title} columns={columnsFor(rows)} rows={rows} />}>
      {(["Cursor A at", "Cursor B at"] as const).map((label, side) => (
        <NumberField
          key={label}
          label={label}
          unit="s"
          min={0}
          max={run.samples / run.rate}
          value={Number(cursors[side].toFixed(decimals))}
          onChange={(time) => onCursors(cursors.with(side, time) as TimeWindow)}
        />
      ))}
      <p class="muted">
        {formatQuantity(apart, "s", 5)} apart{apart > 0 && apart < 1 && ` (${formatQuantity(1 / apart, "Hz")})`}
      </p>
      <Button label="To the steady cut" disabled={!summary?.window} onClick={() => onCursors(undefined)} />
    </Beside>
  );
}
