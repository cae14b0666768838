// In place of one fit's coefficients: each group's, and what the factors do to them.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { StudyResult } from "../../app/contract/studies.js";
import {
  describeCentres,
  functionFacts,
  groupTable,
  ratioTable,
  withIntervals,
} from "../../app/presentation/campaign-tables.js";
import { VERDICT_NAMES } from "../../app/presentation/verdict-text.js";
import type { Group } from "../../calibration/fit/result.js";
import { TONES } from "../components/feedback.js";
import { Panel } from "../components/panel.js";
import { type Column, SaveTableButton, Table } from "../components/table.js";
import { Tabs } from "../components/tabs.js";
import { formatQuantity, shownWords } from "../components/units.js";
import { FactLines } from "./fit-views.js";

function VerdictBadge({ verdict: { level, pending, summary, wording } }: Pick<Group, "verdict">): JSX.Element {
  return pending ? (
    <span class="muted">not yet</span>
  ) : (
    <span class={`badge ${TONES[level]}`} title={shownWords(wording ?? summary)}>
      {VERDICT_NAMES[level]}
    </span>
  );
}

function GroupsView({ result, groups }: { result: StudyResult; groups: Group[] }): JSX.Element {
  const table = withIntervals(groupTable(groups));
  const columns = table.columns.map((column): Column<Group> =>
    column.header === "Verdict" ? { ...column, render: ({ verdict }) => <VerdictBadge verdict={verdict} /> } : column,
  );
  return (
    <>
      <Table {...table} columns={columns} />
      <p class="muted">± is half of the 95 % interval. {describeCentres(result, formatQuantity)}</p>
    </>
  );
}

export function GroupPanel({ result, groups }: { result: StudyResult; groups: Group[] }): JSX.Element {
  const [differences, functions] = [result.differences ?? [], functionFacts(result)];
  const names = [
    "Coefficients",
    ...differences.map(({ factor }) => `Ratios by ${factor}`),
    ...(functions.length > 0 ? ["Functions"] : []),
  ];
  const [chosen, choose] = useState(names[0]);
  const view = names.includes(chosen) ? chosen : names[0];
  const ratios = differences.map(ratioTable).find((_, d) => view === names[d + 1]);
  const mark = result.simulated ? " (simulated)" : "";
  const actions = (
    <>
      <Tabs label="About the groups" names={names} value={view} onChange={choose} />
      {ratios && <SaveTableButton {...ratios} title={ratios.title + mark} />}
      {view === names[0] && <SaveTableButton {...groupTable(groups)} title={groupTable(groups).title + mark} />}
    </>
  );
  return (
    <div class="coefficient-panels group-panel">
      <Panel title="Groups" actions={actions}>
        {differences.map(({ summary }) => (
          <p>{summary}</p>
        ))}
        {view === names[0] ? (
          <GroupsView {...{ result, groups }} />
        ) : ratios ? (
          <Table {...ratios} />
        ) : (
          <FactLines facts={functions} />
        )}
      </Panel>
    </div>
  );
}
