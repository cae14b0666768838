import { type TableSpec, tableText } from "../presentation/calibration-tables.js";
import type { Fact } from "../presentation/calibration-text.js";
import { escapeMarkup } from "../presentation/markup.js";

// Every text in the report passes through one of these, so a name with markup in it stays text.

export function textElement(tag: string, text: string, className?: string): string {
  return `<${tag}${className ? ` class="${className}"` : ""}>${escapeMarkup(text)}</${tag}>`;
}

/** Nothing, if it has no parts. */
export function section(title: string, ...parts: (string | false | null | undefined)[]): string {
  const content = parts.filter(Boolean).join("\n");
  return content && `<section>${textElement("h2", title)}\n${content}</section>`;
}

/** Those that are not blank. */
export function givenFacts(texts: Record<string, string | null | undefined>): Fact[] {
  return Object.entries(texts).flatMap(([label, text]): Fact[] => (text?.trim() ? [[label, text.trim()]] : []));
}

export function factList(facts: Fact[]): string {
  return `<dl>${facts.map(([label, text]) => textElement("dt", label) + textElement("dd", text)).join("")}</dl>`;
}

export function table<Row>(spec: TableSpec<Row>): string {
  const [header, ...rows] = tableText(spec);
  const line = (tag: string, cells: string[]): string =>
    `<tr>${cells.map((cell, i) => textElement(tag, cell, spec.columns[i].unit === undefined ? undefined : "number")).join("")}</tr>`;
  // A run's name stands once, above its three axes.
  const body = rows.map((cells, i) =>
    line("td", spec.columns[1].header === "Axis" && cells[0] === rows[i - 1]?.[0] ? cells.with(0, "") : cells),
  );
  return `<table><thead>${line("th", header)}</thead><tbody>${body.join("\n")}</tbody></table>`;
}
