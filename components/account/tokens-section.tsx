import { Plus } from "lucide-react";
import { useState } from "react";
import { Failure } from "@/components/dialogs/failure";
import { Button } from "@/components/ui/button";
import { TimeAgo } from "@/components/ui/time-ago";
import { useRequest } from "@/components/ui/use-request";
import type { TokenSummary } from "@/lib/project/account";
import { listTokens } from "@/lib/workspace/account-api";
import { Section } from "./section";
import { NewTokenDialog, RevokeTokenDialog } from "./token-dialogs";

const day = new Intl.DateTimeFormat("en", { dateStyle: "medium" });

function Expiry({ time }: { time: string | null }) {
  if (!time) return "Never expires";
  const date = new Date(time);
  if (date > new Date()) return `Expires on ${day.format(date)}`;
  return <span className="text-danger">Expired on {day.format(date)}</span>;
}

function TokenRow({ token, onRevoke }: { token: TokenSummary; onRevoke: () => void }) {
  const { name, hint, lastUsedAt, expiresAt } = token;
  return (
    <li className="flex items-center gap-3 px-3 py-2">
      <div className="min-w-0 flex-1">
        <p className="flex items-baseline gap-2">
          <span className="truncate font-medium">{name}</span>
          <code className="font-mono text-xs text-muted">…{hint}</code>
        </p>
        <p className="text-xs text-muted">
          {lastUsedAt ? (
            <>
              Last used <TimeAgo time={lastUsedAt} />
            </>
          ) : (
            "Never used"
          )}
          {" · "}
          <Expiry time={expiresAt} />
        </p>
      </div>
      <Button small aria-label={`Revoke ${name}`} onClick={onRevoke}>
        Revoke
      </Button>
    </li>
  );
}

export function TokensSection() {
  const { value: tokens, error, reload } = useRequest(listTokens);
  const [creating, setCreating] = useState(false);
  const [revoking, setRevoking] = useState<TokenSummary>();
  return (
    <Section title="API tokens" text="For scripts and CI. A token can do to your projects all that you can.">
      {error && <Failure error={error} onRetry={reload} />}
      {!tokens && !error && (
        <div
          role="status"
          aria-label="Loading your tokens"
          className="h-13 rounded-lg bg-hover motion-safe:animate-pulse"
        />
      )}
      {tokens?.length === 0 && (
        <p className="flex h-13 items-center rounded-lg border border-dashed border-line-strong px-3 text-muted">
          You have no tokens.
        </p>
      )}
      {tokens && tokens.length > 0 && (
        <ul className="divide-y rounded-lg border bg-surface">
          {tokens.map((token) => (
            <TokenRow key={token.id} token={token} onRevoke={() => setRevoking(token)} />
          ))}
        </ul>
      )}
      <Button icon={Plus} onClick={() => setCreating(true)} className="self-start">
        New token
      </Button>
      {creating && <NewTokenDialog onMade={reload} onClose={() => setCreating(false)} />}
      {revoking && (
        <RevokeTokenDialog token={revoking} onSent={reload} onClose={() => setRevoking(undefined)} />
      )}
    </Section>
  );
}
