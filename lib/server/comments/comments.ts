import type { Core } from "../core";

export class Comments {
  constructor(private readonly core: Core) {}
}
