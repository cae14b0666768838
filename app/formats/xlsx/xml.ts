import { damaged } from "../binary/binary-file.js";
import type { Zip } from "./zip.js";
import { onDemand } from "../../../native-bridge/threads/on-demand.js";

const saxes = onDemand<typeof import("saxes")>("saxes");

/** Called as each element ends, with the text directly inside it. Element names come without their prefix. */
export type OnElement = (
  name: string,
  attributes: Record<string, string | undefined>,
  text: string,
  parent: string,
) => void;

const SLICE = 1 << 16;
/** Excel allows 32,767 characters in a cell. */
const LONGEST_ELEMENT = 1 << 20;

/** Parses one part of the workbook, pausing after each slice so that the caller can hand on what it has gathered. */
export function* streamXml(zip: Zip, part: string, onElement: OnElement): Generator<void> {
  const parser = new (saxes().SaxesParser)({ xmlns: false, position: false });
  const open: string[] = [];
  let text = "";
  let sinceTag = 0;
  parser.on("error", () => {
    throw damaged(`${part} is not valid XML`);
  });
  parser.on("opentag", ({ name }) => {
    if (open.push(name.slice(name.indexOf(":") + 1)) > 100) throw damaged(`${part} is nested too deeply`);
    [text, sinceTag] = ["", 0];
  });
  parser.on("text", (more) => (text += more));
  parser.on("cdata", (more) => (text += more));
  parser.on("closetag", ({ attributes }) => {
    onElement(open.pop() ?? "", attributes, text, open[open.length - 1] ?? "");
    text = "";
  });

  const decoder = new TextDecoder();
  for (const piece of zip.read(part)) {
    for (let at = 0; at < piece.length; at += SLICE) {
      const slice = piece.subarray(at, at + SLICE);
      if ((sinceTag += slice.length) > LONGEST_ELEMENT) throw damaged(`${part} holds an impossibly long text`);
      parser.write(decoder.decode(slice, { stream: true }));
      yield;
    }
  }
  parser.close();
}

export function readXml(zip: Zip, part: string, onElement: OnElement): void {
  for (const slices = streamXml(zip, part, onElement); !slices.next().done;);
}
