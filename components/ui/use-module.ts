import { useEffect, useState } from "react";

const loaded = new WeakMap<() => Promise<unknown>, unknown>();

/**
 * Loads code on demand. `load` is a constant of its module.
 * React holds back what a Suspense boundary reveals by 300 ms, which this does not.
 */
export function useModule<Module>(load: () => Promise<Module>): { module?: Module; failed: boolean } {
  const [outcome, setOutcome] = useState<{ load: typeof load; failed: boolean }>();
  useEffect(() => {
    if (loaded.has(load)) return setOutcome({ load, failed: false });
    load().then(
      (module) => {
        loaded.set(load, module);
        setOutcome({ load, failed: false });
      },
      () => setOutcome({ load, failed: true }),
    );
  }, [load]);
  return { module: loaded.get(load) as Module | undefined, failed: outcome?.load === load && outcome.failed };
}
