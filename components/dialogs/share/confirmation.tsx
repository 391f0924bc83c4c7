import { useId, useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";

interface ConfirmationProps {
  question: string;
  /** The label of the button that does it. */
  action: string;
  busy: boolean;
  onConfirm: () => void;
  onCancel: () => void;
  children: ReactNode;
}

/** Asks in place, under what it is about, before something that cannot be taken back. */
export function Confirmation({ question, action, busy, onConfirm, onCancel, children }: ConfirmationProps) {
  const id = useId();
  const [opener] = useState(() => document.activeElement);
  const cancel = () => {
    if (opener instanceof HTMLElement) opener.focus();
    onCancel();
  };
  return (
    <div
      role="group"
      aria-labelledby={`${id}-question`}
      aria-describedby={`${id}-text`}
      className="flex flex-col gap-2 rounded-md bg-sunken p-3"
    >
      <p id={`${id}-question`} className="font-medium wrap-anywhere">
        {question}
      </p>
      <div id={`${id}-text`} className="flex flex-col gap-2">
        {children}
      </div>
      <div className="flex justify-end gap-2">
        <Button autoFocus onClick={cancel}>
          Cancel
        </Button>
        <Button variant="danger" busy={busy} onClick={onConfirm}>
          {action}
        </Button>
      </div>
    </div>
  );
}
