import { proxy } from "comlink";
import { useEffect, useRef, useState } from "react";
import { report } from "@/components/workspace/report";
import type { OutputKind } from "@/lib/sample-data/output/files";
import { download } from "@/lib/workspace/download";
import type { SampleJob } from "@/lib/workspace/sample-data/job";
import { Sampler } from "@/lib/workspace/sample-data/sampler";
import { fileName } from "../export/file-name";

/** It has a worker of its own, so that a change to the preview does not end it. `bytes` is set while it runs. */
export function useSampleDownload(projectName: string) {
  const [bytes, setBytes] = useState<number>();
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);

  async function save(job: SampleJob, kind: OutputKind) {
    const controller = (running.current = new AbortController());
    const { signal } = controller;
    const sampler = new Sampler();
    const onProgress = proxy((written: number) => void (signal.aborted || setBytes(written)));
    setBytes(0);
    try {
      const { extension, content } = await sampler.run(job, (it) => it.file(kind, onProgress), signal);
      download(fileName(projectName, `-${kind === "delete" ? "delete" : "rows"}${extension}`), content);
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      // Progress comes on a channel of its own, and may arrive after the result.
      controller.abort();
      sampler.end();
      setBytes(undefined);
    }
  }

  return {
    bytes,
    start: (job: SampleJob, kind: OutputKind) => report(() => save(job, kind)),
    cancel: () => running.current?.abort(),
  };
}
