import { FolderOpen, SearchX, Trash2, Users } from "lucide-react";
import { useEffect, useRef, useState, type KeyboardEvent } from "react";
import { EmptyState } from "@/components/ui/notice";
import { matcher, SearchInput } from "@/components/ui/search-input";
import { Segmented } from "@/components/ui/select";
import type { ProjectSummary } from "@/lib/project/api-types";
import { ProjectDialog, type Question } from "./project-dialogs";
import { ProjectRow } from "./project-row";
import type { Projects } from "./use-projects";

const SHELVES = {
  all: {
    label: "All",
    holds: ({ trashedAt }: ProjectSummary) => !trashedAt,
    empty: {
      icon: FolderOpen,
      title: "No projects",
      text: "Start one above, or restore one from the trash.",
    },
  },
  shared: {
    label: "Shared with me",
    holds: ({ role }: ProjectSummary) => role !== "owner",
    empty: {
      icon: Users,
      title: "Nothing is shared with you",
      text: "A project shows here once you open its link.",
    },
  },
  trash: {
    label: "Trash",
    holds: ({ trashedAt }: ProjectSummary) => trashedAt !== null,
    empty: {
      icon: Trash2,
      title: "The trash is empty",
      text: "A project waits here until you delete it for good.",
    },
  },
};
type Shelf = keyof typeof SHELVES;
const CHOICES = Object.entries(SHELVES).map(([value, { label }]) => ({ value: value as Shelf, label }));

const lastChange = ({ trashedAt, updatedAt }: ProjectSummary) => Date.parse(trashedAt ?? updatedAt);

export function ProjectList({
  projects,
  actions,
}: {
  projects: readonly ProjectSummary[];
  actions: Projects;
}) {
  const [shelf, setShelf] = useState<Shelf>("all");
  const [query, setQuery] = useState("");
  const [question, setQuestion] = useState<Question>();
  const section = useRef<HTMLElement>(null);
  const search = useRef<HTMLInputElement>(null);
  const matches = matcher(query);
  const listed = projects
    .filter((project) => SHELVES[shelf].holds(project) && matches(project.name))
    .sort((a, b) => lastChange(b) - lastChange(a));

  useEffect(() => {
    const focusSearch = (event: globalThis.KeyboardEvent) => {
      if (event.key !== "/" || (event.target as Element).closest("input, [role=dialog], [role=menu]")) return;
      event.preventDefault();
      search.current?.focus();
    };
    window.addEventListener("keydown", focusSearch);
    return () => window.removeEventListener("keydown", focusSearch);
  }, []);

  /** The arrow keys walk from the search field down the projects. */
  const walk = (event: KeyboardEvent) => {
    const stops = [...section.current!.querySelectorAll<HTMLElement>("input, li a")];
    const at = stops.indexOf(event.target as HTMLElement);
    if (at < 0) return;
    if (event.key === "Enter" && at === 0 && query.trim()) stops[1]?.click();
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    event.preventDefault();
    stops[at + (event.key === "ArrowDown" ? 1 : -1)]?.focus();
  };

  return (
    <section ref={section} aria-labelledby="projects" onKeyDown={walk} className="flex flex-col gap-3">
      <div className="flex flex-wrap items-center gap-x-4 gap-y-3">
        <h2 id="projects" className="mr-auto text-base font-semibold">
          Your projects
        </h2>
        <Segmented
          label="Show"
          value={shelf}
          choices={CHOICES}
          onChange={setShelf}
          className="bg-hover! max-sm:w-full"
        />
        <SearchInput
          ref={search}
          label="Search projects"
          value={query}
          onChange={setQuery}
          className="w-full sm:w-56"
        />
      </div>
      {listed.length > 0 ? (
        <ul aria-label="Projects" className="divide-y rounded-xl border bg-surface">
          {listed.map((project) => (
            <ProjectRow key={project.id} project={project} actions={actions} onAsk={setQuestion} />
          ))}
        </ul>
      ) : (
        <div className="flex min-h-52 rounded-xl border bg-surface">
          {query.trim() ? (
            <EmptyState icon={SearchX} title="No project matches" text="Try fewer words, or another list." />
          ) : (
            <EmptyState {...SHELVES[shelf].empty} />
          )}
        </div>
      )}
      {question && <ProjectDialog {...question} actions={actions} onClose={() => setQuestion(undefined)} />}
    </section>
  );
}
