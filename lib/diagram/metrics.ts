/** Sizes are computed from font metrics, never measured, so that every browser and the CLI agree on them. */
import { INTER_WIDTHS } from "./inter-widths";

export const HEADER_HEIGHT = 36;
export const HEADER_PADDING = 12;
export const ROW_HEIGHT = 26;
export const ROW_PADDING = 10;
export const ICON_SIZE = 14;
export const ICON_GAP = 6;
/** The room for the mark that follows a name with a note, its gap included. */
export const NOTE_MARK_WIDTH = 16;
/** The least room between a column's name and its type. */
export const TYPE_GAP = 16;
export const CORNER_RADIUS = 8;
export const MIN_TABLE_WIDTH = 180;
export const MAX_TABLE_WIDTH = 420;
/** The strip that holds a group's name. The frame's padding is on its other three sides. */
export const FRAME_HEADER = 44;
export const FRAME_PADDING = 32;
export const NOTE_PADDING = 14;
export const NOTE_LINE_HEIGHT = 18;

export interface Font {
  readonly family: "sans" | "mono";
  readonly size: number;
  readonly weight: 400 | 600;
}

export const HEADER_FONT: Font = { family: "sans", size: 13, weight: 600 };
export const ROW_FONT: Font = { family: "sans", size: 12, weight: 400 };
export const PRIMARY_ROW_FONT: Font = { family: "sans", size: 12, weight: 600 };
export const TYPE_FONT: Font = { family: "mono", size: 11, weight: 400 };
export const FOOTER_FONT: Font = { family: "sans", size: 11, weight: 400 };
export const NOTE_FONT: Font = { family: "sans", size: 12, weight: 400 };

const MONO_ADVANCE = 60;
const INVISIBLE = /[\p{Mn}\p{Me}\p{Cf}]/u;
const EMOJI = /\p{Extended_Pictographic}/u;
const FULL_WIDTH = /[\p{sc=Han}\p{sc=Hangul}\u2014\u2026\u3000-\u33ff\uff00-\uff60ÆŒæœ]/u;

function interAdvance(code: number, font: Font): number | undefined {
  for (const { first, regular, semibold } of INTER_WIDTHS)
    if (code < first + regular.length) return (font.weight === 600 ? semibold : regular)[code - first];
  return undefined;
}

/** In hundredths of an em. Outside the table it errs on the wide side. */
function advance(code: number, font: Font): number {
  if (code < 0x7f) return font.family === "mono" ? MONO_ADVANCE : (interAdvance(code, font) ?? 30);
  const character = String.fromCodePoint(code);
  if (INVISIBLE.test(character)) return 0;
  if (EMOJI.test(character)) return 130;
  if (FULL_WIDTH.test(character)) return 102;
  if (font.family === "mono" && code < 0x530) return MONO_ADVANCE;
  return interAdvance(character.normalize("NFD").charCodeAt(0), font) ?? 76;
}

export function textWidth(text: string, font: Font): number {
  let width = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.codePointAt(index)!;
    if (code > 0xffff) index++;
    width += advance(code, font);
  }
  return (width * font.size) / 100;
}

/** The longest start of the text that is at most `width` wide. */
export function leadingText(text: string, font: Font, width: number): string {
  let room = (width * 100) / font.size;
  let end = 0;
  for (const character of text) {
    room -= advance(character.codePointAt(0)!, font);
    if (room < 0) break;
    end += character.length;
  }
  return text.slice(0, end);
}

/** The text itself if it fits, or else its start and an ellipsis. */
export function fitText(text: string, font: Font, width: number): string {
  if (textWidth(text, font) <= width) return text;
  return `${leadingText(text, font, width - textWidth("…", font)).trimEnd()}…`;
}
