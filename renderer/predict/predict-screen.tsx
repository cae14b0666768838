import type { JSX } from "preact";

export function PredictScreen(): JSX.Element {
  return <div class="screen" />;
}
