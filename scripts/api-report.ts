// Writes a report of each entry point's interface to api/, with API Extractor. With --check it fails if a report would
// change, so that no change to the public interface passes unseen. Run it after a build.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { CompilerState, Extractor, ExtractorConfig, ExtractorLogLevel } from "@microsoft/api-extractor";
import { entriesOf, packages, root } from "./workspace.js";

// The other subpaths each hold one plugin, which the package's index exports too.
const entries = packages.flatMap((item) =>
  entriesOf(item)
    .filter(({ built }) => basename(built) === "index.js")
    .map(({ specifier, built }) => ({
      name: specifier.split("/").slice(1).join("-"),
      folder: item.folder,
      types: join(item.folder, built.replace(/\.js$/, ".d.ts")),
    })),
);

const configs = entries.map(({ name, folder, types }) =>
  ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(folder, "package.json"),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: types,
      compiler: { overrideTsconfig: { compilerOptions: { module: "nodenext", types: [], skipLibCheck: true } } },
      newlineKind: "lf",
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: join(root, "api"),
        reportTempFolder: join(root, "build/api"),
        includeForgottenExports: true,
      },
      messages: {
        extractorMessageReporting: { default: { logLevel: ExtractorLogLevel.None } },
        tsdocMessageReporting: { default: { logLevel: ExtractorLogLevel.None } },
      },
    },
  }),
);

const compilerState = CompilerState.create(configs[0], { additionalEntryPoints: entries.map(({ types }) => types) });
const localBuild = !process.argv.includes("--check");
const faults = entries.flatMap(({ name }, i) => {
  const report = `api/${name}.api.md`;
  const messageCallback = (message: { handled: boolean }) => void (message.handled = true);
  if (!Extractor.invoke(configs[i], { compilerState, localBuild, messageCallback }).succeeded)
    return `${report} is out of date. If that is meant, run "npm run api" and commit.`;
  const bare = readFileSync(join(root, report), "utf8").matchAll(/^\/\/ @public \(undocumented\)\n(export .*)/gm);
  return Array.from(bare, ([, declaration]) => `${report}: "${declaration}" has no doc comment.`);
});
console.log(faults.join("\n") || `The ${entries.length} reports are current.`);
process.exitCode = faults.length ? 1 : 0;
