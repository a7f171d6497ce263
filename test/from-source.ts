import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";

const require = createRequire(import.meta.url);

/** Node's arguments that make it read the packages' TypeScript sources. */
export const withLoader = ["--import", pathToFileURL(require.resolve("tsx")).href, "--conditions=@curvesmith/source"];

/**
 * Node's arguments that run a program on the packages' sources. The loader takes seconds over their files, so the program
 * is bundled, unless it loads plugins or starts threads, which import files of their own.
 */
export function fromSource(program: string): string[] {
  if (/plugins:|loadPlugins|fitMany|runJob\b/.test(readFileSync(program, "utf8"))) return [...withLoader, program];
  const outfile = `${program}.bundle.mjs`;
  buildSync({
    entryPoints: [program],
    outfile,
    bundle: true,
    platform: "node",
    format: "esm",
    conditions: ["@curvesmith/source"],
    external: ["@resvg/resvg-js", "tinypool"],
    // A dependency in CommonJS requires Node's own modules.
    banner: { js: `const require = process.getBuiltinModule("module").createRequire(import.meta.url);` },
    logLevel: "error",
  });
  return [outfile];
}
