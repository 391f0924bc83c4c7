import { Checkbox } from "@/components/ui/field";
import { Select } from "@/components/ui/select";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { partsOf, type ExportScope } from "./export-scope";

export function ScopeControl({
  scope,
  onChange,
}: {
  scope: ExportScope;
  onChange: (scope: ExportScope) => void;
}) {
  const workspace = useWorkspace();
  const schema = useWorkspaceState((state) => state.schema);
  const parts = partsOf({ ...workspace.state, schema });
  if (parts.length === 1) return null;
  return (
    <div className="flex flex-wrap items-center gap-3">
      <div className="w-57 max-sm:w-full">
        <Select
          label="What to export"
          value={scope.part}
          choices={parts}
          onChange={(part) => onChange({ ...scope, part })}
        />
      </div>
      {scope.part !== "whole" && (
        <Checkbox
          checked={scope.withNeighbours}
          onChange={(withNeighbours) => onChange({ ...scope, withNeighbours })}
        >
          With neighbouring tables
        </Checkbox>
      )}
    </div>
  );
}
