import type { Core } from "../core";

export class Archives {
  constructor(private readonly core: Core) {}
}
