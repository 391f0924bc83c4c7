/** Where the server offers PGlite's own files. The version is in it, so that a browser may keep them for good. */
export const PGLITE_PATH = "/pglite/0.6.3/";
