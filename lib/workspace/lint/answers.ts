/** All of lint that the worker loads when it is first asked about it. */
import type { Analyzer } from "@/lib/dbml/analyzer";
import { remembered } from "@/lib/lint/context";
import { LiveLint } from "./live-lint";

export { rangeOfFinding } from "./places";
export { offersFor, offersIn, planRemedy } from "./remedies";
export { ruleRows } from "./rule-rows";

export const lintOf = remembered((analyzer: Analyzer) => new LiveLint(analyzer));
