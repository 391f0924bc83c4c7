import { readFile } from "node:fs/promises";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import type { Size } from "@/lib/diagram/scene-types";
import { type Diagnostic, InputError } from "@/lib/schema/diagnostics";
import type { Schema } from "@/lib/schema/model";
import type { WriteOptions, WriteResult } from "../format";
import { drawSchema } from "../svg/write";
import { fontsFor } from "./fonts";
import { packageFile } from "./package-file";

/** What browsers and image viewers still open. */
const LONGEST_SIDE = 16_384;
const MOST_PIXELS = 50_000_000;
/** Below this, letters are under five pixels high, and drawing them would take minutes. */
const SMALLEST_READABLE_SCALE = 0.4;

let loading: Promise<void> | undefined;

const largestScale = ({ width, height }: Size) =>
  Math.min(LONGEST_SIDE / Math.max(width, height), Math.sqrt(MOST_PIXELS / (width * height)));
const isReadable = (size: Size) => largestScale(size) >= SMALLEST_READABLE_SCALE;

function cappedScale(size: Size, wanted: number): { scale: number; diagnostics: Diagnostic[] } {
  const scale = largestScale(size);
  if (scale >= wanted) return { scale: wanted, diagnostics: [] };
  if (scale * Math.min(size.width, size.height) < 1)
    throw new InputError(
      "diagram-too-large",
      "The tables stand too far apart for a PNG. Lay the diagram out again, or export SVG.",
    );
  const drawn = `The diagram is too large for a PNG at scale ${wanted}, so it is drawn at scale ${scale.toPrecision(2)}`;
  const advice = "export SVG, one view, or less detail.";
  const diagnostic: Diagnostic = isReadable(size)
    ? { severity: "warning", code: "image-scaled-down", message: `${drawn}. For sharper text, ${advice}` }
    : {
        severity: "loss",
        code: "image-without-text",
        message: `${drawn}, without its text. To keep the text, ${advice}`,
      };
  return { scale, diagnostics: [diagnostic] };
}

export async function writePng(schema: Schema, options: WriteOptions): Promise<WriteResult> {
  const picture = drawSchema(schema, options, isReadable);
  const { scale, diagnostics: aboutSize } = cappedScale(picture, Number(options.options.scale ?? 2));
  const { fonts, diagnostics: aboutFonts } = await fontsFor(picture.svg);
  await (loading ??= readFile(packageFile("@resvg/resvg-wasm/index_bg.wasm")).then(initWasm));
  const renderer = new Resvg(picture.svg, {
    font: { fontBuffers: fonts },
    fitTo: { mode: "zoom", value: scale },
  });
  try {
    const image = renderer.render();
    const content = image.asPng();
    image.free();
    return {
      files: [{ name: "diagram.png", content }],
      diagnostics: [...picture.diagnostics, ...aboutSize, ...aboutFonts],
    };
  } finally {
    renderer.free();
  }
}
