import { useEffect, type ComponentType } from "react";
import { toast } from "sonner";
import { useModule } from "@/components/ui/use-module";

interface OnDemandProps<Props> {
  load: () => Promise<{ View: ComponentType<Props> }>;
  props: Props;
  onFailure: () => void;
}

/** A dialog or panel whose code is fetched when it is first opened. */
export function OnDemand<Props extends object>({ load, props, onFailure }: OnDemandProps<Props>) {
  const { module, failed } = useModule(load);
  useEffect(() => {
    if (!failed) return;
    toast.error("That could not be loaded. Check the connection, and try again.");
    onFailure();
  }, [failed, onFailure]);
  return module ? <module.View {...props} /> : null;
}
