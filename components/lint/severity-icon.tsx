import { CircleAlert, Info, TriangleAlert } from "lucide-react";
import type { Diagnostic } from "@/lib/schema/diagnostics";

const LOOKS = {
  error: { icon: CircleAlert, tone: "text-danger" },
  warning: { icon: TriangleAlert, tone: "text-warning" },
  loss: { icon: TriangleAlert, tone: "text-warning" },
  info: { icon: Info, tone: "text-muted" },
};

export function SeverityIcon({ severity, size = 13 }: Pick<Diagnostic, "severity"> & { size?: number }) {
  const { icon: Icon, tone } = LOOKS[severity];
  return <Icon size={size} role="img" aria-label={severity} className={`shrink-0 ${tone}`} />;
}
