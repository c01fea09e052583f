// Relative addresses let `dist/` be served from any folder. The worker awaits its module.
export default { base: "./", worker: { format: "es" } };
