import type { JSX } from "preact";

export function RunsScreen(): JSX.Element {
  return <div class="screen" />;
}
