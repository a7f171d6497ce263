import { deflateSync } from "node:zlib";
import { zipSync } from "fflate";
import { bytesOf } from "./helpers.js";

/** An xlsx workbook from the XML of each sheet's rows. Style 1 is a date, 2 a time, 3 a number with a unit, and 4 has `format`. */
export function workbook(
  sheets: Record<string, string>,
  properties = "",
  format = "General",
  main = "workbook.xml",
): Uint8Array {
  const names = Object.keys(sheets);
  const link = (id: string, type: string, target: string) =>
    `<Relationship Id="${id}" Type="x/${type}" Target="${target}"/>`;
  const parts = {
    "_rels/.rels": link("w", "officeDocument", `/xl/${main}`),
    [`xl/${main}`]: `<workbook>${properties}<sheets>${names.map((name, k) => `<sheet name="${name}" r:id="s${k}"/>`).join("")}</sheets></workbook>`,
    [`xl/_rels/${main}.rels`]:
      link("a", "styles", "../xl/styles.xml") +
      link("b", "sharedStrings", "/xl/strings.xml") +
      names.map((_, k) => link(`s${k}`, "worksheet", `s${k}.xml`)).join(""),
    "xl/styles.xml": `<numFmts><numFmt numFmtId="164" formatCode="0.0 &quot;days&quot;;[Red]0"/><numFmt numFmtId="165" formatCode="${format.replaceAll('"', "&quot;")}"/></numFmts><cellXfs>${[0, 14, 21, 164, 165].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs>`,
    "xl/strings.xml": "<sst><si><r><t>a &lt;</t></r><r><t> b</t></r></si></sst>",
    ...Object.fromEntries(
      names.map((name, k) => [`xl/s${k}.xml`, `<worksheet><sheetData>${sheets[name]}</sheetData></worksheet>`]),
    ),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, bytesOf(xml)])), {
    level: 1,
    mtime: new Date(2020, 0),
  });
}

/** Rows of a sheet. Text that starts with `<` is a cell's own XML. */
export function sheetRows(rows: (string | number)[][]): string {
  const cell = (value: string | number) =>
    typeof value === "number"
      ? `<c><v>${value}</v></c>`
      : value[0] === "<"
        ? value
        : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  return rows.map((cells) => `<row>${cells.map(cell).join("")}</row>`).join("");
}

const storage = {
  Int8: [1, 1, 8],
  Uint8: [2, 1, 9],
  Int16: [3, 2, 10],
  Uint16: [4, 2, 11],
  Int32: [5, 4, 12],
  Uint32: [6, 4, 13],
  Float32: [7, 4, 7],
  Float64: [9, 8, 6],
  BigInt64: [12, 8, 14],
  BigUint64: [13, 8, 15],
} as const;

export const matTypes = Object.keys(storage) as (keyof typeof storage)[];

/** A version 4 MAT-file of row vectors. */
export function matVersion4(
  littleEndian: boolean,
  vectors: Record<string, number[]>,
  type: "Float64" | "Int16" = "Float64",
): Buffer {
  const { packed } = matWriter(littleEndian);
  const code = (littleEndian ? 0 : 1000) + (type === "Int16" ? 30 : 0);
  return Buffer.concat(
    Object.entries(vectors).flatMap(([name, values]) => [
      packed("Int32", [code, 1, values.length, 0, name.length + 1]),
      bytesOf(`${name}\0`),
      packed(type, values),
    ]),
  );
}

/** Writes the parts of a level 5 MAT-file in one byte order. */
export function matWriter(littleEndian: boolean) {
  function packed(type: keyof typeof storage, values: number[]): Buffer {
    const size = storage[type][1];
    const view = new DataView(new ArrayBuffer(values.length * size));
    values.forEach((value, i) =>
      view[`set${type}`](i * size, (type.startsWith("Big") ? BigInt(value) : value) as never, littleEndian),
    );
    return Buffer.from(view.buffer);
  }
  function element(type: number, data: Uint8Array): Buffer {
    const small = data.length > 0 && data.length <= 4;
    const bytes = Buffer.concat([packed("Uint32", small ? [data.length * 65_536 + type] : [type, data.length]), data]);
    return type === 15 ? bytes : Buffer.concat([bytes], Math.ceil(bytes.length / 8) * 8);
  }
  const numbers = (type: keyof typeof storage, values: number[]) => element(storage[type][0], packed(type, values));
  const array = (name: string, flags: number, shape: number[], parts: Buffer[]) =>
    element(
      14,
      Buffer.concat([numbers("Uint32", [flags, 0]), numbers("Int32", shape), element(1, bytesOf(name)), ...parts]),
    );
  return {
    packed,
    numbers,
    array,
    vector: (name: string, values: number[], type: keyof typeof storage = "Float64") =>
      array(name, storage[type][2], [1, values.length], [numbers(type, values)]),
    struct: (name: string, fields: Record<string, Buffer>) =>
      array(
        name,
        2,
        [1, 1],
        [
          numbers("Int32", [8]),
          element(
            1,
            bytesOf(
              Object.keys(fields)
                .map((field) => field.padEnd(8, "\0"))
                .join(""),
            ),
          ),
          ...Object.values(fields),
        ],
      ),
    compressed: (variable: Buffer) => element(15, deflateSync(variable)),
    file: (...variables: Buffer[]) =>
      Buffer.concat([bytesOf("MATLAB 5.0 MAT-file".padEnd(124)), packed("Uint16", [0x100, 0x4d49]), ...variables]),
  };
}
