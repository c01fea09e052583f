// The package under a development server. Vite 7 pre-bundles packages into another folder, from where
// the module's relative address leads nowhere. It passes over one that starts with a JSX file.

export * from "./load-from-url.js";
