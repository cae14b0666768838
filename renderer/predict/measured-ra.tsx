import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { MeasuredRa } from "../../app/contract/predict.js";
import { type FloorInput, floorRoughness } from "../../calibration/surface/floor.js";
import { Button } from "../components/button.js";
import { WorkStatus } from "../components/feedback.js";
import { NumberField } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { type Column, removeColumn, SaveTableButton, Table } from "../components/table.js";
import { callEngine } from "../engine/api.js";
import { useTask } from "../engine/use-call.js";
import { MICRONS } from "./floor-plots.js";

/** Measured Ra values, kept in the project, each beside the model's for its own feed and edge radius. */
export function MeasuredRaPanel({ input, measured }: { input: FloorInput; measured: MeasuredRa[] }): JSX.Element {
  const [ra, setRa] = useState<number>();
  const task = useTask();
  const add = (event: Event): void => {
    event.preventDefault();
    if (ra === undefined) return;
    void task.run(async () => {
      await callEngine("roughness.add", { feed: input.feed, edgeRadius: input.edgeRadius, ra: ra / MICRONS });
      setRa(undefined);
    });
  };
  const modelled = ({ feed, edgeRadius }: MeasuredRa): number => floorRoughness({ ...input, feed, edgeRadius }).ra;
  const columns: Column<MeasuredRa>[] = [
    { header: "Feed", unit: "µm", value: (point) => MICRONS * point.feed },
    { header: "Edge", unit: "µm", value: (point) => MICRONS * point.edgeRadius },
    { header: "Ra", unit: "µm", value: (point) => MICRONS * point.ra },
    { header: "Model", unit: "µm", decimals: 3, value: (point) => MICRONS * modelled(point) },
    removeColumn("measurement", (point) => task.run(() => callEngine("roughness.remove", point))),
  ];
  const table = { title: "Measured Ra", columns, rows: measured };
  return (
    <Panel title="Measurements" actions={measured.length > 0 && <SaveTableButton {...table} />}>
      <form class="fields predict-entry" onSubmit={add}>
        <NumberField label="Ra measured at this cut" unit="µm" optional above={0} value={ra} onChange={setRa} />
        <Button label="Add measurement" type="submit" disabled={ra === undefined} />
      </form>
      <WorkStatus work={task} />
      {measured.length > 0 ? (
        <Table {...table} />
      ) : (
        <p class="muted">
          Set the feed and edge radius above, then add the Ra you measured to see it beside the curve.
        </p>
      )}
    </Panel>
  );
}
