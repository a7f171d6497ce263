import type { Toolbox } from "@curvesmith/toolbox";
import type { PluginFlags } from "../flags/shared.js";

/** Loads the whole toolbox, with the plugins that `--plugin` names. */
export async function openToolbox({ plugin = [] }: PluginFlags): Promise<Toolbox> {
  return (await import("./whole-toolbox.js")).toolboxWith(plugin);
}
