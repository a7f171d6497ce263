export { loadPlugins, pluginPaths } from "./plugins.js";
export { runScript, type ScriptOptions } from "./script.js";
