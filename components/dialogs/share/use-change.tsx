import { useState } from "react";
import { Notice } from "@/components/ui/notice";

/** Runs a change, and keeps its failure to be shown beside what it was about. */
export function useChange() {
  const [status, setStatus] = useState<"busy" | Error>();
  const run = (change: () => Promise<void>) => {
    setStatus("busy");
    change().then(() => setStatus(undefined), setStatus);
  };
  return {
    run,
    isBusy: status === "busy",
    failure: status instanceof Error && <Notice tone="error">{status.message}</Notice>,
  };
}
