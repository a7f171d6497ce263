// Tables for a document that somebody is writing: in GitHub's Markdown, or in LaTeX.
import { checkValue, rule } from "@curvesmith/core";
import type { ResultTable } from "@curvesmith/jobs";
import { greekName } from "../names.js";
import { symbolBox } from "../formulas/typeset.js";
import { byUncertainty, captionOf, filledColumns, type ShownColumn, shownColumns } from "./cells.js";

/** What a table can be written in. */
export type MarkupLanguage = "markdown" | "latex";

interface Language {
  /** The first line of a file, by which it is known when it is to be replaced. */
  readonly banner: string;
  text(text: string): string;
  number(text: string): string;
  row(cells: readonly string[]): string;
  frame(
    caption: string,
    header: string,
    columns: readonly ShownColumn[],
    rowCount: number,
  ): [start: string, end: string];
}

const rowsInPart = 8192;
/** The rows that fit the page of LaTeX's article class. A `tabular` cannot be broken. */
const mostRowsOnPage = 40;

const markdown: Language = {
  banner: "<!-- Tables by Curvesmith -->",
  // The last two would make links of plain addresses.
  text: (text) => text.replace(/[\\`*_[\]<>|&~$!#@]|:(?=\/\/)|(?<=www)\./g, "\\$&"),
  number: (text) => markdown.text(text),
  row: (cells) => `| ${cells.join(" | ")} |\n`,
  frame: (caption, header, columns) => [
    `**${caption}**\n\n${header}${markdown.row(columns.map(({ isNumeric }) => (isNumeric ? "--:" : ":--")))}`,
    "",
  ],
};

/** What has a meaning in LaTeX, or another glyph in its default font. A bracket after `\\` would be read as a length. */
const latexSigns: Readonly<Record<string, string>> = {
  ...Object.fromEntries(Array.from("#$%&_{}", (sign) => [sign, `\\${sign}`])),
  ...Object.fromEntries(Array.from("[*", (sign) => [sign, `{${sign}}`])),
  ...Object.fromEntries(Array.from("<>|", (sign) => [sign, `$${sign}$`])),
  "\\": "\\textbackslash{}",
  "^": "\\textasciicircum{}",
  "~": "\\textasciitilde{}",
  "∞": "$\\infty$",
  "−": "$-$",
};

const latex: Language = {
  banner: "% Tables by Curvesmith",
  text: (text) =>
    Array.from(
      text,
      (sign) => latexSigns[sign] ?? (/[α-ωΑ-Ω]/.test(sign) && greekName(sign) ? `$${symbolBox(sign, "").tex}$` : sign),
    ).join(""),
  number(text) {
    // A date, or a stray word.
    if (!/^\(?-?(?:[\d.]+(?:e[-+]\d+)?|Inf)(?:, .*\))?$/.test(text) || /[^\d\s(),.e+\-Inf]/.test(text))
      return latex.text(text);
    return `$${text.replace(/e([-+]\d+)/g, (_, power: string) => ` \\times 10^{${Number(power)}}`).replaceAll("Inf", "\\infty")}$`;
  },
  row: (cells) => `  ${cells.join(" & ")} \\\\\n`,
  frame(caption, header, columns, rowCount) {
    const align = columns.map(({ isNumeric }) => (isNumeric ? "r" : "l")).join("");
    const head = `  \\hline\n${header}  \\hline\n`;
    return rowCount > mostRowsOnPage
      ? [
          `\\begin{longtable}{${align}}\n  \\caption{${caption}} \\\\\n${head}  \\endhead\n`,
          "  \\hline\n\\end{longtable}\n",
        ]
      : [
          `\\begin{table}[htbp]\n  \\centering\n  \\caption{${caption}}\n  \\begin{tabular}{${align}}\n${head}`,
          "  \\hline\n  \\end{tabular}\n\\end{table}\n",
        ];
  },
};

function* pieces(table: ResultTable, language: Language): Generator<string, void, undefined> {
  const { rowCount } = table;
  const partAt = (start: number) => shownColumns(table, byUncertainty, start, start + rowsInPart);
  const first = rowCount > 0 && rowCount <= rowsInPart ? filledColumns(partAt(0)) : partAt(0);
  const header = language.row(first.map(({ heading }) => language.text(heading)));
  const [opening, closing] = language.frame(language.text(captionOf(table, first)), header, first, rowCount);
  yield opening;
  for (let start = 0; start < rowCount; start += rowsInPart) {
    const columns = start ? partAt(start) : first;
    const cell = ({ cells, isNumeric }: ShownColumn, row: number) =>
      cells[row]
        .filter(Boolean)
        .map((text) => (isNumeric ? language.number(text) : language.text(text)))
        .join(" ");
    yield (columns[0]?.cells ?? []).map((_, row) => language.row(columns.map((column) => cell(column, row)))).join("");
  }
  yield closing;
}

function languageOf(language: MarkupLanguage): Language {
  checkValue("language", language, rule.oneOf("markdown", "latex"));
  return { markdown, latex }[language];
}

/** A table under its caption, with each value rounded by its uncertainty. In LaTeX, over 40 rows need `longtable`. */
export function tableMarkup(table: ResultTable, language: MarkupLanguage): string {
  return [...pieces(table, languageOf(language))].join("");
}

/** The text of a file of such tables, in pieces. */
export function* tablesMarkup(
  tables: readonly ResultTable[],
  language: MarkupLanguage,
): Generator<string, void, undefined> {
  yield `${languageOf(language).banner}\n`;
  for (const table of tables) {
    yield "\n";
    yield* pieces(table, languageOf(language));
  }
}
