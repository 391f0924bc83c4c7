import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";

/** A request that failed, and the way to send it again. */
export function Failure({ error, onRetry }: { error: Error; onRetry: () => void }) {
  return (
    <Notice tone="error">
      <div className="flex items-start justify-between gap-3">
        {error.message}
        <Button small className="-my-1 text-ink" onClick={onRetry}>
          Try again
        </Button>
      </div>
    </Notice>
  );
}
