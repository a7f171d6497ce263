import { layOutScene, paintCanvas, type Drawing, type PlacedPanel, type Scene } from "@curvesmith/plot";
import { useSignal, useSignalEffect, type ReadonlySignal, type Signal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { chartTheme } from "../state/theme.js";

interface Props {
  scene: ReadonlySignal<Scene | undefined>;
  /** Receives the panels as they were last painted. */
  painted?: Signal<readonly PlacedPanel[]>;
  /** Whether the scene is about to change again, as while a refit's curve and residuals come in. */
  incomplete?: ReadonlySignal<boolean>;
  label: string;
}

/** For so many milliseconds an incomplete scene is not painted, so that a quick refit shows once, and whole. */
const paintDelay = 120;

/** Replaces what a canvas shows, at the resolution of the screen. */
export function show(drawing: Drawing, canvas: HTMLCanvasElement): void {
  canvas.width = Math.round(drawing.width * devicePixelRatio);
  canvas.height = Math.round(drawing.height * devicePixelRatio);
  const context = canvas.getContext("2d")!;
  context.scale(devicePixelRatio, devicePixelRatio);
  context.textRendering = "geometricPrecision";
  paintCanvas(drawing, context);
}

/** A canvas that fills its parent and shows a scene. It is painted at most once a frame, however often that changes. */
export function SceneCanvas({ scene, painted, incomplete, label }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const stale = useSignal(0);

  useEffect(() => {
    const repaint = () => void stale.value++;
    const observer = new ResizeObserver(repaint);
    observer.observe(canvas.current!);
    void document.fonts.ready.then(repaint);
    return () => observer.disconnect();
  }, []);

  const overdue = useSignal(false);
  useSignalEffect(() => {
    overdue.value = false;
    const timer = incomplete?.value ? setTimeout(() => (overdue.value = true), paintDelay) : undefined;
    return () => clearTimeout(timer);
  });

  // This hook itself waits for the next frame before it runs again.
  useSignalEffect(() => {
    if (incomplete?.value && !overdue.value) return;
    const [current, theme] = [scene.value, chartTheme.value, stale.value];
    const { clientWidth: width = 0, clientHeight: height = 0 } = canvas.current ?? {};
    const drawing = current && width && height ? layOutScene(current, { width, height, theme }) : undefined;
    if (drawing) show(drawing, canvas.current!);
    if (painted) painted.value = drawing?.panels ?? [];
  });

  return <canvas ref={canvas} role="img" aria-label={label} />;
}
