// What the builds of the command and of dist/for-node tell Rolldown.
import { licences } from "./licences.mjs";

export const bundling = {
  platform: "node",
  resolve: { conditionNames: ["@curvesmith/source", "node", "import", "default"], mainFields: ["module", "main"] },
  transform: { target: "node20" },
  // One character beyond ASCII makes Node decode the whole script, and hold it in two bytes a character.
  output: { charset: "ascii", comments: false },
};

/** Keeps together all that the entries import at once. Left alone, it is divided by who else imports it. */
export const inOneChunk = (name, test) => ({ groups: [{ name, test, tags: ["$initial"] }] });

/** The licences of the libraries in these builds. */
export const licencesOf = (builds) =>
  licences(builds.flatMap(({ output }) => output.flatMap(({ moduleIds = [] }) => moduleIds)));
