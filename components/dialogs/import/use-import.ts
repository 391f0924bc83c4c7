import { useMemo, useState } from "react";
import { pause, useRequest } from "@/components/ui/use-request";
import type { ChosenFile } from "./chosen-files";
import { readSource, withoutTables, type Imported, type Source } from "./source";

const NO_TABLES: ReadonlySet<string> = new Set();
const SELECTION_DELAY = 250;

export const isGiven = ({ kind, files, text, connection }: Source) =>
  kind === "files" ? files.length > 0 : /\S/.test(kind === "text" ? text : connection);

/** An import's state: the source as it is being given, what it was read as, and the chosen part of that. */
export function useImport(files: readonly ChosenFile[]) {
  const [source, setSource] = useState<Source>({ kind: "files", files, text: "", connection: "" });
  const [submitted, setSubmitted] = useState(isGiven(source) ? source : undefined);
  const [uploaded, setUploaded] = useState(0);
  const [excluded, exclude] = useState(NO_TABLES);

  const reading = useRequest<Imported>(
    useMemo(() => submitted && ((signal) => readSource(submitted, signal, setUploaded)), [submitted]),
  );
  const whole = reading.value;
  const isNoneChosen = excluded.size > 0 && excluded.size === whole?.summary.tables.length;
  const selection = useRequest<Imported>(
    useMemo(() => {
      if (!whole || excluded.size === 0 || isNoneChosen) return undefined;
      return (signal) => pause(SELECTION_DELAY, signal).then(() => withoutTables(whole, excluded, signal));
    }, [whole, excluded, isNoneChosen]),
  );

  /** Also cancels a reading, and goes back from the preview. */
  const edit = (next: Source) => {
    setSource(next);
    setSubmitted(undefined);
  };
  const read = (next: Source) => {
    setSource(next);
    setSubmitted(isGiven(next) ? { ...next } : undefined);
    setUploaded(0);
    exclude(NO_TABLES);
  };
  return {
    source,
    edit,
    read,
    isReading: submitted !== undefined && !whole && !reading.error,
    uploaded,
    error: reading.error,
    whole,
    excluded,
    exclude,
    isNoneChosen,
    selection,
    /** What an import would now bring in. */
    chosen: excluded.size === 0 ? whole : selection.value,
  };
}

export type ImportState = ReturnType<typeof useImport>;
