import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { CurvesmithError } from "@curvesmith/core";
import type { Terminal } from "../output/terminal.js";

/** When any package's sources last changed. */
function lastChange(packages: string): number {
  const folders = readdirSync(packages).map((name) => join(packages, name, "src"));
  const files = folders
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => join(folder, file)));
  return files.reduce((latest, file) => Math.max(latest, statSync(file).mtimeMs), 0);
}

function build(folder: string, terminal: Terminal): void {
  terminal.note("Building the workbench...");
  const { status, stderr, error } = spawnSync("npx --no vite build", { cwd: folder, shell: true, encoding: "utf8" });
  if (status !== 0)
    throw new CurvesmithError("failed", `The workbench could not be built.\n${error?.message ?? stderr}`);
}

/** The folder of the built page. In a checkout it is built when it is missing or older than the sources. */
export function findPage(terminal: Terminal): string {
  // The root package has no @curvesmith/app to resolve, and carries the page beside the command.
  const carried = fileURLToPath(new URL("../workbench", import.meta.url));
  if (existsSync(carried)) return carried;

  const page = join(
    dirname(createRequire(import.meta.url).resolve("@curvesmith/app/package.json")),
    "dist",
    "index.html",
  );
  const app = dirname(dirname(page));
  const built = statSync(page, { throwIfNoEntry: false });
  const isCheckout = existsSync(join(app, "vite.config.ts"));
  if (isCheckout && (!built || built.mtimeMs < lastChange(dirname(app)))) build(app, terminal);
  if (existsSync(page)) return dirname(page);
  throw new CurvesmithError(
    "failed",
    `The workbench's files are missing from ${dirname(page)}. Install Curvesmith again.`,
  );
}
