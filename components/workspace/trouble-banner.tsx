import type { ReactNode } from "react";
import { downloadText } from "@/components/offline/download-text";
import { Button } from "@/components/ui/button";
import { useWorkspace, useWorkspaceState } from "./context";

const TONES = { warning: "bg-warning-soft text-warning", error: "bg-danger-soft text-danger" };

interface BannerProps {
  tone: keyof typeof TONES;
  text: string;
  /** What can be done about it. */
  children: ReactNode;
}

export function Banner({ tone, text, children }: BannerProps) {
  return (
    <div
      role="alert"
      className={`flex flex-wrap items-center justify-center gap-x-4 gap-y-1.5 border-b px-3 py-1.5 text-center ${TONES[tone]}`}
    >
      {text}
      <span className="flex flex-wrap justify-center gap-2 text-ink empty:hidden">{children}</span>
    </div>
  );
}

/** Whatever has gone wrong, the text in this tab can still be taken away. */
export function TroubleBanner() {
  const workspace = useWorkspace();
  const failure = useWorkspaceState((state) => state.failure);
  const hasText = useWorkspaceState((state) => state.files.length > 0);
  if (!failure) return null;
  return (
    <Banner tone="error" text={failure}>
      {hasText && (
        <Button small onClick={() => downloadText(workspace.state.project.name, workspace.sources())}>
          Download the text
        </Button>
      )}
    </Banner>
  );
}
