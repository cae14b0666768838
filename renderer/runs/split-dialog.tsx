import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { SplitPart } from "../../app/contract/review.js";
import { counted } from "../../app/presentation/numbers.js";
import type { FoundCut, TimeWindow } from "../../calibration/signal/index.js";
import { bind, type Binding } from "../components/binding.js";
import { TaskDialog } from "../components/dialog.js";
import { Checkbox, FEED, NumberField, TextField } from "../components/fields.js";
import { type Column, Table } from "../components/table.js";
import { type CallControl, callEngine } from "../engine/api.js";
import { refreshRuns } from "../engine/state.js";
import type { Review } from "./review.js";
import { adding, nameOfRuns, remember } from "../stored-runs/run-edits.js";
import { openRun } from "../stored-runs/selection.js";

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
  const draft = useSignal(proposeParts(review));
  const rows = draft.value;
  const cell = <Key extends keyof Row>(index: number, key: Key): Binding<Row[Key]> => bind(bind(draft, index), key);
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
        {...bind(cell(i, "window"), side)}
      />
    ),
  });
  const columns: Column<Row>[] = [
    {
      header: "Make",
      render: (_, i) => (
        <Checkbox label={i === rows.length - 1 ? "Between the cursors" : `Cut ${i + 1}`} {...cell(i, "wanted")} />
      ),
    },
    {
      header: "Name",
      render: ({ name }, i) => (
        <TextField
          bare
          label={`Name of ${nameOf(i)}`}
          error={name.trim() ? undefined : "Needed"}
          {...cell(i, "name")}
        />
      ),
    },
    edge(0, "From"),
    edge(1, "To"),
    { header: "Mean force", unit: "N", value: ({ force }) => force },
    {
      header: "Feed",
      unit: "mm/tooth",
      render: (_, i) => <NumberField bare optional label={`Feed of ${nameOf(i)}`} {...FEED} {...cell(i, "feed")} />,
    },
  ];

  const parts = rows.filter(({ wanted }) => wanted).map(({ wanted, force, ...part }) => part);
  const ready = parts.length > 0 && parts.every(({ name, window }) => name.trim() && window[0] < window[1]);
  const save = async (control: CallControl): Promise<void> => {
    const made = await callEngine("review.split", { id: run.id, parts }, control);
    await refreshRuns();
    remember(
      adding(
        `Made ${nameOfRuns(made)} from "${run.name}".`,
        made.map(({ id }) => id),
      ),
    );
    openRun(made[0].id);
  };
  const submit = `Make ${counted(parts.length, "run")}`;
  return (
    <TaskDialog wide title={`Split ${run.name}`} working="Copying" blocked={!ready} {...{ submit, save, onClose }}>
      <p class="muted">
        Each ticked part is copied into a new run with the same cutter, speed and depth, and zeroed on the air beside
        its cut if there is any. This run stays as it is.
      </p>
      <Table title="Parts" {...{ columns, rows }} />
    </TaskDialog>
  );
}
