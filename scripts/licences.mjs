import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The licence of each library that has one of these files, as one text. */
export function licences(files) {
  const library = /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;
  const folders = new Set(files.flatMap((file) => library.exec(file)?.[0] ?? []));
  return [...folders]
    .map((folder) => {
      const { name, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
      const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
      const text = file ? readFileSync(join(folder, file), "utf8") : `${license} licence, ${author?.name ?? author}\n`;
      return `${name}\n\n${text}`;
    })
    .join("\n\n");
}
