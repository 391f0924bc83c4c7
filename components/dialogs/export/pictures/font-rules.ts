export async function fetchBase64(url: URL): Promise<string> {
  const response = await fetch(url).catch(() => undefined);
  if (!response?.ok) throw new Error("The fonts could not be loaded. Check the connection.");
  const bytes = new Uint8Array(await response.arrayBuffer());
  let binary = "";
  for (let at = 0; at < bytes.length; at += 8192)
    binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(binary);
}

export const charactersOutsideAscii = (text: string) => [...new Set(text.match(/[^\0-\x7f]/gu))];

/** `range` is CSS's `unicode-range`, as a browser gives it back: `U+0-FF, U+131`. */
function covers(range: string, characters: readonly string[]): boolean {
  return range.split(",").some((part) => {
    const [first = 0, last = first] = (part.match(/(?<=[+-])[\da-f]+/gi) ?? []).map((hex) =>
      parseInt(hex, 16),
    );
    return characters.some(
      (character) => character.codePointAt(0)! >= first && character.codePointAt(0)! <= last,
    );
  });
}

function pageFontFaces(): CSSFontFaceRule[] {
  return [...document.styleSheets]
    .filter(({ href }) => href?.startsWith(`${location.origin}/`))
    .flatMap((sheet) => [...sheet.cssRules])
    .filter((rule) => rule instanceof CSSFontFaceRule);
}

/** The page's own font files, which come in one part per script: those that this SVG needs, as CSS. */
export async function fontRules(svg: string): Promise<string> {
  const characters = ["a", ...charactersOutsideAscii(svg)];
  const rules = pageFontFaces().map(async ({ style, parentStyleSheet }) => {
    const family = /(Inter|JetBrains Mono) Variable/.exec(style.getPropertyValue("font-family"))?.[1];
    const source = /url\("?([^")]+)/.exec(style.getPropertyValue("src"))?.[1];
    const range = style.getPropertyValue("unicode-range");
    if (!family || !source || !covers(range, characters)) return "";
    const data = await fetchBase64(new URL(source, parentStyleSheet!.href!));
    const weights = style.getPropertyValue("font-weight");
    return `@font-face{font-family:"${family}";font-weight:${weights};unicode-range:${range};src:url(data:font/woff2;base64,${data})}`;
  });
  return `${(await Promise.all(rules)).join("")}text{font-variant-ligatures:none}`;
}
