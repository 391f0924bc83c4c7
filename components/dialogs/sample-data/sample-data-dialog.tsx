"use client";
import { FileWarning, Table2 } from "lucide-react";
import { useState } from "react";
import { Dialog } from "@/components/ui/dialog";
import { EmptyState } from "@/components/ui/notice";
import { useWorkspace } from "@/components/workspace/context";
import { counted } from "@/lib/schema/diagnostics";
import { selectedTables } from "@/lib/workspace/selection";
import { DiagnosticList } from "../diagnostic-list";
import { SampleForm } from "./sample-form";

export function SampleDataDialog({ onClose }: { onClose: () => void }) {
  const workspace = useWorkspace();
  // As it was on opening, or every keystroke of someone else's would start the work again.
  const [state] = useState(workspace.state);
  const only = state.dialog === "sample-table" ? selectedTables(state)[0] : undefined;
  const errors = state.diagnostics.filter(({ severity }) => severity === "error");
  const isEmpty = state.schema.tables.length === 0;
  return (
    <Dialog
      title={only ? `Sample data for ${only}` : "Sample data"}
      description={
        only
          ? "Rows for this table, and for the tables that it refers to."
          : "Rows that fit the types, keys and checks. The same seed gives the same rows."
      }
      size={errors.length > 0 || isEmpty ? "medium" : "wide"}
      onClose={onClose}
    >
      {errors.length > 0 ? (
        <>
          <EmptyState
            icon={FileWarning}
            title={`The text has ${counted(errors.length, "error")}`}
            text="Rows made from it could be wrong. Mend the text first."
          />
          <DiagnosticList title="Errors in the text" diagnostics={errors} />
        </>
      ) : isEmpty ? (
        <EmptyState
          icon={Table2}
          title="There are no tables yet"
          text="Add or import one, and it can have rows."
        />
      ) : (
        <SampleForm schema={state.schema} only={only} />
      )}
    </Dialog>
  );
}
