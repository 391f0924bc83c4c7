import { FileArchive } from "lucide-react";
import { toast } from "sonner";
import { fileName } from "@/components/dialogs/export/file-name";
import { MenuItem } from "@/components/ui/menu";
import { Spinner } from "@/components/ui/spinner";
import { ARCHIVE_EXTENSION } from "@/lib/formats/input/archive-names";
import { fetchArchive } from "@/lib/workspace/archives";
import { download } from "@/lib/workspace/download";
import { ApiError } from "@/lib/workspace/request";

interface Project {
  readonly id: string;
  readonly name: string;
}

/** The menu is gone by the time this runs, so toasts tell how it goes. */
async function downloadArchive(project: Project, withVersions: boolean): Promise<void> {
  const cancelling = new AbortController();
  const progress = toast(`Packing “${project.name}”…`, {
    icon: <Spinner />,
    duration: Infinity,
    action: { label: "Cancel", onClick: () => cancelling.abort() },
  });
  const name = fileName(project.name, ARCHIVE_EXTENSION);
  try {
    download(name, await fetchArchive(project.id, withVersions, cancelling.signal));
    toast.success(`Downloaded ${name}`, { description: "Drop it on a dashboard to import it." });
  } catch (error) {
    if (cancelling.signal.aborted) return;
    const isHistory = error instanceof ApiError && error.problem.code === "history-too-large";
    toast.error(isHistory ? "The versions are too large for an archive" : "The archive cannot be made", {
      description: isHistory ? "The files, layout and comments fit." : (error as Error).message,
      duration: 30_000,
      action: {
        label: isHistory ? "Leave them out" : "Try again",
        onClick: () => void downloadArchive(project, withVersions && !isHistory),
      },
    });
  } finally {
    toast.dismiss(progress);
  }
}

export function ArchiveItem({ project }: { project: Project }) {
  return (
    <MenuItem icon={FileArchive} onSelect={() => void downloadArchive(project, true)}>
      Download archive
    </MenuItem>
  );
}
