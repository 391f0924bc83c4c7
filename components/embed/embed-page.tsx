"use client";
import { CloudOff, ExternalLink } from "lucide-react";
import { IconButton } from "@/components/ui/button";
import { Logo } from "@/components/ui/logo";
import { Progress } from "@/components/ui/progress";
import { applyTheme } from "@/components/ui/theme";
import { WorkspaceContext } from "@/components/workspace/context";
import { THEMES } from "@/lib/diagram/palette";
import { EmbedCanvas } from "./embed-canvas";
import { Unpublished } from "./unpublished";
import { useEmbed } from "./use-embed";

// The theme's module has just applied the reader's own, and an effect would undo that only after a paint.
if (typeof window !== "undefined") {
  const theme = THEMES.find((theme) => theme === new URLSearchParams(location.search).get("theme"));
  if (theme) applyTheme(theme);
}

export function EmbedPage(props: { token: string; name: string }) {
  const { name, workspace, news } = useEmbed(props.token, props.name);
  if (news === "unpublished") return <Unpublished />;
  const isCutOff = news === "unreachable";
  return (
    <div className="flex h-dvh flex-col overflow-clip">
      <header className="flex h-9 shrink-0 items-center gap-2 border-b bg-surface pr-1.5 pl-2.5">
        <Logo size={18} />
        <h1 className="min-w-0 flex-1 truncate font-medium">{name}</h1>
        <span role="status" className="flex items-center gap-1.5 text-xs text-warning">
          {workspace && isCutOff && (
            <>
              <CloudOff size={14} aria-hidden />
              May be out of date
            </>
          )}
        </span>
        <IconButton
          small
          label="Open in a new tab"
          icon={ExternalLink}
          onClick={() => open(location.href, "_blank", "noopener")}
        />
      </header>
      <main className="flex min-h-0 flex-1 items-center justify-center">
        {workspace ? (
          <WorkspaceContext value={workspace}>
            <EmbedCanvas />
          </WorkspaceContext>
        ) : (
          <Progress
            label={isCutOff ? "The server cannot be reached. Trying again…" : "Opening the diagram…"}
          />
        )}
      </main>
    </div>
  );
}
