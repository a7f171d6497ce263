export { loadPlugins, pluginPaths } from "./plugins.js";
