import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { isTap } from "../../app/contract/live.js";
import { describeCut, describeTool } from "../../app/presentation/conditions-text.js";
import type { Run } from "../../app/contract/project.js";
import { groupBy } from "../../calibration/group-by.js";
import type { ProjectStudyRun } from "../../calibration/study.js";
import { Button } from "../components/button.js";
import { showFault } from "../components/feedback.js";
import { Checkbox, FEED, NumberField } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { type Column, Table } from "../components/table.js";
import { formatQuantity } from "../components/units.js";
import { runs } from "../engine/state.js";
import { Badges, faultsOf } from "../stored-runs/run-facts.js";
import { applyProposal } from "./proposals.js";
import {
  cutOf,
  editEntry,
  editStudy,
  nameOfTyped,
  pinTicks,
  runsLike,
  storedRunOf,
  tickedEntries,
  tickingOnly,
  workingStudy,
} from "./working-study.js";

/** The place in the working study of the run whose window is on view. */
export const windowOnView = signal<number | undefined>(undefined);

const PAGE = 100;

interface Row {
  name: string;
  entry: ProjectStudyRun;
  /** In the working study; −1 for a stored run that it has never held. */
  index: number;
  run?: Run;
}

/** Stored runs stay in the project's order, so that ticking moves no row. Typed means follow. */
function rowsOf(entries: ProjectStudyRun[]): Row[] {
  const held = entries.map((entry, index) => ({ entry, index }));
  const byRun = groupBy(held, ({ entry }) => entry.id);
  const stored = runs.value.flatMap((run) => {
    if (isTap(run)) return [];
    const rows = byRun.get(run.id) ?? [{ entry: { id: run.id, role: "excluded" as const }, index: -1 }];
    return rows.map((row) => ({ ...row, run, name: run.name }));
  });
  const typed = held.filter(({ entry }) => entry.id === undefined);
  return [...stored, ...typed.map((row) => ({ ...row, name: nameOfTyped(row.entry) }))];
}

const tickOnly = (wanted: Run[]): void => editStudy({ runs: tickingOnly(wanted.map(({ id }) => id)) });

/** Typing has come to rest after this many ms. */
const TYPING_PAUSE = 800;

/** The feed of a run that had none. It is stored in the run, and the field stays for a slip to be put right. */
function Feed({ row: { name, entry, run } }: { row: Row }): JSX.Element {
  const { feed } = cutOf(entry);
  const asked = useRef(false);
  const [draft, setDraft] = useState<{ feed?: number }>();
  const sent = useRef<object>();
  const store = (): void => {
    const place = tickedEntries.value.findIndex(({ id }) => id === entry.id);
    const done = (): void => setDraft((latest) => (latest === draft ? undefined : latest));
    if (!draft || sent.current === draft || place < 0) return;
    if (draft.feed === feed) return done();
    sent.current = draft;
    pinTicks();
    applyProposal({ cuts: [{ run: place, feed: draft.feed }] }, `Changed the feed of "${name}".`)
      .catch(showFault)
      .finally(done);
  };
  useEffect(() => {
    const timer = draft && setTimeout(store, TYPING_PAUSE);
    return () => clearTimeout(timer);
  }, [draft]);
  const isTicked = run !== undefined && entry.role !== "excluded";
  asked.current ||= isTicked && feed === undefined && !entry.program;
  if (!isTicked || !asked.current) return <>{formatQuantity(feed, "mm/tooth").split("\u00a0")[0]}</>;
  return (
    <div onChange={store}>
      <NumberField
        bare
        optional
        label={`Feed of ${name}`}
        {...FEED}
        value={draft ? draft.feed : feed}
        onChange={(typed) => setDraft({ feed: typed })}
      />
    </div>
  );
}

