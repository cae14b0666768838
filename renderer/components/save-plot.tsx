import type { JSX } from "preact";
import { tableToCsv } from "../../app/presentation/csv-table.js";
import { plotToSvg } from "../../app/presentation/plot-svg.js";
import { type PlotSpec, plotTable } from "../../app/presentation/plot.js";
import { saveFile } from "../engine/api.js";
import { Button } from "./button.js";
import { showFault } from "./feedback.js";

/** Three pixels per point: 300 dpi across a printed page. */
async function toPng(spec: PlotSpec): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(plotToSvg(spec))}`;
  await image.decode();
  const canvas = new OffscreenCanvas(image.width * 3, image.height * 3);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

const FORMATS: Record<string, (spec: PlotSpec) => Promise<Blob | string>> = {
  PNG: toPng,
  SVG: async (spec) => plotToSvg(spec),
  CSV: async (spec) => tableToCsv(...plotTable(spec)),
};

export function SavePlotButtons({ spec }: { spec: PlotSpec }): JSX.Element {
  return (
    <span class="save-plot">
      {Object.entries(FORMATS).map(([format, make]) => (
        <Button
          label={format}
          class="quiet small"
          aria-label={`Save ${spec.title} as ${format}`}
          onClick={() => make(spec).then((file) => saveFile(`${spec.title}.${format.toLowerCase()}`, file), showFault)}
        />
      ))}
    </span>
  );
}
