/** Crowfoot's own rules. Within a category, they are listed in this order. */
import type { Rule } from "../rule";
import { COLUMN_TYPE_RULES } from "./column-types";
import { DEFAULT_RULES } from "./defaults";
import { INCONSISTENT_TYPE } from "./inconsistent-type";
import { INDEX_RULES } from "./indexes";
import { KEY_RULES } from "./keys";
import { MISSING_REFERENCE } from "./missing-reference";
import { NAME_CLASH_RULES } from "./name-clashes";
import { NAME_RULES } from "./names";
import { NOTE_RULES } from "./notes";
import { REFERENCE_ACTION_RULES } from "./reference-actions";
import { REFERENCE_TARGET_RULES } from "./reference-targets";
import { REFERENCE_TYPE_RULES } from "./reference-types";
import { TYPE_NAME_RULES } from "./type-names";
import { UNKNOWN_COLUMN } from "./unknown-column";

export const DESIGN_RULES: readonly Rule[] = [
  ...KEY_RULES,
  ...REFERENCE_TYPE_RULES,
  ...REFERENCE_ACTION_RULES,
  MISSING_REFERENCE,
  ...REFERENCE_TARGET_RULES,
  ...INDEX_RULES,
  ...DEFAULT_RULES,
  ...TYPE_NAME_RULES,
  INCONSISTENT_TYPE,
  ...COLUMN_TYPE_RULES,
  UNKNOWN_COLUMN,
  ...NAME_CLASH_RULES,
  ...NAME_RULES,
  ...NOTE_RULES,
];
