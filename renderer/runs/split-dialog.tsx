import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { SplitPart } from "../../app/contract/review.js";
import type { FoundCut, TimeWindow } from "../../calibration/signal/index.js";
import { Dialog } from "../components/dialog.js";
import { showToast, WorkStatus } from "../components/feedback.js";
import { Checkbox, NumberField, TextField } from "../components/fields.js";
import { type Column, Table } from "../components/table.js";
import { callEngine } from "../engine/api.js";
import { refreshRuns } from "../engine/state.js";
import { useTask } from "../engine/use-call.js";
import type { Review } from "./review.js";
import { openRun } from "./selection.js";

type Row = SplitPart & { wanted: boolean; force?: number };

/** To the millisecond, inwards. */
const rounded = ([from, to]: TimeWindow): TimeWindow => [Math.ceil(from * 1000) / 1000, Math.floor(to * 1000) / 1000];

/** A pass of its own keeps its entry, exit and air. One step of a stepped feed is its steady part alone. */
function proposeParts({ run, summary, stretch }: Review): Row[] {
  const cuts = summary?.cuts ?? [];
  const isStep = (cut: FoundCut): boolean => cuts.some((other) => other !== cut && other.extent[0] === cut.extent[0]);
  const found = cuts.map((cut, i) => {
    const edges = [...cut.extent, ...cut.air.flat()];
    return {
      name: `${run.name} cut ${i + 1}`,
      window: rounded(isStep(cut) ? cut.window : [Math.min(...edges), Math.max(...edges)]),
      air: cut.air,
      force: Math.hypot(...cut.mean.map((mean) => mean ?? 0)),
      wanted: true,
    };
  });
  const [from, to] = stretch.window;
  const air = cuts.find(({ extent }) => extent[0] < to && extent[1] > from)?.air ?? [];
  const several = found.length > 1;
  const feed = several ? undefined : run.conditions.cut?.feed;
  return [
    ...(several ? found : []),
    { name: `${run.name} part`, window: rounded([from, to]), air, feed, wanted: !several },
  ];
}

export function SplitDialog({ review, onClose }: { review: Review; onClose(): void }): JSX.Element {
  const { run } = review;
  const [rows, setRows] = useState(() => proposeParts(review));
  const task = useTask();
  const change = (index: number, changes: Partial<Row>): void =>
    setRows((now) => now.map((row, i) => (i === index ? { ...row, ...changes } : row)));
  const nameOf = (index: number): string =>
    index === rows.length - 1 ? "the part between the cursors" : `cut ${index + 1}`;
  const edge = (side: 0 | 1, header: string): Column<Row> => ({
    header,
    unit: "s",
    render: ({ window }, i) => (
      <NumberField
        bare
        label={`${header}, ${nameOf(i)}`}
        unit="s"
        min={0}
        max={run.samples / run.rate}
        error={side === 1 && window[1] <= window[0] ? "Must be after the start" : undefined}
        value={window[side]}
        onChange={(time) => change(i, { window: window.with(side, time) as TimeWindow })}
      />
    ),
  });
  const columns: Column<Row>[] = [
    {
      header: "Make",
      render: ({ wanted }, i) => (
        <Checkbox
          label={i === rows.length - 1 ? "Between the cursors" : `Cut ${i + 1}`}
          checked={wanted}
          onChange={(on) => change(i, { wanted: on })}
        />
      ),
    },
    {
      header: "Name",
      render: ({ name }, i) => (
        <TextField
          bare
          label={`Name of ${nameOf(i)}`}
          value={name}
          error={name.trim() ? undefined : "Needed"}
          onChange={(text) => change(i, { name: text })}
        />
      ),
    },
    edge(0, "From"),
    edge(1, "To"),
    { header: "Mean force", unit: "N", value: ({ force }) => force },
    {
      header: "Feed",
      unit: "mm/tooth",
      render: ({ feed }, i) => (
        <NumberField
          bare
          optional
          label={`Feed of ${nameOf(i)}`}
          unit="mm/tooth"
          above={0}
          value={feed}
          onChange={(value) => change(i, { feed: value })}
        />
      ),
    },
  ];

  const parts = rows.filter(({ wanted }) => wanted).map(({ wanted, force, ...part }) => part);
  const ready = parts.length > 0 && parts.every(({ name, window }) => name.trim() && window[0] < window[1]);
  const split = (): Promise<void> =>
    task.run(async (control) => {
      const made = await callEngine("review.split", { id: run.id, parts }, control);
      await refreshRuns();
      showToast({
        message: `Made ${made.length === 1 ? `"${made[0].name}"` : `${made.length} runs`} from "${run.name}".`,
      });
      onClose();
      openRun(made[0].id);
    });
  const actions = (
    <button type="submit" class="primary" disabled={!ready || task.busy}>
      Make {parts.length} {parts.length === 1 ? "run" : "runs"}
    </button>
  );
  const cancel = (): void => {
    task.cancel();
    onClose();
  };
  return (
    <Dialog wide title={`Split ${run.name}`} onSubmit={split} onClose={cancel} actions={actions}>
      <p class="muted">
        Each ticked part is copied into a new run with the same cutter, speed and depth, and zeroed on the air beside
        its cut if there is any. This run stays as it is.
      </p>
      <Table title="Parts" {...{ columns, rows }} />
      <WorkStatus work={task} label="Copying" />
    </Dialog>
  );
}
