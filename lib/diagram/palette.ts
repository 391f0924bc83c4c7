/** The design tokens of app/globals.css, for what is painted or exported rather than styled. */
export const THEMES = ["light", "dark"] as const;
export type Theme = (typeof THEMES)[number];

const light = {
  canvas: "#f6f7f9",
  surface: "#ffffff",
  sunken: "#f1f2f5",
  line: "#e1e4ea",
  lineStrong: "#c7ccd6",
  ink: "#1b1f28",
  muted: "#5b6474",
  accent: "#4f46e5",
  accentInk: "#4338ca",
  accentSoft: "#ecebfd",
  edge: "#8c95a6",
  key: "#b7791f",
  sticky: "#fdf3c4",
};

export type Palette = Readonly<typeof light>;

export const PALETTES: Record<Theme, Palette> = {
  light,
  dark: {
    canvas: "#0f1116",
    surface: "#171a21",
    sunken: "#20242e",
    line: "#292e39",
    lineStrong: "#3d4453",
    ink: "#e6e8ee",
    muted: "#9ba4b5",
    accent: "#6159ee",
    accentInk: "#a9a6fb",
    accentSoft: "#272650",
    edge: "#667085",
    key: "#e8b558",
    sticky: "#3b3519",
  },
};

/** A colour from the schema as `#rrggbb`, or nothing if it is not a colour. */
export function hexColor(color: string | undefined): string | undefined {
  if (!color || !/^#(?:[\da-f]{3}){1,2}$/i.test(color)) return undefined;
  return color.length === 4 ? color.replace(/\w/g, "$&$&") : color;
}

/** Black or white, whichever has more contrast on this colour: never less than WCAG's 4.5 to 1. */
export function inkOn(color: string): "#000000" | "#ffffff" {
  const hex = hexColor(color) ?? "#ffffff";
  const linear = (start: number) => {
    const channel = parseInt(hex.slice(start, start + 2), 16) / 255;
    return channel <= 0.04045 ? channel / 12.92 : ((channel + 0.055) / 1.055) ** 2.4;
  };
  const luminance = 0.2126 * linear(1) + 0.7152 * linear(3) + 0.0722 * linear(5);
  return (luminance + 0.05) / 0.05 > 1.05 / (luminance + 0.05) ? "#000000" : "#ffffff";
}
