"use client";
import { CloudOff, FileUp, Plus } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { toast } from "sonner";
import { AccountMenu } from "@/components/account/account-menu";
import { Failure } from "@/components/dialogs/failure";
import type { ChosenFile } from "@/components/dialogs/import/chosen-files";
import { ImportDialog } from "@/components/dialogs/import/import-dialog";
import { asProjectFiles } from "@/components/dialogs/import/project-files";
import type { Imported } from "@/components/dialogs/import/source";
import { useFileDrop } from "@/components/dialogs/import/use-file-drop";
import { UnsentEdits } from "@/components/offline/unsent-edits";
import { Button } from "@/components/ui/button";
import { Logo } from "@/components/ui/logo";
import { EmptyState } from "@/components/ui/notice";
import { ThemeMenu } from "@/components/ui/theme-menu";
import type { Template } from "@/lib/templates/templates";
import { createProject, type NewProject } from "@/lib/workspace/api";
import { importArchive } from "@/lib/workspace/archives";
import { ProjectList } from "./project-list";
import { StartCard } from "./start-card";
import { useProjects, type Projects } from "./use-projects";
import { Welcome } from "./welcome";

const BLANK: NewProject = { name: "Untitled", dbml: "" };

function projectFromFiles(name: string, { files, positions = new Map() }: Imported): NewProject {
  const [main, ...others] = asProjectFiles(files);
  return {
    name,
    dbml: main.text,
    files: others.map((file) => ({ name: file.name, dbml: file.text })),
    positions: [...positions],
  };
}

export function Dashboard({ templates }: { templates: readonly (Template & { picture: ReactNode })[] }) {
  const projects = useProjects();
  const [importing, setImporting] = useState<readonly ChosenFile[]>();
  const [creating, setCreating] = useState<string>();
  const isOver = useFileDrop(setImporting, !importing);

  // The Back button can bring this page back just as it was left.
  useEffect(() => {
    const reset = ({ persisted }: PageTransitionEvent) => {
      if (!persisted) return;
      setCreating(undefined);
      setImporting(undefined);
    };
    window.addEventListener("pageshow", reset);
    return () => window.removeEventListener("pageshow", reset);
  }, []);

  const open = async (project: NewProject, signal?: AbortSignal) =>
    location.assign((await createProject(project, signal)).url);
  const start = ({ name, dbml }: NewProject) => ({
    busy: creating === name,
    onClick: () => {
      if (creating) return;
      setCreating(name);
      open({ name, dbml }).catch((error: Error) => {
        setCreating(undefined);
        toast.error(error.message);
      });
    },
  });

  return (
    <div className="mx-auto flex min-h-dvh max-w-5xl flex-col px-4 sm:px-6">
      <header className="flex h-14 items-center gap-2">
        <Logo />
        <span className="mr-auto text-base font-semibold">Crowfoot</span>
        <ThemeMenu />
        <AccountMenu />
      </header>
      <main className="flex flex-col gap-10 pt-6 pb-16 sm:pt-10">
        <section className="flex flex-col gap-6">
          <div>
            <h1 className="text-2xl font-semibold tracking-tight">Design a database schema</h1>
            <p className="mt-1 text-muted sm:text-[15px]">
              Type it or draw it, alone or together. Bring in what you have, and take out code that runs.
            </p>
          </div>
          <div className="grid grid-cols-6 gap-2 sm:gap-3 md:grid-cols-5">
            <StartCard title="Blank project" text="An empty canvas" {...start(BLANK)}>
              <Plus size={28} strokeWidth={1.5} aria-hidden />
            </StartCard>
            <StartCard title="Import" text="SQL, DBML or a database" onClick={() => setImporting([])}>
              <FileUp size={28} strokeWidth={1.5} aria-hidden />
            </StartCard>
            {templates.map((template) => (
              <StartCard
                key={template.name}
                title={template.name}
                text={template.description}
                narrow
                {...start(template)}
              >
                {template.picture}
              </StartCard>
            ))}
          </div>
        </section>
        <UnsentEdits />
        <ProjectsSection {...projects} />
      </main>
      {isOver && (
        <div className="pointer-events-none fixed inset-3 z-30 flex rounded-2xl border-2 border-dashed border-accent bg-canvas/95">
          <EmptyState
            icon={FileUp}
            title="Drop to import"
            text="You see a preview before a project is made."
          />
        </div>
      )}
      {importing && (
        <ImportDialog
          description="It becomes a new project."
          files={importing}
          onImport={(imported, name, signal) => open(projectFromFiles(name, imported), signal)}
          onImportArchive={async (archive, signal) => location.assign(await importArchive(archive, signal))}
          onClose={() => setImporting(undefined)}
        />
      )}
    </div>
  );
}

function ProjectsSection(actions: Projects) {
  const { projects, error, reload } = actions;
  if (projects)
    return (
      <div className="flex flex-col gap-4">
        {error && <Failure error={error} onRetry={reload} />}
        {projects.length > 0 ? <ProjectList projects={projects} actions={actions} /> : <Welcome />}
      </div>
    );
  if (error)
    return (
      <div role="alert" className="flex rounded-xl border bg-surface py-6">
        <EmptyState icon={CloudOff} title="Your projects cannot be listed" text={error.message}>
          <Button onClick={reload}>Try again</Button>
        </EmptyState>
      </div>
    );
  return (
    <div
      role="status"
      aria-label="Loading your projects"
      className="flex flex-col gap-3 motion-safe:animate-pulse"
    >
      <div className="my-1.5 h-5 w-28 rounded bg-hover" />
      <div className="h-44 rounded-xl bg-hover" />
    </div>
  );
}
