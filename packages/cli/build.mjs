// Builds the command into dist/bin, or into the folder given. A small fit takes far less time than Node needs to find,
// link and compile a few hundred modules, so they become one script.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const outdir = resolve(process.argv[2] ?? here("dist/bin"));

const common = {
  bundle: true,
  minify: true,
  platform: "node",
  target: "node20",
  conditions: ["@curvesmith/source"],
  metafile: true,
  logLevel: "warning",
};
const bundle = (entry, name, options) =>
  build({ ...common, entryPoints: [here(entry)], outfile: join(outdir, name), ...options });

/** What a plain fit never runs, as scripts of their own, since Node parses the whole of a script that it loads. */
const apart = {
  "@curvesmith/plot": ["../plot/src/index.ts", "plot.cjs"],
  "./commands/app.js": ["src/commands/app.ts", "app.cjs"],
  "./documents.js": ["src/output/documents.ts", "documents.cjs"],
};
const loadedApart = {
  name: "loaded-apart",
  setup({ onResolve }) {
    onResolve({ filter: /plot$|(app|documents)\.js$/ }, ({ path, kind }) =>
      kind === "dynamic-import" && path in apart ? { path: `./${apart[path][1]}`, external: true } : undefined,
    );
  },
};

// Commander loads child_process, and with it the network's modules, for a kind of subcommand that is not used here.
const childProcessOnDemand = {
  name: "child-process-on-demand",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      /[\\/]commander[\\/]/.test(importer) ? { path, namespace: "on-demand" } : undefined,
    );
    onLoad({ filter: /./, namespace: "on-demand" }, () => ({
      contents: 'exports.spawn = (...args) => require("child_process").spawn(...args);',
    }));
  },
};

/** The licence of each library that went into these bundles. */
function licences(builds) {
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  return [...folders].map((folder) => {
    const { name, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    const text = file ? readFileSync(join(folder, file), "utf8") : `${license} licence, ${author?.name ?? author}\n`;
    return `${name}\n\n${text}`;
  });
}

const script = {
  format: "cjs",
  external: ["@resvg/resvg-js", "tinypool"],
  define: { "import.meta.url": "moduleUrl" },
  banner: { js: 'const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
  plugins: [loadedApart, childProcessOnDemand],
};

rmSync(outdir, { recursive: true, force: true });
const builds = await Promise.all([
  bundle("src/launcher.ts", "main.cjs", { format: "cjs", minify: false, bundle: false }),
  bundle("src/process.ts", "command.cjs", script),
  ...Object.values(apart).map(([entry, name]) => bundle(entry, name, script)),
  // The toolbox looks for worker.js beside the code that starts it.
  bundle("../toolbox/src/node/worker.ts", "worker.js", { format: "esm" }),
]);
writeFileSync(join(outdir, "licenses.txt"), licences(builds).join("\n\n"));
