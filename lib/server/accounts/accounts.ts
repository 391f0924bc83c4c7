import type { Core } from "../core";

export class Accounts {
  constructor(private readonly core: Core) {}
}
