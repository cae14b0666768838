import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { cutterSvg } from "../../app/presentation/cutter-svg.js";
import { cutFaults } from "../../calibration/model/conditions.js";
import { type Cut, cutSchema, type Tool } from "../../calibration/model/tool-and-cut.js";
import { formatQuantity } from "../components/units.js";
import { lengthUnit } from "../engine/state.js";

/** The cutter from the front and from above, with its engagement once the cut has a depth and is possible. */
export function CutterDrawing({ tool, cut }: { tool: Tool; cut?: Partial<Cut> }): JSX.Element {
  const markup = useMemo(() => {
    // Speed and feed do not change the picture.
    const drawn = cutSchema.safeParse({ ...cut, rpm: 1, feed: 1e-9 }).data;
    return cutterSvg(tool, drawn && cutFaults(tool, drawn).length === 0 ? drawn : undefined, formatQuantity);
  }, [JSON.stringify([tool, cut]), lengthUnit.value]);
  return (
    <div style={{ width: "100%", maxWidth: 380, alignSelf: "center" }} dangerouslySetInnerHTML={{ __html: markup }} />
  );
}
