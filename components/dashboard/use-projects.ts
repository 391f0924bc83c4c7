import { useEffect } from "react";
import { toast } from "sonner";
import { useRequest } from "@/components/ui/use-request";
import type { ProjectSummary } from "@/lib/project/api-types";
import * as api from "@/lib/workspace/api";

const listAll = async (signal: AbortSignal) => {
  const lists = await Promise.all([api.listProjects(false, signal), api.listProjects(true, signal)]);
  // A project that moves between the two requests is in both answers.
  return [...new Map(lists.flat().map((project) => [project.id, project])).values()];
};

/** The toast that offers to undo each deletion, which goes once the project is restored or erased. */
const undoOffers = new Map<string, string | number>();

/** The visitor's projects, those in the trash included. A change shows once the server has made it. */
export function useProjects() {
  const { value: projects, error, reload, update } = useRequest(listAll);
  useEffect(() => {
    const events = ["focus", "online", "pageshow"];
    const refresh = (event: Event) => (event instanceof PageTransitionEvent && !event.persisted) || reload();
    for (const event of events) window.addEventListener(event, refresh);
    return () => events.forEach((event) => window.removeEventListener(event, refresh));
  }, [reload]);

  /** `change` is null for a project that is gone. */
  const apply = (id: string, change: Partial<ProjectSummary> | null) => {
    if (undoOffers.has(id)) toast.dismiss(undoOffers.get(id));
    update((all) => all.flatMap((it) => (it.id !== id ? it : change ? { ...it, ...change } : [])));
    reload();
  };
  const report = (failure: Error) => void toast.error(failure.message);
  const restore = ({ id }: ProjectSummary) =>
    api.restoreProject(id).then(() => apply(id, { trashedAt: null }), report);

  return {
    projects,
    error,
    reload,
    restore,
    duplicate: ({ id, name }: ProjectSummary) =>
      api.copyProject(id).then(({ url }) => {
        reload();
        toast.success(`Made a copy of “${name}”`, {
          action: { label: "Open", onClick: () => location.assign(url) },
        });
      }, report),
    trash: (project: ProjectSummary) =>
      api.trashProject(project.id).then(() => {
        apply(project.id, { trashedAt: new Date().toISOString() });
        const offer = toast(`Moved “${project.name}” to the trash`, {
          duration: 30_000,
          action: { label: "Undo", onClick: () => void restore(project) },
        });
        undoOffers.set(project.id, offer);
      }, report),
    // These three are asked for in a dialog, which shows their failure.
    rename: ({ id }: ProjectSummary, name: string) =>
      api.renameProject(id, name).then(() => apply(id, { name })),
    destroy: ({ id }: ProjectSummary) => api.destroyProject(id).then(() => apply(id, null)),
    leave: ({ id }: ProjectSummary) => api.leaveProject(id).then(() => apply(id, null)),
  };
}

export type Projects = ReturnType<typeof useProjects>;
