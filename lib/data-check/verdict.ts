import { counted } from "@/lib/schema/diagnostics";
import type { DataReport } from "./findings";

export function verdictOf({ valid, errors, warnings, files }: DataReport): string {
  const checked = files.filter(({ table }) => table !== undefined);
  const rows = checked.reduce((sum, file) => sum + file.rows, 0);
  const found = `${valid ? "no errors" : counted(errors, "error")}${warnings ? ` and ${counted(warnings, "warning")}` : ""}`;
  return `${valid ? "Passed" : "Failed"}: ${found}. Checked ${counted(rows, "row")} in ${counted(checked.length, "file")}.`;
}
