import { layOutSample, type MarkStyle } from "@curvesmith/plot";
import { show } from "../chart/canvas.js";
import { chartTheme } from "../state/theme.js";

/** A sample of how a series is drawn, as in the plot's legend. */
export function Swatch({ look }: { look: MarkStyle }) {
  const sample = layOutSample({ line: look, points: look }, chartTheme.value);
  return <canvas class="swatch" aria-hidden="true" ref={(canvas) => void (canvas && show(sample, canvas))} />;
}
