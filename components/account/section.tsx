import { useId, type ReactNode } from "react";

/** One subject of the account page. */
export function Section({ title, text, children }: { title: string; text: ReactNode; children: ReactNode }) {
  const heading = useId();
  return (
    <section aria-labelledby={heading} className="grid gap-x-10 gap-y-3 border-t py-6 md:grid-cols-3">
      <div>
        <h2 id={heading} className="text-base font-semibold">
          {title}
        </h2>
        <p className="mt-1 text-muted">{text}</p>
      </div>
      <div className="flex max-w-xl min-w-0 flex-col gap-3 md:col-span-2">{children}</div>
    </section>
  );
}
