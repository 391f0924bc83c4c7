import { useEffect, useLayoutEffect, useMemo, useRef } from "react";
import { contents } from "@/lib/dictionary/html/pages";
import type { Linker } from "@/lib/dictionary/html/parts";
import { attachSearch, markCurrent, searchIn } from "@/lib/dictionary/html/sidebar";
import { searchIndex } from "@/lib/dictionary/search-index";

interface DocsSidebarProps {
  linker: Linker;
  /** The address of the page that is shown. */
  current: string;
  onSkip: () => void;
}

/** The static site's own sidebar: React gives it its frame, and leaves the lists to it. */
export function DocsSidebar({ linker, current, onSkip }: DocsSidebarProps) {
  const nav = useRef<HTMLElement>(null);
  const source = useMemo(() => contents(linker).source, [linker]);
  const toc = useMemo(() => ({ __html: source }), [source]);
  useLayoutEffect(() => markCurrent(nav.current!, current), [current, toc]);
  useEffect(() => {
    const listening = new AbortController();
    const load = () => searchIn(searchIndex(linker.dictionary, linker.addresses));
    attachSearch(nav.current!, load, listening.signal);
    return () => listening.abort();
  }, [linker]);
  return (
    <nav ref={nav} className="docs-nav" aria-label="Contents">
      <input
        type="search"
        aria-label="Search the docs"
        placeholder="Search tables, columns, notes"
        autoComplete="off"
        spellCheck={false}
      />
      <button type="button" className="skip" onClick={onSkip}>
        Skip to the page
      </button>
      <p role="status" />
      <ul className="hits" />
      <div className="toc" dangerouslySetInnerHTML={toc} />
    </nav>
  );
}
