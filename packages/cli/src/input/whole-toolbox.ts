import { createToolbox, defaultRegistry, type Toolbox } from "@curvesmith/toolbox";
import { loadPlugins } from "@curvesmith/toolbox/node";

/** The toolbox, with the plugins of these files or packages. */
export async function toolboxWith(specifiers: readonly string[]): Promise<Toolbox> {
  return createToolbox(specifiers.length ? defaultRegistry.with(await loadPlugins(specifiers)) : defaultRegistry);
}

export { pluginPaths } from "@curvesmith/toolbox/node";
