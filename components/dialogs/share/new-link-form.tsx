import { Link2 } from "lucide-react";
import { useState, type FormEvent } from "react";
import { Button } from "@/components/ui/button";
import { Field, Input } from "@/components/ui/field";
import { Select } from "@/components/ui/select";
import type { LinkRole } from "@/lib/project/protocol";
import { MAX_LINK_PASSWORD_LENGTH } from "@/lib/project/sharing";
import type { NewLink } from "@/lib/workspace/sharing-api";
import { ROLE_CHOICES, ROLE_VERBS } from "./role-labels";
import { useChange } from "./use-change";

const HOUR_MS = 3_600_000;

const LIFETIMES = [
  { value: "never", label: "Never" },
  { value: "hour", label: "In an hour", hours: 1 },
  { value: "day", label: "In a day", hours: 24 },
  { value: "week", label: "In a week", hours: 7 * 24 },
  { value: "month", label: "In 30 days", hours: 30 * 24 },
  { value: "date", label: "On a date…" },
];

/** A chosen day counts to its end, in the owner's time zone. */
function expiryOf(lifetime: string, lastDay: string): string | undefined {
  if (lifetime === "date") return new Date(`${lastDay}T23:59:59`).toISOString();
  const hours = LIFETIMES.find(({ value }) => value === lifetime)?.hours;
  return hours ? new Date(Date.now() + hours * HOUR_MS).toISOString() : undefined;
}

const today = () => new Date(Date.now() - new Date().getTimezoneOffset() * 60_000).toISOString().slice(0, 10);

export function NewLinkForm({ onCreate }: { onCreate: (link: NewLink) => Promise<void> }) {
  const [role, setRole] = useState<LinkRole>("editor");
  const [lifetime, setLifetime] = useState("never");
  const [lastDay, setLastDay] = useState("");
  const [password, setPassword] = useState("");
  const { run, isBusy, failure } = useChange();
  const submit = (event: FormEvent) => {
    event.preventDefault();
    run(async () => {
      await onCreate({ role, expiresAt: expiryOf(lifetime, lastDay), password: password || undefined });
      setPassword("");
    });
  };
  return (
    <>
      <form aria-label="New link" onSubmit={submit} className="flex flex-wrap items-end gap-2">
        <Field label="Role" className="grow basis-32 sm:grow-0">
          <Select label="Role" value={role} choices={ROLE_CHOICES} onChange={setRole} />
        </Field>
        <Field label="Expires" className="grow basis-30 sm:grow-0">
          <Select label="Expires" value={lifetime} choices={LIFETIMES} onChange={setLifetime} />
        </Field>
        {lifetime === "date" && (
          <Field label="Last day" className="grow basis-34">
            <Input
              type="date"
              required
              min={today()}
              max="9998-12-31"
              value={lastDay}
              onChange={(event) => setLastDay(event.target.value)}
            />
          </Field>
        )}
        {/* It is shown as it is typed, since it has to be passed on and cannot be looked up later. */}
        <Field label="Password" className="grow basis-28">
          <Input
            placeholder="None"
            autoCapitalize="none"
            maxLength={MAX_LINK_PASSWORD_LENGTH}
            value={password}
            onChange={(event) => setPassword(event.target.value)}
          />
        </Field>
        <Button type="submit" variant="primary" icon={Link2} busy={isBusy} className="w-46 max-sm:grow">
          New link to {ROLE_VERBS[role]}
        </Button>
      </form>
      {password && <p className="-mt-1 text-xs text-muted">Note the password now: it is not shown again.</p>}
      {failure}
    </>
  );
}
