/** The projects that this browser holds. Nothing here needs Yjs, so any page can afford it. */
import {
  deleteUpdates,
  GUEST,
  transact,
  updatesIn,
  type HeldRecord,
  type Place,
  type Transaction,
} from "./database";
import { forgetPage, forgetPages, projectPage } from "./kept-pages";
import { tellTabs } from "./tabs";

const MOST_COPIES = 30;
const OLDEST_COPY_MS = 60 * 24 * 60 * 60 * 1000;

export interface HeldProject extends HeldRecord {
  readonly hasUnsent: boolean;
}

export const placeOf = ({ holder, project }: HeldRecord): Place => [holder, project.id];

/** Gives `holder` all that was held for a guest. */
export async function adoptFromGuest(transaction: Transaction, holder: string): Promise<void> {
  if (holder === GUEST) return;
  const projects = transaction.objectStore("projects");
  for (const record of await projects.getAll(IDBKeyRange.bound([GUEST], [GUEST, []]))) {
    for (const store of ["copies", "unsent"] as const) {
      for (const row of await updatesIn(transaction, store).getAll(placeOf(record))) {
        await transaction.objectStore(store).put({ ...row, place: [holder, record.project.id] });
      }
    }
    await projects.delete(placeOf(record));
    await projects.put({ ...record, holder });
  }
}

/** Everyone's, the last used first. */
async function allHeld(transaction: Transaction): Promise<HeldProject[]> {
  const records = await transaction.objectStore("projects").getAll();
  const withUnsent = async (record: HeldRecord) => ({
    ...record,
    hasUnsent: (await updatesIn(transaction, "unsent").count(placeOf(record))) > 0,
  });
  return Promise.all(records.sort((a, b) => b.usedAt - a.usedAt).map(withUnsent));
}

/** The last used first. A browser that has no storage holds nothing. */
export const listHeld = (holder: string): Promise<HeldProject[]> =>
  transact(async (transaction) => {
    await adoptFromGuest(transaction, holder);
    return (await allHeld(transaction)).filter((held) => held.holder === holder);
  }).catch(() => []);

async function remove(isUnwanted: (held: HeldProject, rank: number) => boolean): Promise<void> {
  const removed = await transact(async (transaction) => {
    const unwanted = (await allHeld(transaction)).filter(isUnwanted);
    for (const place of unwanted.map(placeOf)) {
      await deleteUpdates(transaction, "copies", place);
      await deleteUpdates(transaction, "unsent", place);
      await transaction.objectStore("projects").delete(place);
    }
    return unwanted;
  });
  await Promise.all(removed.map(({ project }) => forgetPage(projectPage(project.id))));
}

const isAt = (held: HeldRecord, [holder, projectId]: Place) =>
  held.holder === holder && held.project.id === projectId;

/** Drops a project's unsent edits, here and in any tab that has it open. */
export function discard(place: Place): Promise<void> {
  tellTabs({ type: "discarded", place });
  return remove((held) => isAt(held, place));
}

/** Drops the copy of a project that is out of reach, unless it has unsent edits. */
export const dropCopy = (place: Place) => remove((held) => isAt(held, place) && !held.hasUnsent);

export const evictOldCopies = () =>
  remove(
    ({ hasUnsent, usedAt }, rank) =>
      !hasUnsent && (rank >= MOST_COPIES || Date.now() - usedAt > OLDEST_COPY_MS),
  );

/** For when storage is full. */
export const evictCopiesBut = (place: Place) => remove((held) => !held.hasUnsent && !isAt(held, place));

/** Someone else is at this browser. Others' unsent edits wait, out of sight, for them to sign in again. */
export async function makeWayFor(holder: string): Promise<void> {
  await forgetPages();
  await transact((transaction) => adoptFromGuest(transaction, holder));
  await remove((held) => held.holder !== holder && !held.hasUnsent);
}

/** Leaves nothing of a person's, and stops their open tabs from storing more. */
export async function forgetHolder(holder: string): Promise<void> {
  tellTabs({ type: "signing-out" });
  await forgetPages();
  await remove((held) => held.holder === holder || held.holder === GUEST);
}
