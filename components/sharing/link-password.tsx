"use client";
import { KeyRound } from "lucide-react";
import { useEffect, useRef, useState, type FormEvent } from "react";
import { Button } from "@/components/ui/button";
import { Field, Input } from "@/components/ui/field";
import { LonePage } from "@/components/ui/message-page";
import { Notice } from "@/components/ui/notice";
import { MAX_LINK_PASSWORD_LENGTH } from "@/lib/project/sharing";
import { unlockLink } from "@/lib/workspace/sharing-api";

export function LinkPassword({ path }: { path: string }) {
  const input = useRef<HTMLInputElement>(null);
  // Until the page has come to life, the browser would send the form by itself.
  const [status, setStatus] = useState<"starting" | "ready" | "busy" | Error>("starting");
  useEffect(() => setStatus("ready"), []);
  const submit = (event: FormEvent) => {
    event.preventDefault();
    setStatus("busy");
    unlockLink(path, input.current!.value).then(
      () => location.replace(path + location.search),
      (error: Error) => {
        setStatus(error);
        input.current!.focus();
        input.current!.select();
      },
    );
  };
  return (
    <LonePage
      icon={KeyRound}
      title="This link has a password"
      text="Get it from whoever sent you the link. You are asked for it only once."
    >
      <form onSubmit={submit} className="flex w-72 flex-col gap-3 text-left">
        <Field label="Password">
          <Input
            ref={input}
            type="password"
            autoFocus
            required
            maxLength={MAX_LINK_PASSWORD_LENGTH}
            aria-invalid={status instanceof Error}
          />
        </Field>
        {status instanceof Error && <Notice tone="error">{status.message}</Notice>}
        <Button type="submit" variant="primary" disabled={status === "starting"} busy={status === "busy"}>
          Open the project
        </Button>
      </form>
    </LonePage>
  );
}
