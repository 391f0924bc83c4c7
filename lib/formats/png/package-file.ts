import { createRequire } from "node:module";

/** The path of a file in an installed package. Bundlers leave it alone, since the name is not a constant. */
export const packageFile = (specifier: string): string => createRequire(import.meta.url).resolve(specifier);
