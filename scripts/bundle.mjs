// Makes dist/for-node/, which is what Node loads of the root package. It takes several times as long to find and link hundreds
// of modules as to fit a small data set, so here they are joined into a few. Bundlers, which ask for the export condition
// `module`, get the separate modules, from which they can drop more.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { transform } from "esbuild";
import { build } from "rolldown";
import { bundling, inOneChunk, licencesOf } from "./bundling.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
const dir = join(root, "dist/for-node");

/** Temml fills large tables as it loads, and only a report needs it. */
const temmlOnDemand = {
  name: "temml-on-demand",
  resolveId: (id, importer) =>
    id === "temml" && !importer.includes("temml") ? join(root, "scripts/temml-on-demand.mjs") : undefined,
};

/** Node prints the whole line of an error that nothing catches, and Rolldown's minifier writes a file as one line. */
const shortLines = {
  name: "short-lines",
  async generateBundle(_, chunks) {
    for (const chunk of Object.values(chunks))
      chunk.code = (await transform(chunk.code, { minifyWhitespace: true, lineLimit: 120 })).code;
  },
};

const bundle = (paths, codeSplitting) =>
  build({
    ...bundling,
    input: paths.map((path) => join(root, path)),
    plugins: [temmlOnDemand, shortLines],
    optimization: { pifeForModuleWrappers: false },
    // What a module declares keeps its name, for the sake of stack traces.
    output: { ...bundling.output, dir, codeSplitting, minify: { compress: true, mangle: { toplevel: false } } },
  });

const builds = await Promise.all([
  // Node's own modules take milliseconds to import, so what needs them stays out of the library.
  bundle(
    ["src/index.ts", "src/node.ts"],
    inOneChunk("library", (id) => !/[\\/]src[\\/]node\b|stubborn/.test(id)),
  ),
  // The toolbox looks for its worker beside the code that starts it.
  bundle(["packages/toolbox/src/node/curvesmith-worker.ts"], false),
]);
writeFileSync(join(dir, "licenses.txt"), licencesOf(builds));
