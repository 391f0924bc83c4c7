import { useCallback, useState } from "react";
import { useRequest } from "@/components/ui/use-request";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { RULES_SETTING } from "@/lib/lint/settings";
import { NO_FINDINGS } from "@/lib/workspace/lint/listed";
import type { RuleRow } from "@/lib/workspace/lint/rule-rows";

export const useFindings = () => useWorkspaceState(({ lint }) => lint?.findings ?? NO_FINDINGS);

/** The rules as the text sets them. The last answer stays until the next has come. */
export function useRuleRows(): { rows?: readonly RuleRow[]; error?: Error } {
  const { analysis } = useWorkspace();
  const text = useWorkspaceState(({ schema }) => schema.settings?.[RULES_SETTING]);
  // eslint-disable-next-line react-hooks/exhaustive-deps -- The worker reads the text from its own copy.
  const { value, error } = useRequest(useCallback(() => analysis.query("ruleRows"), [analysis, text]));
  const [rows, setRows] = useState(value);
  if (value && value !== rows) setRows(value);
  return { rows, error };
}
