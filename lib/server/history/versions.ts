import type { Core } from "../core";

export class Versions {
  constructor(private readonly core: Core) {}

  async stop(): Promise<void> {}
}
