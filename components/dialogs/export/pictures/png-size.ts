import type { Size } from "@/lib/diagram/scene-types";

const SHARP = 2;
/** Past these a browser's canvas stays blank, and says nothing. */
const MAX_SIDE = 16_384;
const MAX_AREA = { desktop: 120_000_000, phone: 4096 ** 2 };

export function pngSize({ width, height }: Size, device: keyof typeof MAX_AREA): Size & { scale: number } {
  const scale = Math.min(
    SHARP,
    MAX_SIDE / Math.max(width, height),
    Math.sqrt(MAX_AREA[device] / (width * height)),
  );
  const scaled = (length: number) => Math.max(1, Math.floor(length * scale));
  return { width: scaled(width), height: scaled(height), scale };
}
