import type { Format } from "../format";

export const godbFormat: Format = {
  id: "godb",
  label: "GoDB ORM",
  extensions: [".schema"],
  mediaType: "text/plain",
};
