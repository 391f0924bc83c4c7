/** The rules of RelSpec's inspector, under its names. Its `circular_dependency` is with the rules of cycles. */
import type { Rule } from "../rule";
import { KEY_RULES } from "./relspec-keys";
import { NAME_RULES } from "./relspec-names";

export const RELSPEC_RULES: readonly Rule[] = [...KEY_RULES, ...NAME_RULES];
