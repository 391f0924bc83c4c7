import { useState } from "react";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { report } from "@/components/workspace/report";

interface DiscardButtonProps {
  projectName: string;
  onDownload: () => void;
  onDiscard: () => Promise<void>;
}

/** Asks first, since the edits are nowhere else. */
export function DiscardButton({ projectName, onDownload, onDiscard }: DiscardButtonProps) {
  const [step, setStep] = useState<"asking" | "discarding">();
  const close = () => setStep(undefined);
  const discard = () => {
    setStep("discarding");
    void report(onDiscard).then(close);
  };
  const footer = (
    <>
      <Button onClick={close}>Cancel</Button>
      <Button onClick={onDownload}>Download the text</Button>
      <Button variant="danger" busy={step === "discarding"} onClick={discard}>
        Discard
      </Button>
    </>
  );
  return (
    <>
      <Button small onClick={() => setStep("asking")}>
        Discard
      </Button>
      {step && (
        <Dialog title={`Discard your unsent edits to “${projectName}”?`} footer={footer} onClose={close}>
          <p className="text-muted">They are in this browser and nowhere else. This cannot be undone.</p>
        </Dialog>
      )}
    </>
  );
}
