"use client";
import { Notice } from "@/components/ui/notice";
import { entryPath } from "@/lib/project/account";
import { signIn } from "@/lib/workspace/account-api";
import { type Entry, EntryPage, LINK_CLASS } from "./entry-page";
import { EmailField, PasswordField, Submit } from "./form-parts";
import { useTask } from "./use-task";

export function SignIn(entry: Entry) {
  const { next, signUp, provider } = entry;
  const { busy, error, submit } = useTask({ leaves: true });
  const onSubmit = submit(async (field) => {
    await signIn({ email: field("email"), password: field("password") });
    location.replace(next);
  });
  const footer = signUp ? (
    <>
      New here?{" "}
      <a href={entryPath("sign-up", next)} className={LINK_CLASS}>
        Sign up
      </a>
    </>
  ) : (
    `New here? ${provider ? `Continue with ${provider}, or ask` : "Ask"} whoever runs this Crowfoot for an account.`
  );
  const text = /^\/[ps]\//.test(next) ? "Then the project opens." : "Your projects are waiting.";
  return (
    <EntryPage entry={entry} title="Sign in" text={text} footer={footer}>
      <form onSubmit={onSubmit} className="flex flex-col gap-3">
        <EmailField autoFocus={!provider} />
        <PasswordField label="Password" name="password" />
        {error && <Notice tone="error">{error}</Notice>}
        <Submit variant="primary" busy={busy} className="mt-1">
          Sign in
        </Submit>
      </form>
      <details className="text-xs text-muted">
        <summary className="mx-auto w-fit cursor-pointer list-none rounded-sm hover:text-ink hover:underline">
          Forgot your password?
        </summary>
        <p className="mt-2">
          Crowfoot sends no mail. Ask whoever runs it for a new password: they make one with{" "}
          <code className="font-mono whitespace-nowrap text-ink">crowfoot users reset-password</code>.
        </p>
      </details>
    </EntryPage>
  );
}
