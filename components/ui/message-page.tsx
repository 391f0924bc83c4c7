"use client";
import type { ComponentProps } from "react";
import { buttonClass } from "./button";
import { Logo } from "./logo";
import { EmptyState } from "./notice";

/** A whole page with one thing to say or to ask. */
export function LonePage(props: ComponentProps<typeof EmptyState>) {
  return (
    <main className="flex min-h-dvh flex-col pb-24">
      <h1 className="flex h-14 items-center gap-2 px-4 text-base font-semibold">
        <Logo />
        Crowfoot
      </h1>
      <EmptyState {...props} />
    </main>
  );
}

/** One that says why there is nothing else on it, and leads back to the dashboard. */
export function MessagePage({ children, ...message }: ComponentProps<typeof EmptyState>) {
  return (
    <LonePage {...message}>
      {children}
      <a href="/" className={buttonClass(children ? "secondary" : "primary")}>
        Go to your projects
      </a>
    </LonePage>
  );
}
