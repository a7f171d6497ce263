// Builds the command into dist/bin, or into the folder given. Node parses the whole of a script that it loads, and takes
// long to find and link many. So one script has all that a plain fit needs, and each import() leads to another. They are
// CommonJS, since the loader of ES modules takes longer to start. Rolldown can split that format, and esbuild cannot.
import { rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";
import { bundling, inOneChunk, licencesOf } from "../../scripts/bundling.mjs";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const dir = resolve(process.argv[2] ?? here("dist/bin"));

/** Commander loads child_process for subcommands in other programs. There are none, and it takes Node several milliseconds. */
const withoutSpawning = {
  name: "without-spawning",
  resolveId: (id, importer) =>
    id === "node:child_process" && /[\\/]commander[\\/]/.test(importer) ? "\0nothing" : undefined,
  load: (id) => (id === "\0nothing" ? "module.exports = {};" : undefined),
};

const bundle = (input, output) =>
  build({
    ...bundling,
    input,
    external: ["@resvg/resvg-js", "esbuild", "./command.cjs"],
    plugins: [withoutSpawning],
    // The one other use of import.meta asks whether webpack made the bundle.
    checks: { emptyImportMeta: false },
    output: { ...bundling.output, dir, minify: true, ...output },
  });

const scripts = { format: "cjs", entryFileNames: "[name].cjs", chunkFileNames: "[name].cjs" };

rmSync(dir, { recursive: true, force: true });
const builds = await Promise.all([
  bundle({ main: here("src/launcher.ts") }, scripts),
  bundle({ command: here("src/process.ts") }, { ...scripts, codeSplitting: inOneChunk("plain-fit") }),
  // The toolbox looks for its worker beside the code that starts it.
  bundle(here("../toolbox/src/node/curvesmith-worker.ts"), { format: "esm", codeSplitting: false }),
]);
writeFileSync(join(dir, "licenses.txt"), licencesOf(builds));
