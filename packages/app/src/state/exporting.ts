// Files on their way out. They are made in a worker, and handed to the browser as downloads.
import { columnLabel } from "@curvesmith/io";
import type { OutputColumn } from "@curvesmith/io";
import { layOutScene, paintSvg, type Scene } from "@curvesmith/plot";
import { effect, signal } from "@preact/signals";
import { percent } from "../format.js";
import { ask, call } from "../work/pool.js";
import type { Failure } from "../worker/protocol.js";
import { activeFit, activeSet } from "./focus.js";
import { announce } from "./notices.js";
import { level, liveJob, summaries } from "./results.js";
import { activeSeries } from "./series.js";
import { isComplete, scene } from "./stage.js";
import { project } from "./store.js";

/** The file that is being made. */
export const exporting = signal<{ name: string; cancel(): void } | undefined>(undefined);

/** Makes a file and downloads it, or says why it cannot. */
export async function download(
  wanted: string,
  make: (abort: AbortSignal) => Promise<Blob | string> | string,
): Promise<void> {
  const controller = new AbortController();
  const name = wanted.replace(/[^\p{L}\p{N}.()+_-]+/gu, "-").replace(/^[.-]+/, "");
  exporting.value = { name, cancel: () => controller.abort() };
  try {
    const href = URL.createObjectURL(new Blob([await make(controller.signal)], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (failure) {
    if (!controller.signal.aborted) announce(`${name} was not made. ${(failure as Failure).message}`, { error: true });
  } finally {
    exporting.value = undefined;
  }
}

/** Saves the project file. */
export function saveProjectFile(): Promise<void> {
  const stem = project.value.data[0]?.name ?? "project";
  return download(`${stem}.curvesmith.json`, (abort) => call("files", "save", project.value, abort));
}

/** Saves columns as a CSV file. */
export function saveTable(name: string, columns: readonly OutputColumn[]): Promise<void> {
  return download(`${name}.csv`, (abort) => call("files", "csv", columns, abort));
}

/** Saves the active fit's coefficients, with their standard errors and bounds. */
export function saveCoefficients(): Promise<void> {
  const { name } = activeFit.value!;
  const rows = summaries.get(name)!.value!.coefficients;
  return saveTable(`${name}-coefficients`, [
    { name: "coefficient", values: rows.map((row) => row.name) },
    { name: "value", values: rows.map((row) => row.value) },
    { name: "standard error", values: rows.map((row) => row.standardError) },
    { name: `lower ${percent(level.value)}`, values: rows.map((row) => row.bounds?.[0]) },
    { name: `upper ${percent(level.value)}`, values: rows.map((row) => row.bounds?.[1]) },
  ]);
}

/** Saves each row of the active set, with the active fit's value and residual. */
export function saveResiduals(): Promise<void> {
  const [{ name }, { x, y }] = [activeFit.value!, activeSeries.value!];
  return download(`${name}-residuals.csv`, async (abort) => {
    const results = await ask(liveJob(name)!, "rows", undefined, abort);
    const inputs = [x, y].map((column) => ({ ...column, name: columnLabel(column), missing: 0 }));
    return call("files", "csv", [...inputs, ...results], abort);
  });
}

/** The scene of the plot, once all of it is worked out. */
function completeScene(abort: AbortSignal): Promise<Scene> {
  return new Promise((resolve, reject) => {
    abort.addEventListener("abort", () => reject(abort.reason));
    effect(function () {
      if (!isComplete.value) return;
      resolve(scene.value);
      this.dispose();
    });
  });
}

async function rasterised(svg: string): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = new OffscreenCanvas(3 * image.width, 3 * image.height);
  canvas.getContext("2d")!.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

/** Saves the figure that the plot shows, laid out for print. */
export function saveFigure(format: "svg" | "png"): Promise<void> {
  return download(`${activeSet.value!.name}.${format}`, async (abort) => {
    const svg = paintSvg(layOutScene(await completeScene(abort)));
    return format === "svg" ? svg : rasterised(svg);
  });
}
