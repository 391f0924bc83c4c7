/** Stands in for the modules of Node that libpg-query names, and does not use in a browser. */
export {};
