import type { ProjectSummary } from "@/lib/project/api-types";

export function WorkspacePage({ project }: { project: ProjectSummary }) {
  return <h1>{project.name}</h1>;
}
