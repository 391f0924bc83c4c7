import { memo, useEffect, useState } from "react";
import { Sketch } from "@/components/ui/sketch";
import { PALETTES, type Theme } from "@/lib/diagram/palette";
import { withFonts, type Drawing } from "./drawing";

/** Past this the text is too small to read, and setting it would hold up the page. */
const MAX_NODES_IN_FULL = 150;

interface PicturePreviewProps {
  drawing: Drawing;
  theme: Theme;
  transparent: boolean;
}

export const PicturePreview = memo(function PicturePreview({
  drawing,
  theme,
  transparent,
}: PicturePreviewProps) {
  const palette = PALETTES[theme];
  const isInFull = drawing.scene.nodes.size <= MAX_NODES_IN_FULL;
  const [url, setUrl] = useState<string>();
  useEffect(() => {
    if (!isInFull) return;
    const made = URL.createObjectURL(withFonts(drawing.svg, drawing.fonts));
    setUrl(made);
    return () => URL.revokeObjectURL(made);
  }, [drawing, isInFull]);
  const chequers = `repeating-conic-gradient(${palette.line} 0 25%, ${palette.surface} 0 50%) 0 0 / 16px 16px`;
  return (
    <div
      role="img"
      aria-label="Preview of the picture"
      className="absolute inset-0"
      style={{ background: transparent ? chequers : palette.canvas }}
    >
      {isInFull ? (
        url && <img src={url} alt="" className="size-full object-scale-down" />
      ) : (
        <Sketch {...drawing} colors={palette} className="size-full p-3" />
      )}
    </div>
  );
});
