import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { SavedResponse } from "../../app/contract/dynamics.js";
import { coherencePlot, describeDynamometerDelay, responsePlot } from "../../app/presentation/tap-views.js";
import { compensatedBand } from "../../calibration/dynamics/dynamometer/compensation.js";
import { bindSignal } from "../components/binding.js";
import { Button } from "../components/button.js";
import { showFault, showToast } from "../components/feedback.js";
import { SelectField } from "../components/fields.js";
import { FormAndAnswer, useFormFault } from "../components/form-and-answer.js";
import { Panel } from "../components/panel.js";
import { removeColumn, Table } from "../components/table.js";
import { callEngine } from "../engine/api.js";
import { runsById, session } from "../engine/state.js";
import { useListing } from "../engine/use-call.js";
import { dynamometerDraft, useTapResult } from "./tap-draft.js";
import { TapReportButton, TapResults } from "./tap-results.js";
import { TapSources } from "./tap-sources.js";

/** For dynamometers whose recordings come as files. */
const NO_RIG = "Imported files";

type Response = Pick<SavedResponse, "name" | "response" | "simulated">;
const store = ({ name, response, simulated }: Response): Promise<unknown> =>
  callEngine("responses.save", { name, response, simulated });

function SavePanel({ found }: { found?: Omit<Response, "name"> }): JSX.Element {
  const names = [...(useListing("rigs.list").value ?? []).map(({ name }) => name), NO_RIG];
  const saved = useListing("responses.list").value ?? [];
  const picked = useSignal("");
  const faulty = useFormFault();
  const name = picked.value || (runsById.value.get(dynamometerDraft.value.runs[0])?.rig?.name ?? NO_RIG);
  const before = saved.find((each) => each.name === name);
  const tell = (message: string, gone?: Response): void =>
    showToast({ message, action: gone && { label: "Undo", run: () => store(gone) } });
  const save = async (response: Response): Promise<void> => {
    await store(response);
    dynamometerDraft.value = { ...dynamometerDraft.value, isSaved: true };
    tell(`Saved the response with “${name}”.`, before);
  };
  const remove = (gone: Response): unknown =>
    callEngine("responses.delete", { name: gone.name }).then(
      () => tell(`Removed the response of “${gone.name}”.`, gone),
      showFault,
    );
  return (
    <Panel title="Saved with a rig">
      <SelectField
        label="Rig"
        options={[...new Set([...names, name])]}
        hint={before && found && "This replaces its saved response."}
        {...bindSignal(picked)}
        value={name}
      />
      <div class="row">
        <Button
          label="Save the response"
          class="primary"
          disabled={!found || faulty || session.value?.project.readOnly}
          onClick={() => void (found && save({ ...found, name }).catch(showFault))}
        />
        <TapReportButton draft={dynamometerDraft} />
      </div>
      {saved.length > 0 && (
        <Table
          title="Saved responses"
          rows={saved}
          columns={[
            { header: "Rig", render: (each) => <span class="wrapping-cell">{each.name}</span> },
            { header: "To", unit: "Hz", value: ({ response }) => compensatedBand(response) },
            removeColumn("response", remove),
          ]}
        />
      )}
    </Panel>
  );
}

export function DynamometerView(): JSX.Element {
  const answer = useTapResult(dynamometerDraft);
  const test = answer.value?.of === "dynamometer" ? answer.value : undefined;
  const plots = test
    ? [responsePlot(test.response), coherencePlot(test.response, test.coherence)].filter(
        ({ series }) => series.length > 0,
      )
    : [];
  const empty = (
    <p>
      With the workpiece clamped on, hit it three times along each of the dynamometer's axes, near where you will cut.
      Or add files of such hits, or of a finished response.
    </p>
  );
  return (
    <FormAndAnswer
      inputs={
        <>
          <TapSources draft={dynamometerDraft} />
          <SavePanel found={answer.busy ? undefined : test} />
        </>
      }
    >
      <TapResults draft={dynamometerDraft} {...{ answer, empty, plots }}>
        {test && (
          <Panel title={`Forces can be compensated from 0 to ${test.band} Hz`}>
            <p>
              Once saved, the response is offered under Ringing on Calibrate, under Filters on Runs, and in an export.
            </p>
            <p class="muted">
              It changes no mean force and no stored sample. Tap again for another workpiece or fixture.{" "}
              {describeDynamometerDelay(test)}
            </p>
          </Panel>
        )}
      </TapResults>
    </FormAndAnswer>
  );
}
