// Fills in dist/node/worker-text.js, with which fitMany starts its threads in a bundled program.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { licences } from "../../scripts/licences.mjs";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const built = await build({
  entryPoints: [here("src/node/curvesmith-worker.ts")],
  bundle: true,
  minify: true,
  format: "cjs",
  platform: "node",
  target: "node20",
  conditions: ["@curvesmith/source"],
  write: false,
  metafile: true,
  logLevel: "warning",
});
const text = JSON.stringify(built.outputFiles[0].text);
writeFileSync(
  here("dist/node/worker-text.js"),
  `/*\n${licences(Object.keys(built.metafile.inputs))}*/\nexport const workerText = ${text};\n`,
);
