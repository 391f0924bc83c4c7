import { createContext, use, type ReactNode } from "react";
import ReactMarkdown, { type Components } from "react-markdown";
import remarkGfm from "remark-gfm";
import { isTooIntricate, marksByLine, safeAddress } from "@/lib/dictionary/note-rules";

const PLUGINS = [remarkGfm];
const InLink = createContext(false);

/** The parser takes over a minute for a few thousand, so text with more than this is shown as it was typed. */
const MOST_MARKS = 200;

const marksIn = (text: string) => marksByLine(text).reduce((a, b) => a + b, 0);

function Link({ href, children }: { href?: string; children?: ReactNode }) {
  if (use(InLink) || !href) return children;
  return (
    <a
      href={href}
      title={href}
      target="_blank"
      rel="noopener noreferrer"
      className="text-accent-ink underline"
    >
      <InLink value>{children}</InLink>
    </a>
  );
}

/** The page has its own outline, which a heading in someone's text must not enter. */
const Heading = ({ children }: { children?: ReactNode }) => <p className="font-semibold">{children}</p>;

const COMPONENTS: Components = {
  a: Link,
  // A picture from another host would tell that host who reads this.
  img: ({ src, alt }) => {
    const href = typeof src === "string" ? src : undefined;
    return <Link href={href}>{alt || href}</Link>;
  },
  ...Object.fromEntries([1, 2, 3, 4, 5, 6].map((level) => [`h${level}`, Heading])),
  // People expect the lines that they typed. A hard break comes with a line feed of its own.
  p: ({ children }) => <p className="whitespace-pre-line">{children}</p>,
  br: () => null,
  input: ({ checked }) => (
    <span role="img" aria-label={checked ? "Done" : "To do"}>
      {checked ? "☑" : "☐"}
    </span>
  ),
  pre: ({ children }) => (
    <pre className="rounded-md bg-sunken px-2 py-1.5 whitespace-pre-wrap *:border-0 *:p-0">{children}</pre>
  ),
  code: ({ children }) => <code className="rounded bg-sunken px-1 py-px font-mono text-xs">{children}</code>,
  blockquote: ({ children }) => (
    <blockquote className="space-y-1.5 border-l-2 border-line-strong pl-2 text-muted">{children}</blockquote>
  ),
  table: ({ children }) => (
    <div tabIndex={0} className="overflow-x-auto">
      <table className="text-left text-xs wrap-normal [&_:is(td,th)]:border [&_:is(td,th)]:px-1.5 [&_:is(td,th)]:py-0.5">
        {children}
      </table>
    </div>
  ),
};

/** Raw HTML shows as text, which is what react-markdown does unless it is given a plugin for it. */
export function MarkdownRenderer({ text }: { text: string }) {
  if (marksIn(text) > MOST_MARKS || isTooIntricate(text))
    return <p className="wrap-anywhere whitespace-pre-wrap">{text}</p>;
  return (
    <div className="flex min-w-0 flex-col gap-1.5 wrap-anywhere [&_.task-list-item]:-ml-4 [&_.task-list-item]:list-none [&_ol]:list-decimal [&_ol]:pl-5 [&_ul]:list-disc [&_ul]:pl-4">
      <ReactMarkdown remarkPlugins={PLUGINS} components={COMPONENTS} urlTransform={safeAddress}>
        {text}
      </ReactMarkdown>
    </div>
  );
}
