/** A project's playground. It outlives its dialog, so that going to a line of the text costs no rebuild. */
import { createStore } from "zustand/vanilla";
import type { Schema } from "@/lib/schema/model";
import type { Workspace } from "../workspace";
import type { Catalog } from "./catalog";
import { Engine } from "./engine";
import type { Filling } from "./fill";
import type { Build, Progress, Run, Snapshot } from "./session";

/** Text to run, and where it begins in the editor. */
export interface Query {
  readonly text: string;
  readonly line: number;
  readonly column: number;
}

export type Outcome =
  | ({ readonly kind: "ran" } & Query & Run)
  /** One that was still waiting for its turn costs no restart. */
  | { readonly kind: "cancelled"; readonly hadStarted: boolean }
  | { readonly kind: "crashed"; readonly message: string };

export interface PlaygroundState {
  readonly phase: "unbuilt" | "building" | "ready" | "running";
  readonly progress?: Progress;
  /** Why it is unbuilt, if that was not by choice. */
  readonly failure?: string;
  /** What it was, or is being, built from. */
  readonly source?: { readonly schema: Schema; readonly filling: Filling };
  readonly build?: Build;
  readonly catalog?: Catalog;
  readonly outcome?: Outcome;
}

const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

export class Playground {
  readonly store = createStore<PlaygroundState>(() => ({ phase: "unbuilt" }));
  #engine?: Engine;
  /** The data as it was before the present run. */
  #snapshot?: Snapshot;
  /** Saving or restoring, which the next run waits for. */
  #upkeep: Promise<unknown> = Promise.resolve();
  /** The run that is wanted, and whether Postgres has been given it. */
  #run?: { isSent: boolean };

  async build(schema: Schema, filling: Filling): Promise<void> {
    this.close();
    const engine = (this.#engine = new Engine((progress) => this.store.setState({ progress })));
    this.store.setState({ phase: "building", source: { schema, filling } });
    try {
      const build = await engine.build({ schema, filling });
      await this.#save(engine);
      this.store.setState({ phase: "ready", build, progress: undefined });
    } catch (error) {
      this.#fail(engine, error);
    }
  }

  async run(query: Query): Promise<void> {
    const engine = this.#engine;
    if (!engine || this.store.getState().phase !== "ready") return;
    const run = { isSent: false };
    this.#run = run;
    this.store.setState({ phase: "running" });
    await this.#upkeep;
    if (this.#run !== run) return;
    run.isSent = true;
    try {
      const result = await engine.call((session) => session.run(query.text));
      this.#run = undefined;
      // If the engine has been ended meanwhile, whoever ended it has taken over.
      this.#upkeep = this.#save(engine).catch(() => undefined);
      this.store.setState({ phase: "ready", outcome: { kind: "ran", ...query, ...result } });
    } catch (error) {
      if (this.#run === run) this.#stop({ kind: "crashed", message: messageOf(error) });
    }
  }

  /** Stops a build, or a run. */
  cancel(): void {
    const { phase } = this.store.getState();
    if (phase === "building") this.close();
    if (phase === "running") this.#stop({ kind: "cancelled", hadStarted: this.#run!.isSent });
  }

  close(): void {
    this.#engine?.end();
    this.#engine = this.#snapshot = this.#run = undefined;
    this.#upkeep = Promise.resolve();
    this.store.setState({ phase: "unbuilt", source: this.store.getState().source }, true);
  }

  async #save(engine: Engine) {
    const snapshot = await engine.call((session) => session.snapshot());
    if (!snapshot) return;
    this.#snapshot = snapshot;
    this.store.setState({ catalog: snapshot.catalog });
  }

  #stop(outcome: Outcome) {
    const wasSent = this.#run?.isSent;
    this.#run = undefined;
    this.store.setState({ phase: "ready", outcome });
    if (!wasSent) return;
    this.#engine?.end();
    const engine = (this.#engine = new Engine());
    const snapshot = this.#snapshot!;
    this.#upkeep = engine
      .call((session) => session.restore(snapshot))
      .catch((error) => this.#fail(engine, error));
  }

  #fail(engine: Engine, error: unknown) {
    if (engine !== this.#engine) return;
    this.close();
    this.store.setState({ failure: messageOf(error) });
  }
}

/** Fewer rows in a large schema, so that the first result does not wait for them. */
export const usualFilling = ({ tables }: Schema): Filling => ({
  rows: tables.length > 200 ? 10 : 50,
  seed: 1,
});

const playgrounds = new WeakMap<Workspace, Playground>();

export function playgroundOf(workspace: Workspace): Playground {
  const known = playgrounds.get(workspace);
  if (known) return known;
  const playground = new Playground();
  playgrounds.set(workspace, playground);
  // The awareness ends when the project is left.
  workspace.awareness.on("destroy", () => playground.close());
  return playground;
}
