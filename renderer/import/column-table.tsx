import type { JSX } from "preact";
import type { ColumnReport } from "../../app/contract/file-report.js";
import { formatNumber } from "../../app/presentation/numbers.js";
import { COLUMN_ROLES, type ColumnRole, type ReadOptions } from "../../calibration/read-options.js";
import { SelectField } from "../components/fields.js";

const FORCE_UNITS = ["N", "kN", "lbf", "V", "mV"];
const ROLES: Record<ColumnRole, { label: string; units?: string[] }> = {
  t: { label: "Time", units: ["s", "ms", "µs"] },
  n: { label: "Sample counter" },
  x: { label: "Fx", units: FORCE_UNITS },
  y: { label: "Fy", units: FORCE_UNITS },
  z: { label: "Fz", units: FORCE_UNITS },
  tach: { label: "Tachometer" },
  torque: { label: "Torque", units: ["N·m", "N·cm", "N·mm", "lbf·in", "lbf·ft"] },
  keep: { label: "Other channel" },
  "-": { label: "Skip" },
};

/** A file's first rows, under a choice of role and unit for each column. */
export function ColumnTable(props: {
  columns: ColumnReport[];
  options: ReadOptions;
  onCorrect(correction: ReadOptions): void;
}): JSX.Element {
  const { columns, options, onCorrect } = props;
  // The options are ahead of the preview while it is being made.
  const roles = columns.map(({ role }, i) =>
    Array.isArray(options.columns) ? (options.columns[i] as ColumnRole) : role,
  );
  const givenUnits = columns.map((_, i) => options.units?.split(",")[i] ?? "");
  const names = columns.map(({ name }, i) => name || `Column ${i + 1}`);
  // Sums are added behind the file's own columns, where they would be out of sight.
  const order = [...columns.keys()].sort((a, b) => Number(!columns[a].summands) - Number(!columns[b].summands));

  const setRole = (column: number, role: ColumnRole): void => {
    const shared = role === "keep" || role === "-";
    // The column that had this role gets the one given up.
    onCorrect({
      columns: roles.map((other, i) => (i === column ? role : other === role && !shared ? roles[column] : other)),
    });
  };
  const unitField = (column: number): JSX.Element | string => {
    const unit = givenUnits[column] || columns[column].unit;
    const offered = ROLES[roles[column]].units;
    if (!offered) return unit;
    return (
      <SelectField
        bare
        label={`Unit of ${names[column]}`}
        value={unit}
        options={[...new Set([unit, ...offered])].map((each) => [each, each || "unit not given"])}
        onChange={(chosen) => onCorrect({ units: givenUnits.with(column, chosen).join() })}
      />
    );
  };

  return (
    <div class="table import-columns" tabIndex={0} role="group" aria-label="Columns of the file">
      <table>
        <thead>
          <tr>
            {order.map((i) => (
              <th scope="col">
                {names[i]} {columns[i].summands && <small>sum of {columns[i].summands}</small>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          <tr>
            {order.map((i) => (
              <td>
                <SelectField
                  bare
                  label={`Role of ${names[i]}`}
                  value={roles[i]}
                  options={COLUMN_ROLES.map((each) => [each, ROLES[each].label])}
                  onChange={(chosen) => setRole(i, chosen)}
                />
              </td>
            ))}
          </tr>
          <tr>
            {order.map((i) => (
              <td>{unitField(i)}</td>
            ))}
          </tr>
          {columns[0].firstValues.slice(0, 3).map((_, row) => (
            <tr>
              {order.map((i) => (
                <td class={roles[i] === "-" ? "number muted" : "number"}>
                  {formatNumber(columns[i].firstValues[row], 14)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
