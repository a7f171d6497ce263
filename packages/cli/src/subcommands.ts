// Each subcommand's line of help, flags and action. Only that of `fit` is loaded before it is called.
import { type Command, Option } from "commander";
import { fit } from "./commands/fit.js";
import { addFigureFlags } from "./flags/figure.js";
import { addFitFlags, addQuestionFlags, workersFlag } from "./flags/fit.js";
import { addPeaksFlags } from "./flags/peaks.js";
import { addExamples, addPluginFlag, addReadFlags, choice, forceFlag } from "./flags/shared.js";
import * as read from "./flags/values.js";
import type { Terminal } from "./output/terminal.js";

/** What a subcommand does with its one argument and its flags. It returns the exit status. */
type Action = (argument: never, flags: never, terminal: Terminal, program: Command) => Promise<number>;

interface Subcommand {
  readonly summary: string;
  load(): Promise<Action>;
  addFlags(command: Command): void;
}

const dataFile = "CSV, TSV, text, JSON, xlsx or MAT; - is standard input";
const outputFlag = ["-o, --output <file>", "write to this file in place of standard output"] as const;

/** By name, in the order of the help. */
export const subcommands: Readonly<Record<string, Subcommand>> = {
  fit: {
    summary: "fit a model to a file; with no --model, rank them all",
    load: async () => fit,
    addFlags(command) {
      addFitFlags(command.argument("<files...>", `${dataFile}; several, or a folder, give a row for each`));
    },
  },
  peaks: {
    summary: "find and fit the peaks of a spectrum, with its baseline",
    load: async () => (await import("./commands/peaks.js")).peaks,
    addFlags(command) {
      addPeaksFlags(
        command.argument("<files...>", `${dataFile}; several, or a folder, give a row for each file and peak`),
      );
    },
  },
  smooth: {
    summary: "smooth a column, and print x, y and the smoothed y",
    load: async () => (await import("./commands/smooth.js")).smooth,
    addFlags(command) {
      command
        .argument("<file>", dataFile)
        .option(
          "--method <method>",
          "moving, lowess, loess, rlowess, rloess or sgolay; default: moving, or lowess for uneven x",
        )
        .option("--derivative <order>", "for sgolay, give this derivative in x", read.number)
        .option("--time-unit <unit>", "what a derivative is per, when x holds dates; default: days")
        .option("-x, --x <column>", "by header, or by number from 1; default: the first numeric column")
        .option("-y, --y <column>", "default: the next numeric column")
        .option("--weights <column>", "relative weights, 1/variance, for a method that takes them")
        .option(...outputFlag)
        .option(...forceFlag);
      addExamples(
        addReadFlags(addFigureFlags(addPluginFlag(command), false)),
        "smooth outliers.csv --method rloess --span 0.3",
        "smooth peaks.csv --method sgolay --span auto --plot smooth.svg -o smooth.csv",
      );
    },
  },
  stats: {
    summary: "show what is read from a file",
    load: async () => (await import("./commands/stats.js")).stats,
    addFlags(command) {
      command.argument("<file>", dataFile).option("--json", "print JSON in place of the report");
      addExamples(addReadFlags(command), "stats census.csv", "stats results.xlsx --sheet 2");
    },
  },
  models: {
    summary: "list the models, or the formulas of one family",
    load: async () => (await import("./commands/models.js")).models,
    addFlags(command) {
      command
        .argument("[family]", "a family, such as gauss, or a model, such as rat21")
        .option("--json", "print JSON in place of the list");
      addExamples(addPluginFlag(command), "models", "models gauss");
    },
  },
  eval: {
    summary: "print a table of a saved fit's values",
    load: async () => (await import("./commands/eval.js")).evaluate,
    addFlags(command) {
      command
        .argument("<fit>", "a file from fit --save; - is standard input")
        .option("--response <name>", "which of several responses")
        .option(
          "--at <x>",
          "FROM:STEP:TO, or a list of numbers or dates; NAME=... for each of several predictors",
          read.repeated,
        )
        .addOption(new Option("--data <file>", "take x from the columns of this file").conflicts("at"))
        .option("--grid", "for two predictors: every pair of their values, with the first along the top")
        .option("-x, --x <column>", "with --data; default: the columns that were fitted", read.repeated)
        .addOption(
          choice("--bounds [kind]", "add prediction bounds", ["observation", "functional"]).preset("observation"),
        )
        .option("--simultaneous", "bounds that hold for all x at once")
        .addOption(
          new Option("--sigma <value>", "of a new observation: a number, or a column of --data").conflicts("weight"),
        )
        .option("--weight <value>", "the same, for a fit with weights; default: as the rows beside it")
        .option("--derivative", "add the first derivative")
        .option("--second-derivative", "add the first and second derivatives")
        .option("--integral [from]", "add the integral from this x; default: from the first")
        .option("--json", "print JSON in place of the table or the answers");
      addExamples(
        addReadFlags(
          addPluginFlag(
            addQuestionFlags(command)
              .option(...outputFlag)
              .option(...forceFlag),
          ),
        ),
        "eval census.json --at 2000:10:2050 --bounds",
        "eval census.json --at 1850,1900,1950 --derivative --integral 1790",
        "eval census.json --solve 100",
      );
    },
  },
  export: {
    summary: "write a saved fit as code or a formula",
    load: async () => (await import("./commands/export.js")).exportCode,
    addFlags(command) {
      command
        .argument("<file>", "a saved fit or a project; - is standard input")
        .requiredOption(
          "--to <language>",
          "js, python, matlab, c, excel, latex, or script to repeat the work on new data",
        )
        .option("--name <name>", "of the function; default: curve")
        .option("--digits <count>", "for latex, the fewest to show; default: as in the report", read.wholeNumber(4, 17))
        .option("--fit <name>", "which of a project's fits")
        .option("--response <name>", "which of several responses")
        .option(...outputFlag)
        .option(...forceFlag);
      addExamples(
        addPluginFlag(command),
        "export census.json --to python",
        "export project.json --to script -o project.mts",
      );
    },
  },
  run: {
    summary: "repeat a project, from the workbench, --save-project or --report",
    load: async () => (await import("./commands/run.js")).runProject,
    addFlags(command) {
      command
        .argument("<project>", "a project file or a report; - is standard input")
        .option("--data <file>", "use these data in place of the project's own")
        .option("--into <set>", "the data set that --data replaces, where its columns do not tell")
        .option("--level <level>", "of every interval; default: 0.95", read.level)
        .addOption(workersFlag())
        .option("--json", "print JSON in place of the reports")
        .option(...forceFlag);
      addExamples(
        addReadFlags(addFigureFlags(addPluginFlag(command), true)),
        "run project.json --data june.csv --plot june.svg",
      );
    },
  },
  app: {
    summary: "open the workbench in a browser",
    load: async () => (await import("./commands/app.js")).app,
    addFlags(command) {
      command
        .argument("[file]", "data or a project to open")
        .option("--port <port>", "default: 4620, or any free one if that is taken", read.wholeNumber(0, 65_535))
        .option("--no-open", "only print the address");
      addExamples(addPluginFlag(command), "app", "app census.csv --port 8080 --no-open", "app --plugin ./my-models.js");
    },
  },
};
