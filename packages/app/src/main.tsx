import { render } from "preact";
import { App } from "./app.js";
import { listenForShortcuts } from "./shortcuts.js";
import { keepLabelsApart } from "./state/labels.js";
import { keepWork } from "./state/persistence.js";
import { openServedFile } from "./state/served.js";

// A top-level await would stop the bundler from merging the chunks that are always loaded together.
void keepWork().then(() => {
  render(<App />, document.getElementById("app")!);
  listenForShortcuts();
  keepLabelsApart();
  return openServedFile();
});
