import { useCallback, useEffect, useState } from "react";

type Load<Value> = (signal: AbortSignal) => Promise<Value>;

interface Request<Value> {
  /** The answer to the present `load`. It stays while a reload is under way, and if that fails. */
  readonly value?: Value;
  readonly error?: Error;
  readonly reload: () => void;
  /** Changes the answer ahead of the server, and drops a reload that is under way. */
  readonly update: (change: (value: Value) => Value) => void;
}

/** Runs `load` whenever it changes, and aborts the run before. Without `load`, nothing runs. */
export function useRequest<Value>(load: Load<Value> | undefined): Request<Value> {
  const [outcome, setOutcome] = useState<{ load: Load<Value>; value?: Value; error?: Error }>();
  const [attempt, setAttempt] = useState(0);
  const [running] = useState<{ controller?: AbortController }>({});
  useEffect(() => {
    if (!load) return;
    const controller = (running.controller = new AbortController());
    const { signal } = controller;
    load(signal).then(
      (value) => signal.aborted || setOutcome({ load, value }),
      (error: Error) =>
        signal.aborted || setOutcome((last) => ({ ...(last?.load === load && last), load, error })),
    );
    return () => controller.abort();
  }, [load, attempt, running]);

  const reload = useCallback(() => {
    setOutcome((last) => last && { ...last, error: undefined });
    setAttempt((count) => count + 1);
  }, []);
  const update = useCallback(
    (change: (value: Value) => Value) => {
      running.controller?.abort();
      setOutcome((last) => (last?.value === undefined ? last : { ...last, value: change(last.value) }));
    },
    [running],
  );
  const current = outcome?.load === load ? outcome : undefined;
  return { value: current?.value, error: current?.error, reload, update };
}

/** Rejects if the request is aborted meanwhile, so that only the last of several quick changes is sent. */
export function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds)).then(() => signal.throwIfAborted());
}
