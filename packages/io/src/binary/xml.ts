// oxlint-disable-next-line typescript/triple-slash-reference -- An ambient module cannot be imported.
/// <reference path="./saxen.d.ts" />
import { decode, Parser } from "saxen";
import { tooLarge } from "../problems.js";
import { damaged } from "./inflate.js";

/** An element and all that is in it. Its name has no namespace prefix, and its attributes are not yet decoded. */
export interface XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: XmlElement[];
  text: string;
}

/** In characters. */
const longestElement = 1 << 24;

/** The elements of these names, from a document in pieces. Entities that a file declares are never expanded. */
export function* elements(pieces: Iterable<string>, ...names: string[]): Generator<XmlElement, void, undefined> {
  const open: XmlElement[] = [];
  const complete: XmlElement[] = [];
  let pending = 0;
  const addText = (text: string) => open.length && (open[open.length - 1].text += text);
  const parser = new Parser()
    .on("openTag", (qualified, attributes) => {
      const name = qualified.slice(qualified.indexOf(":") + 1);
      if (!open.length && !names.includes(name)) return;
      const element = { name, attributes: attributes(), children: [], text: "" };
      open.at(-1)?.children.push(element);
      open.push(element);
    })
    .on("closeTag", () => {
      const element = open.pop();
      if (open.length) return;
      pending = 0;
      if (element) complete.push(element);
    })
    .on("text", (text) => addText(decode(text)))
    .on("cdata", addText)
    .on("error", () => {
      throw damaged("workbook", "its XML is not well formed");
    });
  for (const piece of pieces) {
    pending += piece.length;
    if (pending > longestElement) throw tooLarge("A row of the workbook is larger than 16 MiB, which is the limit.");
    parser.write(piece);
    yield* complete.splice(0);
  }
  parser.end();
}

/** The first child of that name. */
export function child({ children }: XmlElement, name: string): XmlElement | undefined {
  return children.find((element) => element.name === name);
}

/** The decoded value of an attribute, under any namespace prefix, or "". */
export function attribute({ attributes }: XmlElement, name: string): string {
  const key = Object.keys(attributes).find((each) => each === name || each.endsWith(`:${name}`));
  return decode(attributes[key ?? name] ?? "");
}
