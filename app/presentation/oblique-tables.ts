import type { ObliqueElement } from "../../calibration/oblique/coefficients.js";
import type { EdgePoint } from "../../calibration/oblique/edge.js";
import type { ReducedTest } from "../../calibration/oblique/orthogonal-tests.js";
import type { TableSpec } from "./calibration-tables.js";

type Columns<Row> = TableSpec<Row>["columns"];

const SHEAR_ZONE: Columns<Pick<ReducedTest, "shearAngle" | "frictionAngle" | "shearStress">> = [
  { header: "Shear angle", unit: "°", decimals: 1, value: (row) => row.shearAngle },
  { header: "Friction angle", unit: "°", decimals: 1, value: (row) => row.frictionAngle },
  { header: "Shear stress", unit: "N/mm²", decimals: 0, value: (row) => row.shearStress },
];
const COEFFICIENTS: Columns<ObliqueElement> = [
  { header: "Effective rake", unit: "°", decimals: 1, value: (row) => row.effectiveRake },
  ...(["Ktc", "Krc", "Kac"] as const).map((name) => ({
    header: name,
    unit: "N/mm²",
    decimals: 1,
    value: (row: ObliqueElement) => row[name],
  })),
];

export function reducedTestTable(rows: ReducedTest[]): TableSpec<ReducedTest> {
  const columns: Columns<ReducedTest> = [
    { header: "Test", value: (row) => rows.indexOf(row) + 1 },
    { header: "Chip ratio", unit: "", decimals: 3, value: (row) => row.chipRatio },
    ...SHEAR_ZONE,
    { header: "Misfit", unit: "%", decimals: 1, value: (row) => 100 * row.misfit },
  ];
  if (rows.some((row) => row.leftOut))
    columns.push({ header: "In the fit", value: (row) => (row.leftOut ? "No: ruled by the edge" : "Yes") });
  return { title: "Reduced tests", columns, rows };
}

export function elementTable(element: ObliqueElement): TableSpec<ObliqueElement> {
  return { title: "Oblique element", columns: [...COEFFICIENTS, ...SHEAR_ZONE], rows: [element] };
}

export function edgeTable(rows: EdgePoint[]): TableSpec<EdgePoint> {
  const columns: Columns<EdgePoint> = [
    { header: "Height", unit: "mm", decimals: 3, value: (row) => row.height },
    { header: "Speed", unit: "m/min", decimals: 1, value: (row) => row.speed },
    { header: "Chip", unit: "mm", decimals: 4, value: (row) => row.chip },
    { header: "Helix", unit: "°", decimals: 1, value: (row) => row.helix },
    ...COEFFICIENTS,
  ];
  return { title: "Along the edge", columns, rows };
}
