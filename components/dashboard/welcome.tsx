import { FileOutput, PencilRuler, Users } from "lucide-react";
import { useAccount } from "@/components/account/me";

const POINTS = [
  {
    icon: PencilRuler,
    title: "Text and canvas are one",
    text: "Type DBML or drag between columns. Each follows the other, and your comments stay where you put them.",
  },
  {
    icon: FileOutput,
    title: "Nothing is lost on the way",
    text: "Export DDL, ORM code or a picture. Whatever a format cannot hold is listed by name.",
  },
  {
    icon: Users,
    title: "Private until you share",
    text: "Nobody else sees a project until you send a link. From then on, they see each edit live.",
  },
];

/** Stands where the projects will be. */
export function Welcome() {
  const { email } = useAccount();
  return (
    <section className="rounded-xl border border-dashed border-line-strong px-5 py-8 sm:px-8 sm:py-10">
      <h2 className="text-center text-base font-semibold">Your projects will be here</h2>
      <p className="mt-1 text-center text-muted">
        Pick a start above, or drop a SQL dump, a DBML file or a folder of migrations on this page.
      </p>
      <ul className="mt-8 grid gap-6 sm:grid-cols-3 sm:gap-8">
        {POINTS.map(({ icon: Icon, title, text }) => (
          <li key={title}>
            <h3 className="flex items-center gap-2 font-medium">
              <Icon size={16} className="shrink-0 text-accent-ink" aria-hidden />
              {title}
            </h3>
            <p className="mt-1 text-muted">{text}</p>
          </li>
        ))}
      </ul>
      {!email && (
        <p className="mt-8 text-center text-muted">
          You need no account to start. As a guest, your projects belong to this browser; with an account,
          they are wherever you sign in.
        </p>
      )}
    </section>
  );
}
