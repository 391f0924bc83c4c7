import type { Action } from "./action";

export const TEXT_ACTIONS = {} satisfies Record<string, Action>;
