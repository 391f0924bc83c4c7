import { proxy } from "comlink";
import { useMemo, useState } from "react";
import { useRequest } from "@/components/ui/use-request";
import { isDataFileName, type ReadingOptions } from "@/lib/data-check/request";
import { findTable } from "@/lib/schema/lookup";
import type { Schema } from "@/lib/schema/model";
import type { DataJob } from "@/lib/workspace/data-check/data-tasks";
import { inDataWorker } from "@/lib/workspace/data-check/in-data-worker";
import type { ChosenFile } from "../import/chosen-files";

/** A file takes the place of the one with its name, even in a folder, which is how a mended file is checked again. */
function withFiles(chosen: readonly ChosenFile[], added: readonly ChosenFile[]): ChosenFile[] {
  const files = new Map(chosen.map((file) => [file.name, file]));
  for (const file of added) {
    const namesakes = chosen.filter(({ name }) => `/${name}`.endsWith(`/${file.name}`));
    const { name } = namesakes.length === 1 ? namesakes[0]! : file;
    files.set(name, { ...file, name });
  }
  return [...files.values()];
}

/** The files, their tables, and the check of them. A change to a file or an option drops the result. */
export function useDataCheck(schema: Schema) {
  const [chosen, setChosen] = useState<readonly ChosenFile[]>([]);
  const [picks, setPicks] = useState<ReadonlyMap<string, string | null>>(new Map());
  const [options, setOptions] = useState<ReadingOptions>({});
  const [job, setJob] = useState<DataJob>();
  const [progress, setProgress] = useState<{ job: DataJob; file: string; share: number }>();

  const matching = useRequest(
    useMemo(
      () =>
        chosen.length > 0
          ? (signal: AbortSignal) => inDataWorker(signal, (tasks) => tasks.match(schema, chosen))
          : undefined,
      [schema, chosen],
    ),
  );
  const files = chosen.map((file, at) => {
    const pick = picks.get(file.name);
    const isPicked = pick === null || (pick !== undefined && findTable(schema, pick));
    return { ...file, table: (isPicked ? pick : matching.value?.[at]) ?? null };
  });
  const checking = useRequest(
    useMemo(() => {
      if (!job) return undefined;
      const onProgress = proxy((file: string, share: number) => setProgress({ job, file, share }));
      return (signal: AbortSignal) => inDataWorker(signal, (tasks) => tasks.check(job, onProgress));
    }, [job]),
  );
  const stop = () => setJob(undefined);

  return {
    files,
    options,
    job,
    result: checking.value,
    error: matching.error ?? checking.error,
    isMatching: chosen.length > 0 && !matching.value && !matching.error,
    isRunning: job !== undefined && !checking.value && !checking.error,
    progress: progress?.job === job ? progress : undefined,
    start: () => setJob({ schema, files, options }),
    stop,
    retry: () => (matching.error ? matching : checking).reload(),
    add(added: readonly ChosenFile[]) {
      const wanted = added.filter(({ name }) => !name.includes("/") || isDataFileName(name));
      stop();
      setChosen((now) => withFiles(now, wanted));
      return wanted.length;
    },
    remove(name: string) {
      stop();
      setChosen((now) => now.filter((file) => file.name !== name));
    },
    pick(name: string, table: string | null) {
      stop();
      setPicks((now) => new Map(now).set(name, table));
    },
    setOptions(next: ReadingOptions) {
      stop();
      setOptions(next);
    },
  };
}
