import { CloudAlert } from "lucide-react";
import { usePathname } from "next/navigation";
import { useEffect, useState } from "react";
import { useMe } from "@/components/account/me";
import { dropCopy, listHeld, placeOf, type HeldProject } from "@/lib/workspace/offline/held-projects";
import { projectPage } from "@/lib/workspace/offline/kept-pages";
import { HeldList, HeldRow, UnsentActions } from "./held-list";
import { useHolder } from "./holder";

/** On the page of a project that is out of reach: the edits to it that this browser never sent. */
export function LeftBehind() {
  const [holder, path, hasSession] = [useHolder(), usePathname(), useMe() !== undefined];
  const [held, setHeld] = useState<HeldProject>();
  useEffect(() => {
    void listHeld(holder).then((all) => {
      const found = all.find(({ project }) => projectPage(project.id) === path);
      setHeld(found);
      if (found && hasSession) dropCopy(placeOf(found)).catch(() => undefined);
    });
  }, [holder, path, hasSession]);
  if (!held?.hasUnsent) return null;
  const detail = hasSession
    ? "This browser holds edits of yours that were never saved."
    : "This browser holds edits of yours, which are saved when you sign in again.";
  return (
    <div className="mb-2 w-full">
      <HeldList>
        <HeldRow held={held} icon={CloudAlert} isTrouble detail={detail}>
          <UnsentActions held={held} onDiscarded={() => setHeld(undefined)} />
        </HeldRow>
      </HeldList>
    </div>
  );
}
