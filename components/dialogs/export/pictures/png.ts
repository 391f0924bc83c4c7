import type { Size } from "@/lib/diagram/scene-types";
import { withFonts, type Drawing } from "./drawing";
import { drawInLayers, type OnProgress } from "./layers";

const TOO_LARGE =
  "The browser cannot hold a picture of this size. Export SVG or PDF, or a part of the diagram.";

/** The browser draws it, so that a character which the bundled fonts lack comes from the system's, as on screen. */
export async function makePng(
  { svg, fonts }: Drawing,
  { width, height }: Size,
  onProgress: OnProgress,
): Promise<Blob> {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  try {
    // This keeps the canvas off the graphics card, whose limits are lower and unknown.
    const context = canvas.getContext("2d", { willReadFrequently: true });
    if (!context) throw new Error(TOO_LARGE);
    await drawInLayers(svg, onProgress, async (layer) => {
      const image = new Image();
      image.src = URL.createObjectURL(withFonts(new XMLSerializer().serializeToString(layer), fonts));
      await image.decode().finally(() => URL.revokeObjectURL(image.src));
      context.drawImage(image, 0, 0, width, height);
      // Reading makes the browser paint now, rather than all the layers at once at the end.
      context.getImageData(0, 0, 1, 1);
    });
    const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, "image/png"));
    if (!png) throw new Error(TOO_LARGE);
    return png;
  } finally {
    canvas.width = canvas.height = 0;
  }
}
