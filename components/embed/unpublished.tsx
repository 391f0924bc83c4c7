"use client";
import { EyeOff } from "lucide-react";
import { EmptyState } from "@/components/ui/notice";

/** It has no link to the dashboard, which would refuse to show in the frame. */
export function Unpublished() {
  return (
    <main className="flex h-dvh">
      <EmptyState
        icon={EyeOff}
        title="This diagram is not published"
        text="Its owner has turned the embed off, or the project was deleted."
      />
    </main>
  );
}
