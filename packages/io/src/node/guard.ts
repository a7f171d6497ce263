// What an output may replace, and who may read it. No path is normalised as text here: after a link to a folder, ".."
// leads to the parent of the link's target, which only the system can tell.
import * as fs from "node:fs";
import { basename, dirname, isAbsolute, join, resolve, sep } from "node:path";
import { badOption, mention, phrase } from "@curvesmith/core";
import { badFile } from "../problems.js";
import { checkExtension, mismatchOf, type OutputFormat, type TableNames } from "./formats.js";
import { explained } from "./system-error.js";
import { statOf } from "./stat.js";

/** What `writeFileAtomic` takes. */
export interface WriteOptions {
  /**
   * Files that must not be overwritten, under any name or link, and whose permissions the output does not exceed. `"-"`
   * is whatever standard input is redirected from.
   */
  readonly inputs?: readonly string[];
}

/** What `writeOutput` takes. */
export interface OutputOptions extends WriteOptions, TableNames {
  /** The extension must suit it, and only an earlier output of this format is replaced. */
  readonly format: OutputFormat;
  /** Replace a file of another kind too, though never an input or a part of a plugin. Default: `false`. */
  readonly force?: boolean;
  /** The files and folders of the plugins in use, as `pluginPaths` gives them. */
  readonly plugins?: readonly string[];
}

const statOfInput = (input: string) => statOf(input === "-" ? 0 : input);
const isSame = (one: fs.BigIntStats | undefined, other: fs.BigIntStats | undefined) =>
  one !== undefined && one.ino === other?.ino && one.dev === other.dev;

/** The descriptor that a name such as `/dev/stdout` or `/dev/fd/3` stands for, or `NaN`. */
export function descriptorNamed(path: string): number {
  return (
    { "/dev/stdout": 1, "/dev/stderr": 2 }[resolve(path)] ?? Number(/^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1])
  );
}

/** Where a file that is written to this path ends up, after every link, even one that leads to nothing yet. */
export function destinationOf(path: string): string {
  if (descriptorNamed(path) >= 0) return `/dev/fd/${descriptorNamed(path)}`;
  try {
    if (fs.statSync(path, { throwIfNoEntry: false })) return fs.realpathSync.native(path);
    const folder = fs.realpathSync.native(dirname(path));
    if (!fs.lstatSync(path, { throwIfNoEntry: false })) return join(folder, basename(path));
    const link = fs.readlinkSync(path);
    return destinationOf(isAbsolute(link) ? link : folder + sep + link);
  } catch (error) {
    throw explained(error, "write", path);
  }
}

function isInside(path: string, folder: string): boolean {
  const parent = dirname(path);
  return parent !== path && (isSame(statOf(parent), statOf(folder)) || isInside(parent, folder));
}

function checkKind(path: string, options: OutputOptions): void {
  const { format, force, plugins = [] } = options;
  const plugin = plugins.find((folder) => isInside(destinationOf(path), folder) || isInside(resolve(path), folder));
  if (force && !plugin) return;
  const mismatch = mismatchOf(path, format, options);
  if (!mismatch) return;
  throw badOption(
    plugin
      ? `"${path}" is part of the plugin "${plugin}", and would be overwritten. Choose another name.`
      : phrase`"${path}" exists, and ${mismatch}. Choose another name, or replace it with ${mention.option("force", true)}.`,
  );
}

/**
 * Throws if `path` is one of the inputs, is a folder, or has no folder to go in, and with a `format`, if `writeOutput`
 * would refuse it. Call it before long work.
 */
export function checkOutputPath(path: string, options: WriteOptions | OutputOptions = {}): void {
  const { inputs = [], plugins = [], format } = options as Partial<OutputOptions>;
  const target = statOf(path);
  if (target?.isDirectory() || /(?:^|\/)$/.test(path))
    throw badFile(`Cannot write "${path}": it is a folder. Name a file.`);
  if (!statOf(dirname(path))?.isDirectory()) {
    throw badFile(`Cannot write "${path}": there is no folder "${dirname(path)}". Create it first.`);
  }
  const input = target?.isFile() && [...inputs, ...plugins].find((other) => isSame(target, statOfInput(other)));
  if (input) {
    const which = input === "-" ? "standard input" : input === path ? "an input" : `the input "${input}"`;
    throw badOption(`"${path}" is ${which}, and would be overwritten. Choose another name.`);
  }
  if (!format) return;
  checkExtension(path, format);
  // An empty file, as mktemp makes, has nothing to lose, and one that the shell opened is not replaced.
  if (!target?.isFile() || !target.size || descriptorNamed(path) >= 0) return;
  try {
    checkKind(path, options as OutputOptions);
  } catch (error) {
    throw explained(error, "write", path);
  }
}

const setGroupId = 0o2000n;

/** The permission bits that a new file in this folder may have, so that it is open to nobody whom an input shuts out. */
export function permittedMode(folder: string, inputs: readonly string[]): number {
  const { mode: folderMode, gid: folderGroup } = statOf(folder)!;
  const group = folderMode & setGroupId || process.platform === "darwin" ? folderGroup : process.getegid?.();
  let permitted = 0o777;
  for (const input of inputs.map(statOfInput)) {
    if (!input?.isFile()) continue;
    const mode = Number(input.mode);
    // Under another group, anybody may be in either class, so both get what both had.
    const common = mode & (mode >> 3) & 0o7;
    permitted &= 0o700 | (Number(input.gid) === Number(group) ? mode : (common << 3) | common);
  }
  return permitted;
}
