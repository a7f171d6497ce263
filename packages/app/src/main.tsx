import { render } from "preact";
import { App } from "./app.js";
import { listenForShortcuts } from "./shortcuts.js";
import { keepWork } from "./state/persistence.js";
import { openServedFile } from "./state/served.js";

await keepWork();
render(<App />, document.getElementById("app")!);
listenForShortcuts();
await openServedFile();
