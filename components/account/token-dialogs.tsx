import { useId, useState } from "react";
import { CopyButton } from "@/components/dialogs/copy-button";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import { Select } from "@/components/ui/select";
import type { TokenSummary } from "@/lib/project/account";
import { createToken, revokeToken } from "@/lib/workspace/account-api";
import { NameField } from "./form-parts";
import { useTask } from "./use-task";

const DAY_MS = 86_400_000;
const LIFETIMES = [
  { value: "7", label: "In 7 days" },
  { value: "30", label: "In 30 days" },
  { value: "90", label: "In 90 days" },
  { value: "365", label: "In a year" },
  { value: "never", label: "Never" },
];
const CODE_CLASS = "rounded-md bg-sunken px-3 py-2 font-mono text-xs";

const expiryAfter = (days: string) =>
  days === "never" ? undefined : new Date(Date.now() + Number(days) * DAY_MS).toISOString();

export function NewTokenDialog({ onMade, onClose }: { onMade: () => void; onClose: () => void }) {
  const form = useId();
  const [days, setDays] = useState("90");
  const [token, setToken] = useState<string>();
  const { busy, error, submit } = useTask();
  const onSubmit = submit(async (field) => {
    setToken((await createToken({ name: field("name"), expiresAt: expiryAfter(days) })).token);
    onMade();
  });

  if (token) {
    return (
      <Dialog
        title="Copy your token now"
        description="Crowfoot keeps only its hash, and cannot show it again."
        footer={<Button onClick={onClose}>Done</Button>}
        onClose={onClose}
      >
        <div className="flex items-center gap-2">
          <code className={`${CODE_CLASS} min-w-0 flex-1 break-all select-all`}>{token}</code>
          <CopyButton autoFocus variant="primary" text={token} />
        </div>
        <p className="text-muted">Send it with each request:</p>
        <pre className={`${CODE_CLASS} wrap-anywhere whitespace-pre-wrap`}>
          {`curl -H "Authorization: Bearer $TOKEN" \\\n  ${location.origin}/api/v1/projects`}
        </pre>
      </Dialog>
    );
  }
  const footer = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button type="submit" form={form} variant="primary" busy={busy}>
        Make token
      </Button>
    </>
  );
  return (
    <Dialog title="New API token" footer={footer} onClose={onClose}>
      <form id={form} onSubmit={onSubmit} className="flex flex-col gap-3">
        <NameField autoComplete="off" placeholder="What it is for, such as “Deploy pipeline”" />
        <Field label="Expires">
          <Select label="Expires" value={days} choices={LIFETIMES} onChange={setDays} />
        </Field>
      </form>
      {error && <Notice tone="error">{error}</Notice>}
    </Dialog>
  );
}

interface RevokeTokenDialogProps {
  token: TokenSummary;
  /** Also after a refusal, since the token may have been revoked elsewhere. */
  onSent: () => void;
  onClose: () => void;
}

export function RevokeTokenDialog({ token, onSent, onClose }: RevokeTokenDialogProps) {
  const { busy, error, run } = useTask();
  const revoke = () => revokeToken(token.id).finally(onSent).then(onClose);
  const footer = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button variant="danger" busy={busy} onClick={() => run(revoke)}>
        Revoke
      </Button>
    </>
  );
  return (
    <Dialog title={`Revoke “${token.name}”?`} footer={footer} onClose={onClose}>
      <p className="text-muted">Whatever uses this token stops working at once. This cannot be undone.</p>
      {error && <Notice tone="error">{error}</Notice>}
    </Dialog>
  );
}
