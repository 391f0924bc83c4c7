import { useCallback, useEffect, useState } from "react";
import { pause, useRequest } from "@/components/ui/use-request";
import type { OutputKind } from "@/lib/sample-data/output/files";
import type { SampleJob } from "@/lib/workspace/sample-data/job";
import { Sampler } from "@/lib/workspace/sample-data/sampler";

const TYPING_MS = 120;

/** Tells one preview from the next, since the grid measures its columns once. */
let made = 0;

/** `last` is the latest preview that was made, which stays in sight while the next one is. */
export function useSamplePreview(job: SampleJob, kind: OutputKind, table: string | undefined) {
  const [sampler] = useState(() => new Sampler());
  useEffect(() => () => sampler.end(), [sampler]);
  const load = useCallback(
    async (signal: AbortSignal) => {
      await pause(TYPING_MS, signal);
      return { ...(await sampler.run(job, (it) => it.preview(kind, table), signal)), key: ++made };
    },
    [sampler, job, kind, table],
  );
  const [cancelled, setCancelled] = useState<typeof load>();
  const isCancelled = cancelled === load;
  const { value, error, reload } = useRequest(isCancelled ? undefined : load);
  const [last, setLast] = useState(value);
  if (value && value !== last) setLast(value);
  return {
    value,
    last: error || isCancelled ? undefined : last,
    error,
    isCancelled,
    cancel: () => setCancelled(() => load),
    retry: isCancelled ? () => setCancelled(undefined) : reload,
  };
}
