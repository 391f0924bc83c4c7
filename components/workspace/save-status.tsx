import clsx from "clsx";
import { Check, CloudAlert, CloudOff, CloudUpload, Eye, Lock } from "lucide-react";
import { Tooltip } from "@/components/ui/tooltip";
import { canEdit } from "@/lib/project/protocol";
import type { WorkspaceState } from "@/lib/workspace/state";
import { useWorkspaceState } from "./context";

const STATUSES = {
  connecting: { icon: CloudUpload, label: "Connecting", hint: "Opening the project.", tone: "text-muted" },
  saving: {
    icon: CloudUpload,
    label: "Saving",
    hint: "Your last changes are on their way.",
    tone: "text-muted",
  },
  saved: { icon: Check, label: "Saved", hint: "Every change is stored on the server.", tone: "text-muted" },
  viewing: {
    icon: Eye,
    label: "View only",
    hint: "You see changes live, and cannot make any.",
    tone: "text-muted",
  },
  offline: {
    icon: CloudOff,
    label: "Offline",
    hint: "Changes are kept in this browser, even if you close the tab, and saved once the server is back.",
    tone: "bg-warning-soft text-warning",
  },
  "offline-viewing": {
    icon: CloudOff,
    label: "Offline",
    hint: "You see the project as it was when the server was last reached.",
    tone: "bg-warning-soft text-warning",
  },
  failed: {
    icon: CloudAlert,
    label: "Not saved",
    hint: "The server cannot write to its database. Changes are kept in this browser, and saved once it can.",
    tone: "bg-danger-soft text-danger",
  },
  "too-large": {
    icon: CloudAlert,
    label: "Too large",
    hint: "The last changes would take the project past the server's limit of 64 MB, and are not saved.",
    tone: "bg-danger-soft text-danger",
  },
  removed: {
    icon: Lock,
    label: "No access",
    hint: "Nothing more is saved.",
    tone: "bg-danger-soft text-danger",
  },
  "signed-out": {
    icon: Lock,
    label: "Signed out",
    hint: "Nothing is saved until you sign in again.",
    tone: "bg-warning-soft text-warning",
  },
};

const NO_STORAGE = "This browser cannot store changes. Keep this tab open until they are saved.";

function statusOf({ saveState, accessLost, project }: WorkspaceState): keyof typeof STATUSES {
  if (accessLost) return accessLost === "removed" ? "removed" : "signed-out";
  if (canEdit(project.role)) return saveState;
  return saveState === "saved" ? "viewing" : saveState === "offline" ? "offline-viewing" : saveState;
}

export function SaveStatus() {
  const status = useWorkspaceState(statusOf);
  const { icon: Icon, label, hint, tone } = STATUSES[status];
  const canKeep = useWorkspaceState((state) => state.canKeep);
  const needsTab = !canKeep && (status === "offline" || status === "failed");
  return (
    <Tooltip label={needsTab ? NO_STORAGE : hint}>
      {/* Typing goes between saving and saved all the time, which is no news. */}
      <span
        role="status"
        aria-label="Save state"
        aria-live={status === "saving" || status === "saved" ? "off" : "polite"}
        className={clsx("flex h-6 shrink-0 items-center gap-1.5 rounded-md px-1.5 text-xs sm:min-w-18", tone)}
      >
        <Icon size={14} aria-hidden />
        <span className="max-sm:sr-only">{label}</span>
      </span>
    </Tooltip>
  );
}
