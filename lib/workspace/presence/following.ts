import { equalityDeep } from "lib0/function";
import type { StoreApi } from "zustand/vanilla";
import { WHOLE_DIAGRAM } from "@/lib/project/document";
import { findTable } from "@/lib/schema/lookup";
import type { Schema } from "@/lib/schema/model";
import type { WorkspaceState, WorkspaceStore } from "../state";
import type { Tab } from "./others";
import type { Picture } from "./whereabouts";

const PICTURE_PARTS = ["view", "detail", "collapsed", "unfolded", "focus"] as const;

export const samePicture = (a: WorkspaceState, b: WorkspaceState) =>
  PICTURE_PARTS.every((part) => a[part] === b[part]);

export const pictureOf = ({ view, detail, collapsed, unfolded, focus }: WorkspaceState): Picture => ({
  view,
  detail,
  collapsed: [...collapsed],
  unfolded: [...unfolded],
  focus,
});

const canShow = (schema: Schema, { view, focus }: Pick<Picture, "view" | "focus">) =>
  (view === WHOLE_DIAGRAM || schema.diagramViews.some(({ name }) => name === view)) &&
  (focus?.tables ?? []).every((key) => findTable(schema, key));

const hasFile = ({ files }: WorkspaceState, id: string | undefined) => files.some((file) => file.id === id);

/** Only what differs. A view or a file whose text has not arrived yet waits for it. */
function changesToMatch(state: WorkspaceState, { picture, file }: Tab): Partial<WorkspaceState> {
  const wanted: Partial<WorkspaceState> = {
    ...(picture &&
      canShow(state.schema, picture) && {
        ...picture,
        collapsed: new Set(picture.collapsed),
        unfolded: new Set(picture.unfolded),
      }),
    ...(hasFile(state, file) && { activeFile: file }),
  };
  return Object.fromEntries(
    Object.entries(wanted).filter(
      ([part, value]) => !equalityDeep(value, state[part as keyof WorkspaceState]),
    ),
  );
}

/** Being moved off a view, a focus or a file because it is gone or renamed is nobody's choice. */
function isOwnChoice(now: WorkspaceState, before: WorkspaceState): boolean {
  if (now.inPlaceEdit && !before.inPlaceEdit) return true;
  if (now.activeFile !== before.activeFile) return hasFile(now, before.activeFile);
  return !samePicture(now, before) && canShow(now.schema, before);
}

/** Keeps the workspace on the leader's picture and file, and calls `onLeave` when its person goes their own way. */
export function followPicture(
  workspace: WorkspaceStore,
  presence: StoreApi<{ readonly following?: string; readonly leader?: Tab }>,
  onLeave: () => void,
): () => void {
  let isMatching = false;
  const match = () => {
    const { leader } = presence.getState();
    const changes = leader ? changesToMatch(workspace.getState(), leader) : {};
    if (!Object.keys(changes).length) return;
    isMatching = true;
    workspace.setState(changes);
    isMatching = false;
  };
  const stops = [
    presence.subscribe(({ leader }, { leader: before }) => {
      if (leader?.picture !== before?.picture || leader?.file !== before?.file) match();
    }),
    workspace.subscribe((now, before) => {
      if (isMatching || presence.getState().following === undefined) return;
      if (isOwnChoice(now, before)) onLeave();
      else if (now.schema !== before.schema || now.files !== before.files) match();
    }),
  ];
  return () => stops.forEach((stop) => stop());
}
