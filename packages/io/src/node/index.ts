export { type OutputFormat, tableFormatOf } from "./formats.js";
export { checkOutputPath, destinationOf, type OutputOptions, type WriteOptions } from "./guard.js";
export { readTableFile, readTextFile } from "./read-file.js";
export { writeFileAtomic, writeOutput } from "./write-file.js";
