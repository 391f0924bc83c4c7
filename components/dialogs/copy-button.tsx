import { Check, Copy } from "lucide-react";
import { useEffect, useState, type ComponentProps } from "react";
import { toast } from "sonner";
import { Button } from "@/components/ui/button";
import { copyText } from "@/lib/workspace/clipboard";

/** Disabled while there is no text. */
export function CopyButton({ text, ...props }: { text: string | undefined } & ComponentProps<typeof Button>) {
  const [copied, setCopied] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setCopied(undefined), 2000);
    return () => clearTimeout(timer);
  }, [copied]);
  const done = text !== undefined && copied === text;
  const copy = () =>
    copyText(text ?? "").then(
      () => setCopied(text),
      (error: Error) => toast.error(error.message),
    );
  return (
    <Button {...props} icon={done ? Check : Copy} disabled={text === undefined} onClick={copy}>
      <span aria-live="polite">{done ? "Copied" : "Copy"}</span>
    </Button>
  );
}