function RunName({ row: { name, entry, index, run }, onTyped }: { row: Row; onTyped(): void }): JSX.Element {
  const { tool, cut, material } = run?.conditions ?? {};
  const about = [material, tool && describeTool(tool, formatQuantity), cut && describeCut(cut, formatQuantity)];
  return (
    <span class="run-name" title={about.filter(Boolean).join("\n")}>
      {entry.role === "excluded" || entry.program ? (
        <span class={entry.role === "excluded" ? "muted" : undefined}>{name}</span>
      ) : (
        <Button label={name} class="link" onClick={() => (run ? (windowOnView.value = index) : onTyped())} />
      )}
      {(run?.simulated ?? entry.simulated) && <span class="badge warning">simulated</span>}
      {entry.program && (
        <span class="badge" title={entry.program}>
          part
        </span>
      )}
      {!run && <span class="badge">typed</span>}
      {entry.window && <span class="badge">window</span>}
      {entry.air && <span class="badge">zero</span>}
      {run && <Badges flags={faultsOf(run)} />}
    </span>
  );
}

export function RunPicker({ onTypeMeans }: { onTypeMeans(): void }): JSX.Element {
  const study = workingStudy.value;
  const [filter, setFilter] = useState("");
  const [limit, setLimit] = useState(PAGE);
  const list = useRef<HTMLDivElement>(null);
  // The newest runs are ticked at first, and those of a study just opened. They stand at the end.
  useEffect(() => {
    const [table, row] = [
      list.current?.firstElementChild,
      list.current?.querySelector<HTMLElement>("tr:has(:checked)"),
    ];
    if (table && row) table.scrollTop = row.offsetTop - 2 * row.offsetHeight;
  }, [study.runs[0]?.id]);
  const all = rowsOf(study.runs);
  const found = all.filter(({ name, run }) =>
    [name, run?.conditions.material, ...(run?.tags ?? [])].join("\n").toLowerCase().includes(filter.toLowerCase()),
  );
  // The newest, and whatever the study has held, so that unticking moves no row.
  const rows = found.filter(({ index }, place) => index >= 0 || place >= found.length - limit);
  const model = tickedEntries.value.map(storedRunOf).findLast(Boolean);
  const edit = ({ index, entry }: Row, change: ProjectStudyRun): void => editEntry(index, { id: entry.id, ...change });
  const columns: Column<Row>[] = [
    {
      header: "Use",
      render: (row) => (
        <Checkbox
          bare
          label={`Use ${row.name}`}
          value={row.entry.role !== "excluded"}
          disabled={row.run?.status === "recording"}
          onChange={(ticked) => edit(row, { role: ticked ? undefined : "excluded" })}
        />
      ),
    },
    { header: "Run", render: (row) => <RunName row={row} onTyped={onTypeMeans} /> },
    {
      header: "Feed",
      unit: "mm/tooth",
      render: (row) => <Feed key={row.entry.id} row={row} />,
    },
    {
      header: "Check",
      render: (row) => (
        <Checkbox
          bare
          label={`Only predict ${row.name}`}
          value={row.entry.role === "check"}
          disabled={row.entry.role === "excluded"}
          onChange={(check) => edit(row, { role: check ? "check" : undefined })}
        />
      ),
    },
  ];
  const actions = (
    <>
      <Button
        label="All alike"
        class="quiet small"
        title="Tick the runs with the same tool, material and axes as the last ticked one"
        disabled={!model}
        onClick={() => model && tickOnly(runsLike(model))}
      />
      <Button
        label="None"
        class="quiet small"
        disabled={tickedEntries.value.length === 0}
        onClick={() => tickOnly([])}
      />
      <Button label="Type means…" class="small" onClick={onTypeMeans} />
    </>
  );
  return (
    <Panel title="Runs" actions={actions}>
      {(all.length > 12 || filter) && (
        <div class="control">
          <input
            type="search"
            aria-label="Find runs"
            placeholder="Find by name, material or tag"
            value={filter}
            onInput={(event) => setFilter(event.currentTarget.value)}
          />
        </div>
      )}
      {found.length > rows.length && (
        <Button
          label={`Show older runs (${found.length - rows.length} more)`}
          class="quiet small"
          onClick={() => setLimit(limit + PAGE)}
        />
      )}
      {all.length === 0 ? (
        <p class="muted">Recorded and imported runs are listed here.</p>
      ) : (
        <div class="run-picker" ref={list}>
          <Table
            title="Runs to calibrate"
            {...{ columns, rows }}
            selected={({ index }) => index === windowOnView.value}
          />
        </div>
      )}
    </Panel>
  );
}
