import { isBasicModel } from "@curvesmith/toolbox/basic";
import { Command, type Option } from "commander";
import { addDeclaredFlags } from "./flags/declared.js";
import { addExamples, refuseSlips } from "./flags/shared.js";
import { flagTerms } from "./flags/terms.js";
import { modelFile } from "./input/model-file.js";
import { openToolbox } from "./input/toolbox.js";
import type { Terminal } from "./output/terminal.js";
import { subcommands } from "./subcommands.js";
import { version } from "./version.js";

/** The command line, for arguments that start with `called`. `finish` is given the exit status of the subcommand that runs. */
export function createProgram(
  called: string,
  terminal: Terminal,
  show: (text: string) => void,
  finish: (status: number) => void,
): Command {
  const program = new Command("curvesmith")
    .description("Fits curves to measurements, with no start values, in any units, to full precision.")
    .version(version, "-V, --version", "print the version")
    .helpOption("-h, --help", "print this help")
    .helpCommand("help [command]", "print a command's flags, with examples")
    .exitOverride()
    .configureOutput({
      writeOut: show,
      writeErr: (text) => terminal.note(text.trimEnd()),
      outputError: (text, write) =>
        write(text.replace(/^error: (.)/, (_, first: string) => `Error (bad-option): ${first.toUpperCase()}`)),
    })
    .configureHelp({ optionDescription: describeOption });

  // A subcommand needs no flags but its own, except that `models` lists those of others.
  const needsAll = !Object.hasOwn(subcommands, called) || called === "models";
  for (const name of needsAll ? Object.keys(subcommands) : [called]) {
    const subcommand = subcommands[name];
    const command = program
      .command(name)
      .description(subcommand.summary)
      .showHelpAfterError(`Run "curvesmith ${name} --help" for its flags, with examples.`)
      .action(async (argument, flags, { options }: Command) => {
        terminal.terms = flagTerms(options.map((option) => option.attributeName()));
        // The workbench's server is meant to wait.
        if (name !== "app") await terminal.startClock();
        const action = await subcommand.load();
        finish(await action(argument as never, flags as never, terminal, program));
      });
    subcommand.addFlags(command);
    refuseSlips(command);
  }
  return addExamples(
    program,
    "fit census.csv",
    "fit census.csv --model poly2 --plot census.svg --save census.json",
    'fit decay.csv --model "a*exp(-x/tau) + c"',
    "eval census.json --at 2000:10:2050 --bounds",
    "smooth outliers.csv --method rloess --span 0.3",
    "app census.csv",
  );
}

/** The commands that take the options of plugins, and of which kinds. */
const declarers = { fit: ["interpolant", "smoother"], smooth: ["smoother"] } as const;

/** What these arguments give a flag of these names, before they are parsed. */
function valuesOf(args: readonly string[], ...names: string[]): string[] {
  return args.flatMap((arg, k) => {
    if (names.includes(arg)) return args.slice(k + 1, k + 2).filter((next) => !next.startsWith("--"));
    return arg.startsWith(`${names[0]}=`) ? arg.slice(names[0].length + 1) : [];
  });
}

/** Whether the arguments have only the command's own flags, and name only models that declare no options. */
function isPlainFit({ options }: Command, args: readonly string[]): boolean {
  const own = new Set(options.flatMap(({ long, short }) => [long, short]));
  const flags = args.filter((arg) => /^-[-a-z]/i.test(arg)).map((arg) => arg.split("=")[0]);
  return (
    args[0] === "fit" &&
    flags.every((flag) => own.has(flag) && flag !== "--plugin" && flag !== "--smooth") &&
    valuesOf(args, "--model", "-m").every((model) => isBasicModel(model) && !modelFile(model))
  );
}

/** Gives the command that these arguments call the flags of its plugins, with those that `--plugin` names. */
export async function addFlagsOfPlugins(program: Command, args: readonly string[]): Promise<void> {
  const name = args[0] === "help" ? args[1] : args[0];
  if (name !== "fit" && name !== "smooth") return;
  const command = program.commands.find((one) => one.name() === name)!;
  if (isPlainFit(command, args)) return;
  const { registry } = await openToolbox({ plugin: valuesOf(args, "--plugin") });
  addDeclaredFlags(command, registry, declarers[name]);
}

function describeOption({ description, argChoices }: Option): string {
  return argChoices ? `${description} (${argChoices.join(" | ")})` : description;
}
