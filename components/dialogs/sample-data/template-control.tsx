import { FileDown, FileText, X } from "lucide-react";
import { useRef, type ChangeEvent } from "react";
import { Button, IconButton } from "@/components/ui/button";
import { report } from "@/components/workspace/report";
import type { SourceFile } from "@/lib/formats/format";

const MAX_TEMPLATE_MB = 10;

interface TemplateControlProps {
  template: SourceFile | undefined;
  onChange: (template: SourceFile | undefined) => void;
  onDownloadNew: () => void;
}

export function TemplateControl({ template, onChange, onDownloadNew }: TemplateControlProps) {
  const picker = useRef<HTMLInputElement>(null);
  const choose = ({ target }: ChangeEvent<HTMLInputElement>) => {
    const file = target.files?.[0];
    // Or the same file, mended and chosen again, would not count as a change.
    target.value = "";
    if (!file) return;
    report(async () => {
      if (file.size > MAX_TEMPLATE_MB * 2 ** 20)
        throw new Error(`A template may have at most ${MAX_TEMPLATE_MB} MB.`);
      onChange({ name: file.name, text: await file.text() });
    });
  };
  return (
    <div role="group" aria-label="Template" className="flex flex-col gap-1">
      <span className="text-xs font-medium text-muted">Template</span>
      <div className="flex gap-1">
        <Button icon={FileText} className="max-w-44" onClick={() => picker.current?.click()}>
          <span className="truncate">{template?.name ?? "Choose a file"}</span>
        </Button>
        {template ? (
          <IconButton label="Remove the template" icon={X} onClick={() => onChange(undefined)} />
        ) : (
          <IconButton label="Download a template to start from" icon={FileDown} onClick={onDownloadNew} />
        )}
      </div>
      <input
        ref={picker}
        type="file"
        accept=".yaml,.yml,.json"
        hidden
        aria-label="Template file"
        onChange={choose}
      />
    </div>
  );
}
