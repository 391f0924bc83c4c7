import type { Core } from "../core";

export class Members {
  constructor(private readonly core: Core) {}
}
