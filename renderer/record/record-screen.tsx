import type { JSX } from "preact";

export function RecordScreen(): JSX.Element {
  return <div class="screen" />;
}
