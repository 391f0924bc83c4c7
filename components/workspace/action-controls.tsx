import { Button, IconButton } from "@/components/ui/button";
import { MenuItem } from "@/components/ui/menu";
import type { Action } from "@/lib/workspace/actions/action";
import { useWorkspace, useWorkspaceState } from "./context";
import { perform } from "./report";

export function ActionButton({
  action,
  pressed,
  className,
}: {
  action: Action;
  pressed?: boolean;
  className?: string;
}) {
  const workspace = useWorkspace();
  const applies = useWorkspaceState(action.applies);
  return (
    <IconButton
      label={action.label}
      icon={action.icon}
      shortcut={action.shortcuts?.[0]}
      disabled={!applies}
      aria-pressed={pressed}
      className={className}
      onClick={() => perform(workspace, action)}
    />
  );
}

export function LabelledButton({ action, primary }: { action: Action; primary?: boolean }) {
  const workspace = useWorkspace();
  const applies = useWorkspaceState(action.applies);
  return (
    <Button
      variant={primary ? "primary" : "ghost"}
      icon={action.icon}
      disabled={!applies}
      onClick={() => perform(workspace, action)}
    >
      {action.label}
    </Button>
  );
}

/** Menu items for those of the actions that apply. */
export function ActionItems({ actions }: { actions: readonly Action[] }) {
  return actions.map((action) => <ActionItem key={action.id} action={action} />);
}

function ActionItem({ action }: { action: Action }) {
  const workspace = useWorkspace();
  if (!useWorkspaceState(action.applies)) return null;
  return (
    <MenuItem icon={action.icon} shortcut={action.shortcuts?.[0]} onSelect={() => perform(workspace, action)}>
      {action.label}
    </MenuItem>
  );
}
