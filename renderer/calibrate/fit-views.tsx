import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { describeLines, feedPlot, parityPlot } from "../../app/presentation/calibration-plots.js";
import { coefficientTable, lawTables, refinedTable } from "../../app/presentation/calibration-tables.js";
import { describeRefined, type Fact, findingsOf } from "../../app/presentation/calibration-text.js";
import { describeCentres, functionFacts } from "../../app/presentation/campaign-tables.js";
import type { StudyResult } from "../../app/contract/studies.js";
import { LAW_KEYS, LAWS, type LawKey } from "../../calibration/model/laws/index.js";
import { Checkbox, SelectField } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { Plot } from "../components/plot.js";
import { SaveTableButton, Table } from "../components/table.js";
import { Tabs } from "../components/tabs.js";
import { formatQuantity, shownWords } from "../components/units.js";

export function FeedView({ result }: { result: StudyResult }): JSX.Element {
  const [chosen, setChosen] = useState<number>();
  const [law, setLaw] = useState<LawKey>();
  const fitted = result.lines.map(({ runs }) => runs.filter((i) => result.runs[i].role === "fit").length);
  const index = chosen !== undefined && chosen < fitted.length ? chosen : fitted.indexOf(Math.max(...fitted));
  const spec = useMemo(
    () => (result.lines[index] ? feedPlot(result, result.lines[index], law) : parityPlot(result)),
    [result, index, law],
  );
  const cuts = result.lines.map((lines, i) => [i, describeLines(lines, formatQuantity)] as const);
  const actions = (
    <>
      {LAW_KEYS.filter((key) => result.lines[index]?.axes.some((line) => line?.[key])).map((key) => (
        <Checkbox
          label={`Show ${LAWS[key].name}`}
          value={law === key}
          onChange={(on) => setLaw(on ? key : undefined)}
        />
      ))}
      {cuts.length > 1 && (
        <SelectField bare label="Cut on view" value={index} options={cuts} onChange={(i) => setChosen(i)} />
      )}
    </>
  );
  return <Plot {...{ spec, actions }} />;
}

export function shownFindings(result: Parameters<typeof findingsOf>[0]): Fact[] {
  return findingsOf(result, shownWords);
}

export function FactLines({ facts }: { facts: Fact[] }): JSX.Element {
  return (
    <p>
      {facts.map(([label, text]) => (
        <span class="fact">
          <span class="muted">{label}:</span> {text}
        </span>
      ))}
    </p>
  );
}

const FITS = ["Plain", "Refined"] as const;
export const fitOnView = signal<(typeof FITS)[number]>("Plain");

function LinearPanel({ result, mark }: { result: StudyResult; mark: string }): JSX.Element {
  const { refined, verdict } = result;
  const table = fitOnView.value === "Plain" ? coefficientTable(result) : refined && refinedTable(refined);
  const actions = (
    <>
      <Tabs label="Fit" names={FITS} value={fitOnView.value} onChange={(name) => (fitOnView.value = name)} />
      {table && <SaveTableButton {...table} title={table.title + mark} />}
    </>
  );
  return (
    <Panel title="Linear edge-force model" actions={actions}>
      {table && <Table {...table} />}
      {fitOnView.value === "Plain" ? (
        <FactLines facts={shownFindings(result)} />
      ) : refined ? (
        <p>{describeRefined(refined)}</p>
      ) : (
        <p class="muted">
          {verdict.pending
            ? "Checking…"
            : result.runs.some(({ part, role }) => part && role === "fit")
              ? "A part gives only its mean forces, so there is no refined fit."
              : "There is no refined fit until the fault above is mended."}
        </p>
      )}
    </Panel>
  );
}

export function CoefficientPanels({ result }: { result: StudyResult }): JSX.Element {
  const mark = result.simulated ? " (simulated)" : "";
  const laws = lawTables(result, shownWords);
  return (
    <div class="halves coefficient-panels">
      <LinearPanel {...{ result, mark }} />
      {result.model.terms && (
        <Panel title="Functions">
          <p>{describeCentres(result, formatQuantity)}</p>
          <FactLines facts={functionFacts(result)} />
        </Panel>
      )}
      {(result.model.terms ? [] : LAW_KEYS).map((key) => {
        const { table, verdict } = laws.find((law) => law.key === key) ?? {};
        return (
          <Panel
            title={`${LAWS[key].effect}: ${LAWS[key].title}`}
            actions={table && <SaveTableButton {...table} title={table.title + mark} />}
          >
            {table && <Table {...table} />}
            {verdict ? (
              <p>{verdict}</p>
            ) : (
              <p class="muted">This law needs straight cuts alone, at two feeds or more.</p>
            )}
          </Panel>
        );
      })}
    </div>
  );
}
