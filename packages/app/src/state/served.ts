// The file that `curvesmith app FILE` serves.
import { busyWith } from "../work/tracked.js";
import { announce } from "./notices.js";
import { open, opening } from "./opening.js";
import { recent, reopenProject, startProject } from "./persistence.js";
import { project } from "./store.js";

const faults = new Map([
  [403, "This address is from another run of the command. Open the one that it printed last."],
  [410, "The command can no longer read its file."],
]);

/** The file, if the server has one. */
async function fetchFile(token: string, signal: AbortSignal): Promise<File | undefined> {
  const response = await fetch(`file?${new URLSearchParams({ token })}`, { signal });
  const [fault, name] = [faults.get(response.status), response.headers.get("Curvesmith-File")];
  if (fault) announce(fault, { error: true });
  return name === null ? undefined : new File([await response.blob()], decodeURIComponent(name));
}

async function digestOf(file: File): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", await file.arrayBuffer());
  return `${new Uint32Array(digest).join("-")} ${file.name}`;
}

/** Opens the file as a project of its own, or goes back to the work that began with the same name and content. */
async function take(file: File): Promise<void> {
  const source = await digestOf(file);
  const earlier = recent.value.find((entry) => entry.source === source);
  if (earlier) {
    await reopenProject(earlier.id);
    return announce(`This is your work on ${file.name}, as you left it.`);
  }
  startProject(undefined, { source });
  await open({ file, options: {}, source });
}

/** Opens the served file, if the address has a token. The token then leaves the address, so a reload stays where it is. */
export function openServedFile(): Promise<void> {
  return busyWith(async () => {
    const token = new URLSearchParams(location.search).get("token");
    if (token === null) return;
    const controller = new AbortController();
    opening.value = { name: "the file", cancel: () => controller.abort() };
    const file = await fetchFile(token, controller.signal).catch(() => {
      if (controller.signal.aborted) return;
      announce("The file could not be fetched. Is the command still running?", { error: true });
    });
    opening.value = undefined;
    if (!file) return;
    await take(file);
    if (project.value.data.length) history.replaceState(null, "", location.pathname);
  });
}
