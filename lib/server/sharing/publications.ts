import type { Core } from "../core";

export class Publications {
  constructor(private readonly core: Core) {}
}
