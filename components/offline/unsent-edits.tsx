import { CloudAlert, Table2 } from "lucide-react";
import { useId, type ReactNode } from "react";
import { TimeAgo } from "@/components/ui/time-ago";
import { projectPage } from "@/lib/workspace/offline/kept-pages";
import { HeldList, HeldRow, UnsentActions } from "./held-list";
import { OBSTACLES } from "./send-all";
import { SignInLink } from "./sign-in-link";
import { useHeldProjects } from "./use-held-projects";

function Section({ title, children }: { title: string; children: ReactNode }) {
  const id = useId();
  return (
    <section aria-labelledby={id} className="flex flex-col gap-3">
      <h2 id={id} className="text-base font-semibold">
        {title}
      </h2>
      <HeldList>{children}</HeldList>
    </section>
  );
}

/** On the dashboard: the edits that cannot be sent and, while the server is away, what opens without it. */
export function UnsentEdits() {
  const { stuck, available, refresh } = useHeldProjects();
  const others = available.filter(({ project }) => !stuck.some((held) => held.project.id === project.id));
  return (
    <>
      {stuck.length > 0 && (
        <Section title="Unsent edits">
          {stuck.map((held) => {
            const { obstacle, project } = held;
            const opens =
              obstacle === "read-only" ||
              obstacle === "too-large" ||
              available.some((kept) => kept.project.id === project.id);
            const href = opens ? projectPage(project.id) : undefined;
            return (
              <HeldRow
                key={project.id}
                {...{ held, href }}
                icon={CloudAlert}
                isTrouble
                detail={OBSTACLES[obstacle]}
              >
                {obstacle === "signed-out" && <SignInLink small />}
                <UnsentActions held={held} onDiscarded={refresh} />
              </HeldRow>
            );
          })}
        </Section>
      )}
      {others.length > 0 && (
        <Section title="Available offline">
          {others.map((held) => (
            <HeldRow
              key={held.project.id}
              held={held}
              icon={Table2}
              href={projectPage(held.project.id)}
              detail={
                <>
                  Opened <TimeAgo time={new Date(held.usedAt).toISOString()} />
                </>
              }
            />
          ))}
        </Section>
      )}
    </>
  );
}
