"use client";
import { Notice } from "@/components/ui/notice";
import { entryPath } from "@/lib/project/account";
import { signUp } from "@/lib/workspace/account-api";
import { type Entry, EntryPage, LINK_CLASS } from "./entry-page";
import { EmailField, NameField, PasswordField, Submit } from "./form-parts";
import { useTask } from "./use-task";

export function SignUp(entry: Entry) {
  const { next, guest, provider } = entry;
  const { busy, error, submit } = useTask({ leaves: true });
  const onSubmit = submit(async (field) => {
    await signUp({ name: field("name"), email: field("email"), password: field("password") });
    location.replace(next);
  });
  const footer = (
    <>
      Have an account?{" "}
      <a href={entryPath("sign-in", next)} className={LINK_CLASS}>
        Sign in
      </a>
    </>
  );
  return (
    <EntryPage
      entry={entry}
      title="Sign up"
      text="An account keeps your projects, on any device."
      footer={footer}
    >
      <form onSubmit={onSubmit} className="flex flex-col gap-3">
        <NameField defaultValue={guest?.name} autoFocus={!provider} />
        <EmailField />
        <PasswordField label="Password" name="password" isNew />
        {error && <Notice tone="error">{error}</Notice>}
        <Submit variant="primary" busy={busy} className="mt-1">
          Sign up
        </Submit>
      </form>
    </EntryPage>
  );
}
