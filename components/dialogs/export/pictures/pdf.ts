import { jsPDF } from "jspdf";
import { svg2pdf } from "svg2pdf.js";
import type { Picture } from "@/lib/diagram/svg/render";
import { charactersOutsideAscii, fetchBase64 } from "./font-rules";
import { drawInLayers, type Job } from "./layers";

/** svg2pdf measures text in the page's font of the same name, so these are the page's names. */
const SANS = "Inter Variable";
const MONO = "JetBrains Mono Variable";

/** A PDF cannot hold the page's WOFF2 files. */
const FONTS = [
  [SANS, 400, new URL("@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf", import.meta.url)],
  [SANS, 600, new URL("@expo-google-fonts/inter/600SemiBold/Inter_600SemiBold.ttf", import.meta.url)],
  [
    MONO,
    400,
    new URL("@expo-google-fonts/jetbrains-mono/400Regular/JetBrainsMono_400Regular.ttf", import.meta.url),
  ],
] as const;

const POINTS_PER_PIXEL = 0.75;
const MAX_PAGE_SIDE = 14_400;
const STAND_IN = "□";

async function openPdf({ width, height }: Picture) {
  const scale = Math.min(POINTS_PER_PIXEL, (MAX_PAGE_SIDE - 1) / Math.max(width, height));
  const page = { width: width * scale, height: height * scale };
  const pdf = new jsPDF({
    unit: "pt",
    format: [page.width, page.height],
    orientation: width > height ? "landscape" : "portrait",
    compress: true,
    putOnlyUsedFonts: true,
  });
  for (const [family, weight, url] of FONTS) {
    pdf.addFileToVFS(`${family} ${weight}`, await fetchBase64(url));
    pdf.addFont(`${family} ${weight}`, family, "normal", weight);
  }
  /** jsPDF goes by UTF-16 units, and so has no character past U+FFFF. */
  const lacking = (family: string) => {
    const { metadata } = pdf.setFont(family, "normal").getFont();
    return (character: string) => character.length > 1 || !metadata.characterToGlyph(character.charCodeAt(0));
  };
  return { pdf, page, sansLacks: lacking(SANS), monoLacks: lacking(MONO) };
}

export async function missingFromPdf(picture: Picture): Promise<string[]> {
  const characters = charactersOutsideAscii(picture.svg);
  return characters.length > 0 ? characters.filter((await openPdf(picture)).sansLacks) : [];
}

/** One page, with the text as text. */
export async function makePdf(picture: Picture, job: Job): Promise<Blob> {
  const { pdf, page, sansLacks, monoLacks } = await openPdf(picture);
  await Promise.all(FONTS.map(([family, weight]) => document.fonts.load(`${weight} 12px "${family}"`)));
  // jsPDF drops the rest of a text at the first character that its font lacks.
  const svg = picture.svg.replace(/[^\0-\x7f]/gu, (character) =>
    sansLacks(character) ? STAND_IN : character,
  );
  await drawInLayers(svg, job, (layer) => {
    for (const text of layer.querySelectorAll("text[font-family]"))
      if (charactersOutsideAscii(text.textContent).some(monoLacks)) text.removeAttribute("font-family");
    return svg2pdf(layer, pdf, page);
  });
  return pdf.output("blob");
}
