import { printable } from "../text/plain.js";

/** Markup that is safe to write as it is. */
export interface Html {
  readonly markup: string;
}

/** What can stand in a page. Text is escaped, and `false` and `undefined` are nothing. */
export type Content = Html | string | false | undefined | readonly Content[];

/** Marks as safe what a painter or a typesetter has escaped already. */
export const trusted = (markup: string): Html => ({ markup });

function markupOf(content: Content): string {
  if (!content) return "";
  if (typeof content === "string") return printable(content).replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return "markup" in content ? content.markup : content.map(markupOf).join("");
}

/** An element. `tag` is its name with any classes, as in `td.number`, and is never a user's text. */
export function h(tag: string, ...content: readonly Content[]): Html {
  const [name, ...classes] = tag.split(".");
  const end = ["td", "th", "span", "title"].includes(name) ? "" : "\n";
  return trusted(
    `<${name}${classes.length ? ` class="${classes.join(" ")}"` : ""}>${markupOf(content)}</${name}>${end}`,
  );
}
