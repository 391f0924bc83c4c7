import clsx from "clsx";
import { ELEMENT_ICONS } from "@/components/navigation/element-icons";
import type { Subject } from "@/lib/workspace/comments/follower";
import { describeSubject, labelOf } from "@/lib/workspace/comments/subjects";

export function SubjectName({ subject }: { subject: Subject }) {
  const { element, gone } = subject;
  const Icon = ELEMENT_ICONS[element.kind];
  return (
    <span title={describeSubject(subject)} className="flex min-w-0 items-center gap-1.5 text-xs">
      <Icon size={13} className="shrink-0 text-muted" aria-hidden />
      <span className={clsx("truncate", gone ? "text-muted italic" : "font-semibold")}>
        {gone ? `On ${describeSubject(subject)}` : labelOf(element)}
      </span>
    </span>
  );
}
