import { createContext, use, useLayoutEffect, useRef, useState } from "react";
import type { EditPlan, SchemaEdit } from "@/lib/dbml/edit/schema-edit";
import { type ElementId, referenceKey } from "@/lib/schema/elements";
import { findEnum, findReference, hasElement } from "@/lib/schema/lookup";
import { nameKey, nameOfKey } from "@/lib/schema/names";
import type { Workspace } from "@/lib/workspace/workspace";

export type Edits = SchemaEdit | readonly SchemaEdit[];

/** What the inspector shows a form for. */
export type Subject =
  ElementId | { readonly kind: "enum-value"; readonly enum: string; readonly key: string };

/** Sends the inspector's edits, and keeps each form the same one while what it shows gets another name. */
export class Committer {
  private last: Promise<unknown> = Promise.resolve();
  private readonly keys = new Map<string, string>();
  private retired = 0;

  constructor(private readonly workspace: Workspace) {}

  /** A React key that outlives a rename made here, so that the focus stays where it is. */
  keyOf(subject: Subject): string {
    const path = this.pathOf(subject);
    return this.keys.get(path) ?? path;
  }

  /** `make` is called once earlier edits show, so a click right after a rename is about the new name. */
  commit(make: () => Edits): Promise<EditPlan> {
    const result = this.last.then(() => this.send(make()));
    this.last = result.catch(() => undefined);
    return result;
  }

  private async send(edits: Edits): Promise<EditPlan> {
    const move = "kind" in edits ? this.moveOf(edits) : undefined;
    if (!move) return this.workspace.edit(edits);
    const [from, to] = move.map((subject) => this.pathOf(subject)) as [string, string];
    this.keys.set(to, this.keyOf(move[0]));
    let free = to;
    try {
      const plan = await this.workspace.edit(edits);
      free = from;
      return plan;
    } finally {
      this.keys.set(free, `${free} ${++this.retired}`);
    }
  }

  private pathOf(subject: Subject): string {
    if (subject.kind === "project") return subject.kind;
    const owner =
      subject.kind === "column"
        ? this.keyOf({ kind: "table", key: subject.table })
        : subject.kind === "enum-value" && this.keyOf({ kind: "enum", key: subject.enum });
    return JSON.stringify([owner, subject.kind, subject.key]);
  }

  /** What the edit gives another key, if that key is free. */
  private moveOf(edit: SchemaEdit): readonly [Subject, Subject] | undefined {
    const { schema } = this.workspace.state;
    const unlessTaken = (from: ElementId, to: ElementId) =>
      hasElement(schema, to) ? undefined : ([from, to] as const);
    if (edit.kind === "rename" && edit.element.kind !== "project") {
      const isQualified = edit.element.kind === "table" || edit.element.kind === "enum";
      return unlessTaken(edit.element, {
        ...edit.element,
        key: isQualified ? nameKey(nameOfKey(edit.to)) : edit.to,
      });
    }
    const reference = edit.kind === "reverse-reference" && findReference(schema, edit.reference);
    if (reference) {
      const key = referenceKey({ from: reference.to, to: reference.from });
      return unlessTaken({ kind: "reference", key: edit.reference }, { kind: "reference", key });
    }
    if (edit.kind !== "update-enum-value" || edit.name === undefined) return undefined;
    const value = { kind: "enum-value", enum: edit.enum } as const;
    const isTaken = findEnum(schema, edit.enum)?.values.some(({ name }) => name === edit.name);
    return isTaken
      ? undefined
      : [
          { ...value, key: edit.value },
          { ...value, key: edit.name },
        ];
  }
}

export const CommitterContext = createContext<Committer | undefined>(undefined);

export const useCommitter = () => use(CommitterContext)!;

/** A function that commits a value, by way of the `edit` of the last render before its turn. */
export function useCommit<Value>(edit: (value: Value) => Edits): (value: Value) => Promise<EditPlan> {
  const committer = useCommitter();
  const latest = useRef(edit);
  useLayoutEffect(() => {
    latest.current = edit;
  });
  const [commit] = useState(() => (value: Value) => committer.commit(() => latest.current(value)));
  return commit;
}
