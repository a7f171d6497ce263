// Stands for Temml in dist/for-node. The bundler wraps a module that is required, so it is set up at the first call.
export default { renderToString: (...given) => require("temml").renderToString(...given) };
