import { counted } from "@/lib/schema/diagnostics";
import { withFonts, type Drawing } from "./drawing";
import type { Job } from "./layers";
import { makePng } from "./png";
import { pngSize } from "./png-size";

export interface PictureFormat {
  readonly id: string;
  readonly label: string;
  /** What the file will be, and how it falls short of the drawing, if it does. */
  describe(drawing: Drawing): Promise<{ summary: string; warning?: string }>;
  make(drawing: Drawing, job: Job): Promise<Blob>;
}

const loadPdf = () =>
  import("./pdf").catch(() =>
    Promise.reject(new Error("The PDF writer could not be loaded. Check the connection.")),
  );

const sizeAsPng = (drawing: Drawing) =>
  pngSize(drawing, matchMedia("(pointer: coarse)").matches ? "phone" : "desktop");
const pixels = ({ width, height }: { width: number; height: number }) =>
  `${width.toLocaleString("en")} × ${height.toLocaleString("en")} px`;

export const PICTURE_FORMATS: readonly PictureFormat[] = [
  {
    id: "svg",
    label: "SVG",
    describe: async (drawing) => ({ summary: `${pixels(drawing)} · vector, fonts included` }),
    make: async ({ svg, fonts }) => withFonts(svg, fonts),
  },
  {
    id: "png",
    label: "PNG",
    async describe(drawing) {
      const size = sizeAsPng(drawing);
      const warning = `Scaled to ${Math.floor(size.scale * 100)}%, the most that a browser can draw. SVG and PDF stay sharp.`;
      return { summary: pixels(size), ...(size.scale < 1 && { warning }) };
    },
    make: (drawing, job) => makePng(drawing, sizeAsPng(drawing), job),
  },
  {
    id: "pdf",
    label: "PDF",
    async describe(drawing) {
      const missing = await (await loadPdf()).missingFromPdf(drawing);
      const named = missing.slice(0, 24).join(" ") + (missing.length > 24 ? " …" : "");
      const warning = `The PDF's fonts lack ${counted(missing.length, "character")}, drawn as boxes: ${named}. SVG and PNG can show them.`;
      return {
        summary: "One page · vector, with text that can be searched",
        ...(missing.length > 0 && { warning }),
      };
    },
    make: async (drawing, job) => (await loadPdf()).makePdf(drawing, job),
  },
];
