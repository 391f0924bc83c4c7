import { KeyRound } from "lucide-react";
import type { ReactNode } from "react";
import { Logo } from "@/components/ui/logo";
import { Notice } from "@/components/ui/notice";
import { ThemeMenu } from "@/components/ui/theme-menu";
import { startProviderSignIn } from "@/lib/workspace/account-api";
import { Submit } from "./form-parts";
import { providerErrorText } from "./provider-errors";
import { useTask } from "./use-task";

export interface Entry {
  /** Where the person goes once they are signed in. */
  readonly next: string;
  /** They have worked here as a guest. The name is empty unless they chose it. */
  readonly guest?: { readonly name: string };
  readonly guests: boolean;
  readonly signUp: boolean;
  /** The provider's name, if there is one. */
  readonly provider?: string;
  readonly providerError?: string;
}

export const LINK_CLASS = "rounded-sm font-medium text-accent-ink hover:underline";

export function PageHeader({ children }: { children?: ReactNode }) {
  return (
    <header className="flex h-14 items-center gap-2">
      <a href="/" className="mr-auto flex items-center gap-2 rounded-md text-base font-semibold">
        <Logo />
        Crowfoot
      </a>
      <ThemeMenu />
      {children}
    </header>
  );
}

function ProviderButton({ provider, providerError, next }: Entry & { provider: string }) {
  const { busy, error, submit } = useTask({ leaves: true });
  const failure = error ?? (providerError && !busy && providerErrorText(providerError, provider));
  const start = async () => location.assign((await startProviderSignIn(next)).url);
  return (
    <>
      {failure && <Notice tone="error">{failure}</Notice>}
      <form onSubmit={submit(start)}>
        <Submit icon={KeyRound} busy={busy} className="w-full">
          <span className="truncate">Continue with {provider}</span>
        </Submit>
      </form>
      <p className="flex items-center gap-3 text-xs text-muted before:flex-1 before:h-px before:bg-line after:h-px after:flex-1 after:bg-line">
        or
      </p>
    </>
  );
}

interface EntryPageProps {
  entry: Entry;
  title: string;
  text: string;
  /** The way to the other page. */
  footer: ReactNode;
  children: ReactNode;
}

/** What the pages for signing in and up have in common. */
export function EntryPage({ entry, title, text, footer, children }: EntryPageProps) {
  const { guest, guests, provider, next } = entry;
  return (
    <div className="mx-auto flex min-h-dvh max-w-5xl flex-col px-4 sm:px-6">
      <PageHeader />
      <main className="mx-auto flex w-full max-w-sm flex-col gap-4 pt-[6dvh] pb-16">
        <div>
          <h1 className="text-2xl font-semibold tracking-tight">{title}</h1>
          <p className="mt-1 text-muted">{guest ? "Your work as a guest moves to your account." : text}</p>
        </div>
        <div className="flex flex-col gap-4 rounded-xl border bg-surface p-5">
          {provider && <ProviderButton {...entry} provider={provider} />}
          {children}
        </div>
        <p className="text-center text-muted">{footer}</p>
        {guests && (
          <a href={guest && next !== "/account" ? next : "/"} className={`${LINK_CLASS} self-center`}>
            Go on as a guest
          </a>
        )}
      </main>
    </div>
  );
}
