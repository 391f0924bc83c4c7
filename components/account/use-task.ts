import { useEffect, useState, type FormEvent } from "react";

interface Task {
  readonly busy: boolean;
  readonly error?: string;
  run(work: () => Promise<unknown>): void;
  /** A form's `onSubmit`. The browser holds the values, so none is lost that was typed before the page woke up. */
  submit(
    work: (field: (name: string) => string, form: HTMLFormElement) => Promise<unknown>,
  ): (event: FormEvent<HTMLFormElement>) => void;
}

/** A request that a button or a form sends. One that `leaves` the page stays busy until the page has gone. */
export function useTask({ leaves = false } = {}): Task {
  const [status, setStatus] = useState<"busy" | Error>();
  // The Back button can bring the page back just as it was left.
  useEffect(() => {
    const reset = ({ persisted }: PageTransitionEvent) => persisted && setStatus(undefined);
    window.addEventListener("pageshow", reset);
    return () => window.removeEventListener("pageshow", reset);
  }, []);

  const run: Task["run"] = (work) => {
    setStatus("busy");
    work().then(() => leaves || setStatus(undefined), setStatus);
  };
  return {
    busy: status === "busy",
    error: status instanceof Error ? status.message : undefined,
    run,
    submit: (work) => (event) => {
      event.preventDefault();
      const form = event.currentTarget;
      const values = new FormData(form);
      run(() => work((name) => String(values.get(name)), form));
    },
  };
}
