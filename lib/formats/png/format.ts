import type { Format } from "../format";
import { PICTURE_OPTIONS } from "../svg/format";

export const pngFormat: Format = {
  id: "png",
  label: "PNG image",
  extensions: [".png"],
  mediaType: "image/png",
  options: [...PICTURE_OPTIONS, { id: "scale", label: "Scale", choices: ["2", "1", "3", "4"] }],
  loadWriter: async () => (await import("./write")).writePng,
};
