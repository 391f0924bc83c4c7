import { transfer } from "comlink";
import type { Size } from "@/lib/diagram/scene-types";
import { inWorker, withFonts, type Drawing } from "./drawing";
import { drawInLayers, type Job } from "./layers";

/** The browser draws it, so that a character which the bundled fonts lack comes from the system's, as on screen. */
export async function makePng({ svg, fonts }: Drawing, { width, height }: Size, job: Job): Promise<Blob> {
  const canvas = new OffscreenCanvas(width, height);
  try {
    // This keeps the canvas off the graphics card, whose limits are lower and unknown.
    const context = canvas.getContext("2d", { willReadFrequently: true });
    if (!context)
      throw new Error(
        "The browser cannot hold a picture of this size. Export SVG or PDF, or a part of the diagram.",
      );
    await drawInLayers(svg, job, async (layer) => {
      const image = new Image();
      image.src = URL.createObjectURL(withFonts(new XMLSerializer().serializeToString(layer), fonts));
      await image.decode().finally(() => URL.revokeObjectURL(image.src));
      context.drawImage(image, 0, 0, width, height);
      // Reading makes the browser paint now, rather than all the layers at once at the end.
      context.getImageData(0, 0, 1, 1);
    });
    const bitmap = canvas.transferToImageBitmap();
    return await inWorker((tasks) => tasks.encodePng(transfer(bitmap, [bitmap])), job.signal);
  } finally {
    canvas.width = canvas.height = 0;
  }
}
