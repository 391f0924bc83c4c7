import { attachSearch, markCurrent, searchIn } from "@/lib/dictionary/html/sidebar";
import type { Searchable } from "@/lib/dictionary/search-index";

const SIDEBAR = { attachSearch, markCurrent, searchIn };

/** Runs in the reader's browser, from its source text, so it uses nothing outside itself. */
function startSite(sidebar: typeof SIDEBAR, contents: string, index: string): void {
  const nav = document.querySelector("nav")!;
  const main = document.querySelector("main")!;
  nav.querySelector(".toc")!.innerHTML = contents;
  nav.querySelector(".skip")!.addEventListener("click", () => main.focus());
  sidebar.attachSearch(nav, () => sidebar.searchIn(JSON.parse(index) as Searchable[]));
  const front = main.querySelector("article")!;
  const showPlace = () => {
    const page =
      document.getElementById(decodeURIComponent(location.hash.slice(1)))?.closest("article") ?? front;
    sidebar.markCurrent(nav, page.dataset.href!);
    document.title = page.dataset.title!;
  };
  addEventListener("hashchange", showPlace);
  showPlace();
}

/** Nothing in it can end a script element, or begin a comment in one. */
const literal = (text: string) => JSON.stringify(text).replace(/<(?=[!/s])/gi, "\\u003c");

/** The contents and the search index are in here, once, and not in each page. The index is parsed when first used. */
export function siteScript(contents: string, index: readonly Searchable[]): string {
  const sidebar = Object.entries(SIDEBAR).map(([name, code]) => `${name}: ${code.toString()}`);
  const data = [contents, JSON.stringify(index)].map(literal);
  return `(${startSite.toString()})({\n${sidebar.join(",\n")}\n},\n${data.join(",\n")});\n`;
}
