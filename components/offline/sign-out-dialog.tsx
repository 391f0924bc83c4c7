import { CloudAlert } from "lucide-react";
import { Tooltip } from "radix-ui";
import { createRoot } from "react-dom/client";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { HeldList, HeldRow, UnsentActions } from "./held-list";
import { OBSTACLES, type Stuck } from "./send-all";

function SignOutDialog({ stuck, onAnswer }: { stuck: readonly Stuck[]; onAnswer: (yes: boolean) => void }) {
  const footer = (
    <>
      <Button onClick={() => onAnswer(false)}>Stay signed in</Button>
      <Button variant="danger" onClick={() => onAnswer(true)}>
        Discard and sign out
      </Button>
    </>
  );
  return (
    <Dialog
      title="Some of your edits are not saved"
      description="Signing out removes them from this browser, and they are nowhere else."
      footer={footer}
      onClose={() => onAnswer(false)}
    >
      <HeldList>
        {stuck.map((held) => (
          <HeldRow
            key={held.project.id}
            held={held}
            icon={CloudAlert}
            isTrouble
            detail={OBSTACLES[held.obstacle]}
          >
            <UnsentActions held={held} />
          </HeldRow>
        ))}
      </HeldList>
    </Dialog>
  );
}

/** It has a root of its own, since the menu from which it is asked for has closed by now. */
export async function askToDiscard(stuck: readonly Stuck[]): Promise<boolean> {
  const root = createRoot(document.createElement("div"));
  const answer = await new Promise<boolean>((resolve) =>
    root.render(
      <Tooltip.Provider>
        <SignOutDialog stuck={stuck} onAnswer={resolve} />
      </Tooltip.Provider>,
    ),
  );
  root.unmount();
  return answer;
}
