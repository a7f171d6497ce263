import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import open from "open";

function removeAtExit(folder: string): void {
  const remove = () => rmSync(folder, { recursive: true, force: true });
  process.once("exit", remove);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.once(signal, () => {
      remove();
      process.kill(process.pid, signal);
    });
  }
}

/**
 * Opens an address in the user's browser. Other accounts can read a command line, so the browser is given a private file
 * that redirects to the address, and never the address with its token.
 */
export async function openBrowser(address: string): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "curvesmith-"));
  removeAtExit(folder);
  const file = join(folder, "workbench.html");
  const page = `<!doctype html>
<meta http-equiv="refresh" content="0; url=${address}">
<title>Curvesmith</title>
<a href="${address}">Open the workbench</a>
`;
  writeFileSync(file, page, { mode: 0o600 });
  await open(pathToFileURL(file).href);
}
