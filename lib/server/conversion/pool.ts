import { Piscina } from "piscina";
import { InputError } from "@/lib/schema/diagnostics";
import { logFault } from "../log";
import { Refusal } from "../refusal";
import { largeBuffers } from "./hand-over";
import type { TaskInput, TaskName, TaskOutput } from "./tasks";
import type { Outcome } from "./worker";

interface Limits {
  readonly seconds: number;
  readonly heapMegabytes: number;
  readonly threads: number;
  readonly waiting: number;
}

const LIMITS: Limits = { seconds: 120, heapMegabytes: 2048, threads: 4, waiting: 64 };

/** A live import must not pick up the server's own credentials, so its thread does not get them. */
const withoutDatabaseVariables = () =>
  Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(PG|(DATABASE|REDIS)_URL$|CROWFOOT_OIDC_)/.test(name)),
  );

/** Threads for conversions and live imports, so that a large one never stalls anyone's typing. */
export class ConversionPool {
  readonly #threads: Piscina;

  constructor(
    filename: string,
    private readonly limits = LIMITS,
  ) {
    this.#threads = new Piscina({
      filename,
      minThreads: 1,
      maxThreads: limits.threads,
      idleTimeout: 60_000,
      resourceLimits: { maxOldGenerationSizeMb: limits.heapMegabytes },
      env: withoutDatabaseVariables(),
      // Otherwise an idle thread blocks, and a database connection that it is closing stays open.
      atomics: "disabled",
    });
    this.#threads.on("error", (error) => logFault("A conversion thread failed", error));
  }

  /** When `signal` aborts or time is up, the task's thread is ended, whatever it is doing. */
  async run<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    signal = new AbortController().signal,
    /** Bytes in `input` that the caller has no more use for. */
    spent: readonly unknown[] = [],
  ): Promise<TaskOutput<Name>> {
    const { seconds, heapMegabytes, waiting } = this.limits;
    if (this.#threads.queueSize >= waiting) {
      throw new Refusal(503, "busy", "Crowfoot is busy with other conversions. Try again in a minute.");
    }
    const deadline = new AbortController();
    const timer = setTimeout(() => deadline.abort(), seconds * 1000);
    let outcome: Outcome<TaskOutput<Name>>;
    try {
      outcome = await this.#threads.run(
        { name, input },
        { signal: AbortSignal.any([signal, deadline.signal]), transferList: largeBuffers(spent) },
      );
    } catch (error) {
      const advice = 'Split the source, or use "crowfoot convert", which has no such limit.';
      if (deadline.signal.aborted) {
        throw new Refusal(422, "too-slow", `This was stopped after ${seconds} seconds. ${advice}`);
      }
      if (error instanceof Error && "code" in error && error.code === "ERR_WORKER_OUT_OF_MEMORY") {
        throw new Refusal(
          422,
          "out-of-memory",
          `This needs more than ${heapMegabytes} MB of memory. ${advice}`,
        );
      }
      throw error;
    } finally {
      clearTimeout(timer);
    }
    if ("output" in outcome) return outcome.output;
    if ("declined" in outcome)
      throw new Refusal(outcome.declined.status, outcome.declined.code, outcome.declined.message);
    const { code, message, place, diagnostics } = outcome.refused;
    throw new InputError(code, message, place, diagnostics);
  }

  close(): Promise<void> {
    return this.#threads.destroy();
  }
}
