import type { FindingKind } from "../findings";

export interface Fault {
  readonly kind: FindingKind;
  readonly message: () => string;
}

/** Gives the one spelling that equal values share, or what is wrong with the text. */
export type ValueReader = (text: string) => string | Fault;

export const fault = (kind: FindingKind, message: string): Fault => ({ kind, message: () => message });
