import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { describeCut, describeTool } from "../../app/presentation/conditions-text.js";
import type { Conditions } from "../../calibration/model/conditions.js";
import { type Cut, cutSchema, cutWithin, keysLike, overlaid } from "../../calibration/model/tool-and-cut.js";
import { isLacking } from "../../calibration/overrides.js";
import { bind } from "../components/binding.js";
import { Button } from "../components/button.js";
import { Dialog } from "../components/dialog.js";
import { showFault } from "../components/feedback.js";
import { lengthFault, TextField } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { formatQuantity } from "../components/units.js";
import { CutForm } from "../cutter/cut-form.js";
import { CutterDrawing } from "../cutter/cutter-drawing.js";
import { TableFeedOffer } from "../cutter/table-feed.js";
import { ToolForm } from "../cutter/tool-form.js";
import { applyProposal, keptTableFeeds } from "./proposals.js";
import { handOver, OverrideList, takeOwnCuts } from "./study-overrides.js";
import { cutOf, storedRunOf, tickedEntries, withoutFields, workingStudy } from "./working-study.js";

function sharedBy(cuts: Partial<Cut>[]): Partial<Cut> {
  const keys = cutSchema
    .keyof()
    .options.filter((key) => cuts[0]?.[key] !== undefined && cuts.every((cut) => cut[key] === cuts[0][key]));
  return Object.fromEntries(keys.map((key) => [key, cuts[0][key]]));
}

/** What the ticked stored runs say for themselves. */
function ownConditions(): Conditions {
  const stored = tickedEntries.value.flatMap((entry) => storedRunOf(entry)?.conditions ?? []);
  return {
    tool: stored.find(({ tool }) => tool)?.tool,
    material: stored.find(({ material }) => material)?.material,
    cut: sharedBy(stored.map(({ cut }) => cut ?? {})),
  };
}

const tickedCuts = (): Partial<Cut>[] => tickedEntries.value.flatMap((entry) => (entry.program ? [] : cutOf(entry)));

/** Whether the tool, a speed or a depth has still to be given. */
export function lacksSetup(): boolean {
  return !(workingStudy.value.tool ?? ownConditions().tool) || tickedCuts().some(({ rpm, depth }) => !rpm || !depth);
}

export function SetupDialog({ onClose }: { onClose(): void }): JSX.Element {
  const study = workingStudy.value;
  const own = ownConditions();
  const draft = useSignal({
    name: study.name ?? "",
    material: study.material ?? "",
    tool: study.tool ?? own.tool,
    cut: study.cut ?? {},
  });
  const { name, material, tool, cut } = draft.value;
  // A newly shared value would have no effect where every run was given its own.
  const changed = cutSchema.keyof().options.filter((key) => cut[key] !== undefined && cut[key] !== study.cut?.[key]);
  const givenToAll = changed
    .map(keysLike)
    .filter((keys) => tickedEntries.value.every((entry) => keys.some((key) => key in cutWithin(entry))))
    .flat();
  const change = {
    name: name.trim() || undefined,
    material: material.trim() || undefined,
    tool: !study.tool && tool === own.tool ? undefined : tool,
    cut: Object.keys(cut).length > 0 ? cut : undefined,
    ...(givenToAll.length > 0 && { runs: study.runs.map((entry) => withoutFields(entry, givenToAll)) }),
  };
  const keepsTableFeed = useSignal(false);
  const cuts = keptTableFeeds({ ...study, ...change });
  const apply = (): void => {
    if (lengthFault(name) ?? lengthFault(material)) return;
    const keepTableFeeds = (): unknown =>
      keepsTableFeed.value && cuts.length > 0 && applyProposal({ cuts }, "Kept the table feed.");
    handOver(
      "Changed the study's tool and cut.",
      { ...study, ...change },
      (fact, each) => fact !== "axes" && isLacking(fact, each),
    )
      .then(keepTableFeeds)
      .catch(showFault);
    onClose();
  };
  const takeOwn = (): void => {
    takeOwnCuts("tool", "material");
    onClose();
  };
  const actions = own.tool && <Button label="Use the runs' own" onClick={takeOwn} />;
  const omit: (keyof Cut)[] = study.cut?.feed ? [] : ["feed"];
  return (
    <Dialog title="Tool and cut" submit="Apply" {...{ onClose, actions }} onSubmit={apply}>
      <div class="halves">
        <TextField label="Name of the study" error={lengthFault(name)} {...bind(draft, "name")} />
        <TextField
          label="Material"
          placeholder={own.material}
          error={lengthFault(material)}
          {...bind(draft, "material")}
        />
      </div>
      <ToolForm {...bind(draft, "tool")} />
      {cuts.length > 0 &&
        (keepsTableFeed.value ? (
          <p class="note">
            The table feed stays, and the feeds become{" "}
            {[...new Set(cuts.map(({ feed }) => formatQuantity(feed, "mm/tooth")))].join(", ")}.
          </p>
        ) : (
          <TableFeedOffer onKeep={() => (keepsTableFeed.value = true)} />
        ))}
      {tool && <CutterDrawing tool={tool} cut={overlaid(overlaid(tickedCuts()[0], own.cut), cut)} />}
      <h3>What the runs share</h3>
      <CutForm optional tool={tool} inherited={own.cut} omit={omit} {...bind(draft, "cut")} />
      <p class="muted">
        What a run does not know yet is stored in it. Anything else holds for this study alone. Where a field is empty,
        each run's own value is used.
      </p>
    </Dialog>
  );
}

export function SetupPanel({ onEdit }: { onEdit(): void }): JSX.Element {
  const study = workingStudy.value;
  const own = ownConditions();
  const [tool, material, cuts] = [study.tool ?? own.tool, study.material ?? own.material, tickedCuts()];
  const shared = sharedBy(cuts);
  const widthVaries =
    (shared.width ?? shared.stepover) === undefined && cuts.some(({ width, stepover }) => width ?? stepover);
  const cutText = describeCut(shared, formatQuantity).replace("slot", widthVaries ? "several widths" : "slot");
  const edit = <Button label="Edit…" class="small" aria-label="Edit the tool and cut" onClick={onEdit} />;
  return (
    <Panel title="Tool and cut" actions={edit}>
      {tool ? (
        <div class="setup-summary">
          <p>
            {[material, describeTool(tool, formatQuantity), cuts.length > 0 && cutText].map(
              (line) => line && <span>{line}</span>,
            )}
          </p>
          <CutterDrawing
            tool={tool}
            cut={cuts[tickedEntries.value.findIndex(({ role }) => role !== "check")] ?? study.cut}
          />
        </div>
      ) : (
        <p class="muted">No tool is known yet.</p>
      )}
      <OverrideList />
    </Panel>
  );
}
