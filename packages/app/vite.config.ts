import { fileURLToPath } from "node:url";
import subsetFont from "subset-font";
import { build, defaultClientConditions, defineConfig, type Plugin, type Rolldown } from "vite";

const resolve = { conditions: ["@curvesmith/source", ...defaultClientConditions] };
const workerEntry = fileURLToPath(new URL("src/worker/worker.ts", import.meta.url));

/**
 * Gives the worker's address as a module. Vite would build the worker apart, with its own copy of all that the page
 * imports too. As an entry of the same build, it shares those chunks, and a browser fetches them once.
 */
function workerInSameBuild(): Plugin {
  const name = "virtual:worker-address";
  return {
    name,
    resolveId: (id) => (id === name ? `\0${name}` : undefined),
    load(id) {
      if (id !== `\0${name}`) return undefined;
      if (this.environment.mode !== "build") return 'export default "/src/worker/worker.ts";';
      // No chunk may import from the entry: WebKit would run it a second time, with a second copy of its state.
      const entry = this.emitFile({ type: "chunk", id: workerEntry, preserveSignature: "strict" });
      return `export default import.meta.ROLLUP_FILE_URL_${entry};`;
    },
  };
}

/** Gives the list of the built-in models as data, so that the page can offer them without loading their code. */
function builtInCatalogue(): Plugin {
  const name = "virtual:catalogue";
  const entry = fileURLToPath(new URL("src/built-in-catalogue.ts", import.meta.url));
  return {
    name,
    resolveId: (id) => (id === name ? `\0${name}` : undefined),
    async load(id) {
      if (id !== `\0${name}`) return undefined;
      const [{ output }] = (await build({
        configFile: false,
        logLevel: "warn",
        resolve,
        build: { write: false, lib: { entry, formats: ["es"] }, rolldownOptions: { output: { codeSplitting: false } } },
      })) as Rolldown.RolldownOutput[];
      const { default: catalogue } = await import(`data:text/javascript,${encodeURIComponent(output[0].code)}`);
      return `export default ${JSON.stringify(catalogue)};`;
    },
  };
}

/** Keeps only the weights and the features of the font that the style sheets use, which halves it. */
function trimmedFont(): Plugin {
  const everyCharacter = Array.from({ length: 0x2300 }, (_, code) => String.fromCharCode(code)).join("");
  return {
    name: "trimmed-font",
    async generateBundle(_, bundle) {
      for (const file of Object.values(bundle)) {
        if (file.type !== "asset" || !file.fileName.endsWith(".woff2")) continue;
        file.source = await subsetFont(Buffer.from(file.source), everyCharacter, {
          targetFormat: "woff2",
          variationAxes: { wght: { min: 400, max: 650 } },
          keepFeatures: ["kern", "tnum"],
        });
      }
    },
  };
}

export default defineConfig({
  // Relative paths, so that one build works from any folder of any host.
  base: "./",
  resolve,
  plugins: [workerInSameBuild(), builtInCatalogue(), trimmedFont()],
  // Nothing is inlined, since a strict Content-Security-Policy refuses data: addresses.
  build: { target: "es2023", modulePreload: false, assetsInlineLimit: 0, license: { fileName: "licenses.txt" } },
});
