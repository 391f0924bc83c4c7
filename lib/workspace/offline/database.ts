/** What a browser holds in IndexedDB. Later releases must read it, so it may be added to but never changed. */
import { openDB, type DBSchema, type IDBPDatabase, type IDBPTransaction } from "idb";
import type { ProjectSummary } from "@/lib/project/api-types";
import type { Person } from "@/lib/project/people";

/** A guest gets a new id on signing up or in, so what guests hold goes to whoever comes next. */
export const GUEST = "guest";
export const holderOf = ({ id, guest }: Person) => (guest ? GUEST : id);

export type Place = [holder: string, projectId: string];

export interface HeldRecord {
  readonly holder: string;
  /** As the server last described it. */
  readonly project: ProjectSummary;
  readonly usedAt: number;
}

interface Updates {
  key: number;
  value: { key?: number; place: Place; update: Uint8Array };
  indexes: { place: Place };
}

interface Layout extends DBSchema {
  projects: { key: Place; value: HeldRecord };
  /** Yjs updates that the server has. */
  copies: Updates;
  /** Yjs updates that it has not confirmed. */
  unsent: Updates;
}

const STORES = ["projects", "copies", "unsent"] as const;
export type Transaction = IDBPTransaction<Layout, typeof STORES, "readwrite">;

let opened: Promise<IDBPDatabase<Layout>> | undefined;

export function openDatabase(): Promise<IDBPDatabase<Layout>> {
  const open = async () =>
    openDB<Layout>("crowfoot", 1, {
      upgrade(database) {
        database.createObjectStore("projects", { keyPath: ["holder", "project.id"] });
        for (const name of ["copies", "unsent"] as const) {
          database
            .createObjectStore(name, { keyPath: "key", autoIncrement: true })
            .createIndex("place", "place");
        }
      },
      // A tab of a later release is waiting to change the layout.
      blocking(_version, _wanted, { target }) {
        (target as IDBDatabase).close();
        opened = undefined;
      },
      terminated: () => (opened = undefined),
    });
  return (opened ??= open().catch((error) => {
    opened = undefined;
    throw error;
  }));
}

/** Resolves once all of `work` is stored. If any of it fails, none of it is. */
export async function transact<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result> {
  const transaction = (await openDatabase()).transaction(STORES, "readwrite");
  const working = work(transaction).catch((error) => {
    // A request that failed has ended the transaction already, and this then throws too.
    if (!transaction.error) transaction.abort();
    throw error;
  });
  return (await Promise.all([working, transaction.done]))[0];
}

export const updatesIn = (transaction: Transaction, store: "copies" | "unsent") =>
  transaction.objectStore(store).index("place");

export async function deleteUpdates(transaction: Transaction, store: "copies" | "unsent", place: Place) {
  const keys = await updatesIn(transaction, store).getAllKeys(place);
  await Promise.all(keys.map((key) => transaction.objectStore(store).delete(key)));
}
