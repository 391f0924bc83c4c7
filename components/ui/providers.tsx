"use client";
import { Tooltip } from "radix-ui";
import type { ReactNode } from "react";
import { Toaster } from "sonner";
import { useArrival } from "@/components/offline/holder";

const TOAST_CLASSES = {
  toast:
    "flex w-full items-center gap-2.5 rounded-lg border bg-raised px-3.5 py-3 font-sans text-sm text-ink shadow-float",
  content: "min-w-0 flex-1 wrap-anywhere",
  description: "text-muted",
  error: "[&_[data-icon]]:text-danger",
  success: "[&_[data-icon]]:text-success",
  warning: "[&_[data-icon]]:text-warning",
  actionButton: "shrink-0 rounded-md px-2 py-1 font-medium text-accent-ink hover:bg-hover",
};

export function Providers({ children }: { children: ReactNode }) {
  useArrival();
  return (
    <Tooltip.Provider delayDuration={400} disableHoverableContent>
      {children}
      <Toaster
        position="bottom-center"
        offset={64}
        toastOptions={{ unstyled: true, classNames: TOAST_CLASSES }}
      />
    </Tooltip.Provider>
  );
}
