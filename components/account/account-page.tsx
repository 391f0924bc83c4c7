"use client";
import { ArrowLeft, CircleCheck, KeyRound, LogOut } from "lucide-react";
import { toast } from "sonner";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { changePassword, renameMe, signOutElsewhere, startLinking } from "@/lib/workspace/account-api";
import { AccountMenu } from "./account-menu";
import { PageHeader } from "./entry-page";
import { NameField, PasswordField, Submit } from "./form-parts";
import { useAccount } from "./me";
import { providerErrorText } from "./provider-errors";
import { Section } from "./section";
import { TokensSection } from "./tokens-section";
import { useTask } from "./use-task";

interface ProviderLink {
  readonly name: string;
  readonly linked: boolean;
  /** The code with which the last try came back. */
  readonly error?: string;
}

export function AccountPage({ hasPassword, provider }: { hasPassword: boolean; provider?: ProviderLink }) {
  const { email } = useAccount();
  return (
    <div className="mx-auto flex min-h-dvh max-w-5xl flex-col px-4 sm:px-6">
      <PageHeader>
        <AccountMenu />
      </PageHeader>
      <main className="pt-4 pb-16">
        <a href="/" className="inline-flex items-center gap-1 rounded-sm text-muted hover:text-ink">
          <ArrowLeft size={14} aria-hidden />
          Your projects
        </a>
        <h1 className="mt-2 text-2xl font-semibold tracking-tight">Your account</h1>
        <p className="mt-1 mb-6 wrap-anywhere text-muted">{email}</p>
        <ProfileSection />
        {provider && <ProviderSection {...provider} />}
        {hasPassword && <PasswordSection />}
        <TokensSection />
        <SessionsSection />
      </main>
    </div>
  );
}

function ProfileSection() {
  const { person, showAs } = useAccount();
  const { busy, error, submit } = useTask();
  const onSubmit = submit(async (field) => {
    showAs(await renameMe(field("name")));
    toast.success("Your name is saved.");
  });
  return (
    <Section title="Profile" text="Others see your name at your cursor, on your comments and in the history.">
      <form onSubmit={onSubmit} className="flex max-w-sm items-end gap-2">
        <NameField defaultValue={person?.name} />
        <Submit busy={busy}>Save</Submit>
      </form>
      {error && <Notice tone="error">{error}</Notice>}
    </Section>
  );
}

function ProviderSection({ name, linked, error: code }: ProviderLink) {
  const { busy, error, run } = useTask({ leaves: true });
  const failure = error ?? (code && !busy && providerErrorText(code, name));
  const link = async () => location.assign((await startLinking()).url);
  return (
    <Section title="Single sign-on" text="Sign in through your organisation, with the same email address.">
      {linked ? (
        <p className="flex items-center gap-2">
          <CircleCheck size={16} className="shrink-0 text-success" aria-hidden />
          You can sign in with {name}.
        </p>
      ) : (
        <Button icon={KeyRound} busy={busy} onClick={() => run(link)} className="max-w-full self-start">
          <span className="truncate">Link {name}</span>
        </Button>
      )}
      {failure && <Notice tone="error">{failure}</Notice>}
    </Section>
  );
}

function PasswordSection() {
  const { email } = useAccount();
  const { busy, error, submit } = useTask();
  const onSubmit = submit(async (field, form) => {
    await changePassword({ currentPassword: field("current"), newPassword: field("new") });
    form.reset();
    toast.success("Your password is changed, and you are signed out everywhere else.");
  });
  return (
    <Section title="Password" text="Changing it signs you out everywhere else.">
      <form onSubmit={onSubmit} className="flex max-w-sm flex-col gap-3">
        {/* A password manager tells by this whose password it is. */}
        <input hidden readOnly autoComplete="username" value={email} />
        <PasswordField label="Current password" name="current" />
        <PasswordField label="New password" name="new" isNew />
        {error && <Notice tone="error">{error}</Notice>}
        <Submit busy={busy} className="self-start">
          Change password
        </Submit>
      </form>
    </Section>
  );
}

function SessionsSection() {
  const { busy, error, run } = useTask();
  const signOut = async () => {
    await signOutElsewhere();
    toast.success("You are signed out everywhere else.");
  };
  return (
    <Section title="Other devices" text="For a browser that you left signed in. API tokens keep working.">
      <Button icon={LogOut} busy={busy} onClick={() => run(signOut)} className="self-start">
        Sign out everywhere else
      </Button>
      {error && <Notice tone="error">{error}</Notice>}
    </Section>
  );
}
