import type { Format } from "../format";

export const goDbFormat: Format = {
  id: "go-db",
  label: "Go structs with db tags",
  extensions: [".go"],
  mediaType: "text/plain",
};
