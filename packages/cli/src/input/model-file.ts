import { readTextFile } from "@curvesmith/io/node";

/** The path in `--model @FILE`. MATLAB's `@(p, x) …` is none. */
export function modelFile(model: string): string | undefined {
  return /^@(?!\s*\()(.+)$/s.exec(model)?.[1];
}

/** What a `--model` says, or its file does. A job holds the text, so that it runs without the file. */
export function modelText(model: string): string {
  const path = modelFile(model);
  return path === undefined ? model : readTextFile(path).trimEnd();
}
