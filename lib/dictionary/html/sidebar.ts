/**
 * What the sidebar does, in the app and in the static site. The site gets each function as its source text, so
 * none may use anything outside itself but the browser's own objects.
 */
import type { Searchable } from "../search-index";

interface Hit {
  readonly item: Searchable;
  /** The part of its text that matched, or else the start: what comes before the match, the match, and the rest. */
  readonly excerpt: readonly [string, string, string];
}

type Search = (query: string) => { readonly hits: readonly Hit[]; readonly total: number };

/** Finds what holds every word, whatever the case and accents. Names come before notes, and tables before columns. */
export function searchIn(index: readonly Searchable[]): Search {
  // One character for one, so that a place in the folded text is the same place in the text.
  const fold = (text: string) =>
    text.replace(/[À-ỹ]/g, (letter) => letter.normalize("NFD")[0]!).toLowerCase();
  const folded = index.map((item) => {
    const name = fold(item[3]);
    return { item, name, path: item[2] ? `${fold(item[2])}.${name}` : name, text: fold(item[4]) };
  });
  return (typed) => {
    const query = fold(typed.normalize("NFC").trim());
    const words = query.split(/\s+/);
    const ranked = folded.flatMap((record) => {
      const { item, name, path, text } = record;
      if (!words.every((word) => path.includes(word) || text.includes(word))) return [];
      // Every column of a table would otherwise be found by the table's name.
      const isOwn = (word: string) => name.includes(word) || text.includes(word) || word.includes(".");
      if (!words.some(isOwn)) return [];
      const isWhole = name === query || path === query || name.endsWith(`.${query}`);
      const inName = words.every((word) => path.includes(word));
      const rank = (isWhole ? 0 : name.startsWith(query) ? 2 : inName ? 4 : 8) + (item[2] ? 3 : 0);
      return { record, rank };
    });
    ranked.sort((a, b) => a.rank - b.rank || a.record.path.length - b.record.path.length);
    const hits = ranked.slice(0, 50).map(({ record: { item, text } }): Hit => {
      const word = [query, ...words].find((word) => text.includes(word)) ?? "";
      const start = text.indexOf(word);
      const [from, end] = [Math.max(0, start - 24), start + word.length];
      const before = (from > 0 ? "…" : "") + item[4].slice(from, start);
      return { item, excerpt: [before, item[4].slice(start, end), item[4].slice(end, end + 100)] };
    });
    return { hits, total: ranked.length };
  };
}

/** Brings the search field in `nav` to life. `load` is called when it is first used. */
export function attachSearch(nav: HTMLElement, load: () => Search, signal?: AbortSignal): void {
  const input = nav.querySelector("input")!;
  const status = nav.querySelector("[role=status]")!;
  const results = nav.querySelector(".hits")!;
  const toc = nav.querySelector<HTMLElement>(".toc")!;
  let search: Search | undefined;
  const make = (name: string, ...children: (Node | string)[]) => {
    const element = document.createElement(name);
    element.append(...children);
    return element;
  };
  const show = () => {
    const query = input.value.trim();
    const { hits, total } = query ? (search ??= load())(query) : { hits: [], total: 0 };
    const items = hits.map(({ item: [href, kind, owner, name], excerpt: [before, match, after] }) => {
      const title = make("span", owner && `${owner}.`, make("b", name));
      const link = make(
        "a",
        title,
        make("small", kind),
        make("p", before, match && make("mark", match), after),
      );
      link.setAttribute("href", href);
      return make("li", link);
    });
    results.replaceChildren(...items);
    toc.hidden = query !== "";
    const count = total > hits.length ? `The first ${hits.length} of ${total}` : String(total);
    const found =
      total === 0 ? `Nothing matches “${query}”.` : `${count} ${total === 1 ? "match" : "matches"}`;
    status.textContent = query && found;
  };
  const clear = () => {
    input.value = "";
    show();
  };
  const steer = (event: KeyboardEvent) => {
    const stops = [input, ...results.querySelectorAll("a")];
    const at = stops.findIndex((stop) => stop === event.target);
    if (at < 0 || event.isComposing) return;
    if (event.key === "Enter" && at === 0) stops[1]?.click();
    else if (event.key === "ArrowDown") stops[at + 1]?.focus();
    else if (event.key === "ArrowUp") stops[at - 1]?.focus();
    else if (event.key === "Escape") {
      input.focus();
      clear();
    } else return;
    event.preventDefault();
  };
  const summon = (event: KeyboardEvent) => {
    const isBusy =
      event.target instanceof Element && event.target.closest("input, textarea, [role=dialog], [role=menu]");
    const isCalled = event.ctrlKey || event.metaKey ? event.key === "k" : event.key === "/" && !isBusy;
    if (!isCalled) return;
    event.preventDefault();
    input.focus();
    input.select();
  };
  input.addEventListener("input", show, { signal });
  nav.addEventListener("keydown", steer, { signal });
  addEventListener("keydown", summon, { signal });
  // On a phone the results stand above the page, and would hide the one that was chosen.
  results.addEventListener(
    "click",
    () => void (matchMedia("(max-width: 859px)").matches && setTimeout(clear)),
    { signal },
  );
  show();
}

/** Marks the link to the page at `href`, and brings it into view without moving the page. */
export function markCurrent(nav: HTMLElement, href: string): void {
  nav.querySelector("[aria-current]")?.removeAttribute("aria-current");
  const link = nav.querySelector(`.toc a[href="${CSS.escape(href)}"]`);
  if (!link) return;
  link.setAttribute("aria-current", "page");
  link.closest("details")?.setAttribute("open", "");
  const toc = link.closest(".toc")!;
  const [box, frame] = [link.getBoundingClientRect(), toc.getBoundingClientRect()];
  if (box.top < frame.top || box.bottom > frame.bottom)
    toc.scrollTop += box.top - frame.top - frame.height / 3;
}
