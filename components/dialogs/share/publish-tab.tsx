import { AppWindow, ExternalLink, Image } from "lucide-react";
import { Switch } from "radix-ui";
import { useId, useState } from "react";
import { buttonClass } from "@/components/ui/button";
import { Textarea } from "@/components/ui/field";
import { Select } from "@/components/ui/select";
import { useWorkspaceState } from "@/components/workspace/context";
import { PUBLICATION_KINDS, type Publication, type PublicationKind } from "@/lib/project/sharing";
import { publish, unpublish } from "@/lib/workspace/sharing-api";
import { CopyButton } from "../copy-button";
import { Confirmation } from "./confirmation";
import { Loaded, type LiveList } from "./live-list";
import { LocalNotice } from "./local-notice";
import { addressWith, iframeSnippet, markdownSnippet } from "./snippets";
import { useChange } from "./use-change";

const DARK = { value: "dark", label: "Dark" };

/** The first theme is the one that the address gives by itself. */
const KINDS = {
  embed: {
    icon: AppWindow,
    title: "Embed in a page",
    reveals:
      "A live, read-only canvas for a wiki or a site. Whoever has its address can get the project's name and all of its DBML, with notes and // comments, but no comment threads, history or people.",
    snippetLabel: "HTML of the embed",
    snippet: iframeSnippet,
    themes: [{ value: "reader", label: "Reader's theme" }, { value: "light", label: "Light" }, DARK],
  },
  image: {
    icon: Image,
    title: "Image for a README",
    reveals:
      "An SVG that is always current. Whoever has its address sees what is drawn, in any view: tables, columns, types and sticky notes, but not the DBML.",
    snippetLabel: "Markdown of the image",
    snippet: markdownSnippet,
    themes: [{ value: "light", label: "Light" }, DARK],
  },
};

function Snippet({ kind, url }: Publication) {
  const { snippet, snippetLabel, themes } = KINDS[kind];
  const name = useWorkspaceState((state) => state.project.name);
  const views = useWorkspaceState((state) => state.schema.diagramViews);
  const [theme, setTheme] = useState(themes[0]!.value);
  const [viewChoice, setViewChoice] = useState<string>();
  const viewChoices = [
    { value: "whole", label: "Whole diagram", view: undefined },
    ...views.map(({ name }) => ({ value: `view ${name}`, label: name, view: name })),
  ];
  const chosen = viewChoices.find(({ value }) => value === viewChoice) ?? viewChoices[0]!;
  const address = addressWith(url, {
    view: chosen.view,
    theme: theme === themes[0]!.value ? undefined : theme,
  });
  const text = snippet(address, name);
  return (
    <>
      <Textarea
        readOnly
        rows={3}
        aria-label={snippetLabel}
        value={text}
        onFocus={(event) => event.target.select()}
        className="field-sizing-content font-mono text-xs break-all"
      />
      <div className="flex flex-wrap gap-2">
        {views.length > 0 && (
          <Select
            label="View"
            value={chosen.value}
            choices={viewChoices}
            onChange={setViewChoice}
            className="basis-32 max-sm:grow sm:basis-36"
          />
        )}
        <Select
          label="Theme"
          value={theme}
          choices={themes}
          onChange={setTheme}
          className="basis-32 max-sm:grow sm:basis-36"
        />
        <div className="ml-auto flex gap-2">
          <a href={address} target="_blank" rel="noreferrer" className={buttonClass("ghost")}>
            <ExternalLink size={15} aria-hidden />
            Preview
          </a>
          <CopyButton text={text} className="w-22" />
        </div>
      </div>
    </>
  );
}

function Kind({ kind, publications }: { kind: PublicationKind; publications: LiveList<Publication> }) {
  const { icon: Icon, title, reveals } = KINDS[kind];
  const id = useId();
  const projectId = useWorkspaceState((state) => state.project.id);
  const [isAsking, setAsking] = useState(false);
  const { run, isBusy, failure } = useChange();
  const published = publications.items?.find((publication) => publication.kind === kind);
  const show = (...now: Publication[]) => {
    publications.changed((all) => [...all.filter((other) => other.kind !== kind), ...now]);
    setAsking(false);
  };
  const turnOn = async () => show(await publish(projectId, kind));
  const turnOff = () => unpublish(projectId, kind).then(() => show());
  return (
    <section aria-labelledby={id} className="flex flex-col gap-2 p-3">
      <div className="flex items-center gap-2">
        <Icon size={16} className="text-muted" aria-hidden />
        <h3 id={id} className="flex-1 font-medium">
          {title}
        </h3>
        <Switch.Root
          aria-labelledby={id}
          aria-busy={isBusy}
          checked={!!published}
          onCheckedChange={(isOn) => (isOn ? run(turnOn) : setAsking(true))}
          className="flex h-5 w-9 shrink-0 rounded-full bg-muted/70 p-0.5 aria-busy:opacity-60 aria-checked:bg-accent"
        >
          <Switch.Thumb className="size-4 rounded-full bg-on-accent transition-transform data-[state=checked]:translate-x-4" />
        </Switch.Root>
      </div>
      <p className="text-muted">{reveals}</p>
      {published && !isAsking && <Snippet {...published} />}
      {published && isAsking && (
        <Confirmation
          question={`Turn the ${kind} off?`}
          action="Turn it off"
          busy={isBusy}
          onConfirm={() => run(turnOff)}
          onCancel={() => setAsking(false)}
        >
          <p className="text-muted">
            It goes from every page that shows it. If you turn it on again, it gets a new address.
          </p>
        </Confirmation>
      )}
      {failure}
    </section>
  );
}

export function PublishTab({ publications }: { publications: LiveList<Publication> }) {
  return (
    <Loaded list={publications} label="Loading what is published…">
      {(all) => (
        <>
          <div className="divide-y rounded-lg border">
            {PUBLICATION_KINDS.map((kind) => (
              <Kind key={kind} kind={kind} publications={publications} />
            ))}
          </div>
          <LocalNotice what="addresses" items={all} />
        </>
      )}
    </Loaded>
  );
}
