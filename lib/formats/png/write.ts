import { readFile } from "node:fs/promises";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import type { Size } from "@/lib/diagram/scene-types";
import type { Diagnostic } from "@/lib/schema/diagnostics";
import type { Schema } from "@/lib/schema/model";
import type { WriteOptions, WriteResult } from "../format";
import { drawSchema } from "../svg/write";
import { fontsFor } from "./fonts";
import { packageFile } from "./package-file";

/** What browsers and image viewers still open. */
const LONGEST_SIDE = 16_384;
const MOST_PIXELS = 50_000_000;

let loading: Promise<void> | undefined;

function cappedScale({ width, height }: Size, wanted: number): { scale: number; diagnostics: Diagnostic[] } {
  const scale = Math.min(LONGEST_SIDE / Math.max(width, height), Math.sqrt(MOST_PIXELS / (width * height)));
  if (scale >= wanted) return { scale: wanted, diagnostics: [] };
  const message =
    `The diagram is too large for a PNG at scale ${wanted}, so it is drawn at scale ${scale.toPrecision(2)}. ` +
    "For sharper text, export SVG, one view, or less detail.";
  return { scale, diagnostics: [{ severity: "warning", code: "image-scaled-down", message }] };
}

export async function writePng(schema: Schema, options: WriteOptions): Promise<WriteResult> {
  const picture = drawSchema(schema, options);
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
