import type { Format } from "../format";

export const dctxFormat: Format = {
  id: "dctx",
  label: "Clarion dictionary",
  extensions: [".dctx"],
  mediaType: "application/xml",
};
