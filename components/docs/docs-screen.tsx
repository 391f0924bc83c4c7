import { BookOpen, SearchX } from "lucide-react";
import { useEffect, useLayoutEffect, useMemo, useRef, type MouseEvent, type ReactNode } from "react";
import { buttonClass } from "@/components/ui/button";
import { EmptyState, Notice } from "@/components/ui/notice";
import { Progress } from "@/components/ui/progress";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { addressOf, type Addresses } from "@/lib/dictionary/addresses";
import { buildDictionary } from "@/lib/dictionary/dictionary";
import { entryPage, frontPage } from "@/lib/dictionary/html/pages";
import { Linker } from "@/lib/dictionary/html/parts";
import { STYLES } from "@/lib/dictionary/html/styles";
import { docsPath } from "@/lib/project/docs-path";
import { counted } from "@/lib/schema/diagnostics";
import { isWithinProject, visit } from "@/lib/workspace/navigation/visit";
import type { DocsPlace } from "@/lib/workspace/state";
import { DiagramLink, DocsBar } from "./docs-bar";
import { DocsSidebar } from "./docs-sidebar";
import { isPlainClick } from "./plain-click";
import { useRested } from "./use-rested";

/** All of `source` comes from `markup`, which escapes what people typed. */
function Page({ source, place }: { source: string; place: DocsPlace }) {
  const article = useRef<HTMLElement>(null);
  const html = useMemo(() => ({ __html: source }), [source]);
  useLayoutEffect(() => {
    const row = place.anchor ? document.getElementById(place.anchor) : null;
    row?.classList.add("sought");
    return () => row?.classList.remove("sought");
  }, [place, html]);
  useLayoutEffect(() => {
    if (place.isReturn) return;
    const row = article.current!.querySelector(".sought");
    if (row) row.scrollIntoView();
    else scrollTo(0, 0);
  }, [place]);
  return <article ref={article} className="docs-page" dangerouslySetInnerHTML={html} />;
}

function Errors() {
  const count = useWorkspaceState(
    ({ diagnostics }) => diagnostics.filter((it) => it.severity === "error").length,
  );
  const errors = useRested(count);
  if (errors === 0) return null;
  return (
    <div className="px-4 pt-4 print:hidden">
      <Notice tone="warning">
        The project&apos;s text has {counted(errors, "error")}, so parts of these pages may be missing or out
        of date.
      </Notice>
    </div>
  );
}

export function DocsScreen({ place, banners }: { place: DocsPlace; banners: ReactNode }) {
  const workspace = useWorkspace();
  const { id, name } = useWorkspaceState((state) => state.project);
  const hasStopped = useWorkspaceState((state) => Boolean(state.failure ?? state.accessLost));
  const schema = useRested(useWorkspaceState((state) => (state.ready ? state.schema : undefined)));
  const linker = useMemo(() => {
    const addresses: Addresses = (slug, anchor) => docsPath(id, slug) + (anchor ? `#${anchor}` : "");
    return schema && new Linker(buildDictionary(schema), addresses);
  }, [schema, id]);
  const entry = place.slug ? linker?.dictionary.entries.get(place.slug) : undefined;
  const isMissing = Boolean(place.slug) && !entry;
  const page = useMemo(
    () => linker && !isMissing && (entry ? entryPage(linker, name, entry) : frontPage(linker, name)),
    [linker, entry, name, isMissing],
  );
  const title = entry?.title ?? "Docs";
  useEffect(() => {
    document.title = `${title} · ${name} · Crowfoot`;
    return () => void (document.title = `${name} · Crowfoot`);
  }, [title, name]);

  const main = useRef<HTMLElement>(null);
  const focusPage = () => main.current!.focus({ preventScroll: true });
  const follow = (event: MouseEvent) => {
    const href = (event.target as Element).closest("a:not([target])")?.getAttribute("href");
    if (!href || event.defaultPrevented || !isPlainClick(event)) return;
    if (!isWithinProject(workspace, new URL(href, location.href))) return;
    event.preventDefault();
    visit(workspace, href);
    focusPage();
  };

  const content = () => {
    if (!linker) return <div className="m-auto">{!hasStopped && <Progress label="Opening the docs…" />}</div>;
    if (!page)
      return (
        <EmptyState
          icon={SearchX}
          title="There is no such page"
          text="What was here may have been renamed or deleted."
        >
          <a href={docsPath(id)} className={buttonClass("primary")}>
            Go to the overview
          </a>
        </EmptyState>
      );
    if (linker.dictionary.entries.size > 0 || schema?.note)
      return <Page source={page.source} place={place} />;
    return (
      <EmptyState
        icon={BookOpen}
        title="Nothing to document yet"
        text="Each table gets a page here, with its columns, its references and the notes that you write in Markdown."
      >
        <DiagramLink primary />
      </EmptyState>
    );
  };
  return (
    <>
      <style>{STYLES}</style>
      <DocsBar entry={entry} />
      <div className="docs [--top:3rem]" onClick={follow}>
        {linker ? (
          <DocsSidebar
            linker={linker}
            current={entry ? addressOf(linker.addresses, entry) : docsPath(id, place.slug)}
            onSkip={focusPage}
          />
        ) : (
          <div className="docs-nav" />
        )}
        <main ref={main} tabIndex={-1}>
          {banners}
          <Errors />
          {content()}
        </main>
      </div>
    </>
  );
}
