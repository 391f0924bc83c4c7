import { readdir, readFile } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, join } from "node:path";
import { counted, type Diagnostic } from "@/lib/schema/diagnostics";
import { coveredBy } from "./font-coverage";
import { packageFile } from "./package-file";

const INTER = "@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf";
const BUNDLED = [
  INTER,
  "@expo-google-fonts/inter/600SemiBold/Inter_600SemiBold.ttf",
  "@expo-google-fonts/jetbrains-mono/400Regular/JetBrainsMono_400Regular.ttf",
];

const CJK = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u;
const EMOJI = /\p{Extended_Pictographic}/u;

function systemFontFolders(): string[] {
  const home = homedir();
  if (process.platform === "darwin")
    return ["/System/Library/Fonts", "/Library/Fonts", join(home, "Library/Fonts")];
  if (process.platform === "win32")
    return [
      join(process.env.WINDIR ?? "C:\\Windows", "Fonts"),
      join(home, "AppData/Local/Microsoft/Windows/Fonts"),
    ];
  return [
    "/usr/share/fonts",
    "/usr/local/share/fonts",
    join(home, ".local/share/fonts"),
    join(home, ".fonts"),
  ];
}

/** Upright, regular sans faces come first, as they sit best beside Inter. */
function oddness(path: string): number {
  const name = basename(path);
  const isStyled = /bold|italic|oblique|light|thin|black|medium|condensed|mono/i.test(name);
  return (isStyled ? 2 : 0) + (/sans|gothic|hei|pingfang|msyh|malgun|segoe|arial/i.test(name) ? 0 : 1);
}

async function fontFilesIn(folders: readonly string[]): Promise<string[]> {
  const lists = folders.map(async (folder) => {
    const names = await readdir(folder, { recursive: true }).catch(() => []);
    // macOS's LastResort claims every character, and draws a box for each.
    return names
      .filter((name) => /\.[ot]t[fc]$/i.test(name) && !/lastresort/i.test(name))
      .map((name) => join(folder, name));
  });
  return (await Promise.all(lists)).flat().sort((a, b) => oddness(a) - oddness(b) || (a < b ? -1 : 1));
}

function missingFont(characters: readonly string[]): Diagnostic {
  const text = characters.join("");
  const font = CJK.test(text)
    ? "Noto Sans CJK (the package fonts-noto-cjk on Debian and Ubuntu)"
    : EMOJI.test(text)
      ? "Noto Emoji, or another emoji font that is not in colour,"
      : "the Noto Sans font for that script (the package fonts-noto-core on Debian and Ubuntu)";
  return {
    severity: "loss",
    code: "missing-font",
    message:
      `No installed font has ${counted(characters.length, "character")} of the diagram (${characters.slice(0, 8).join(" ")}` +
      `${characters.length > 8 ? " …" : ""}), so the PNG shows boxes there. Install ${font} where Crowfoot runs, or export SVG.`,
  };
}

/** Inter and JetBrains Mono, and as many installed fonts as it takes to draw the rest of the text. */
export async function fontsFor(text: string, folders = systemFontFolders()) {
  const paths = BUNDLED.map(packageFile);
  const missing = new Set(text.match(/[^\0-\x7f\p{Default_Ignorable_Code_Point}\ufffd]/gu));
  const takeFrom = async (path: string) =>
    (await coveredBy(path, missing)).filter((character) => missing.delete(character));
  await takeFrom(packageFile(INTER));
  for (const path of missing.size > 0 ? await fontFilesIn(folders) : []) {
    if ((await takeFrom(path)).length > 0) paths.push(path);
    if (missing.size === 0) break;
  }
  return {
    fonts: await Promise.all(paths.map((path) => readFile(path))),
    diagnostics: missing.size > 0 ? [missingFont([...missing])] : [],
  };
}
