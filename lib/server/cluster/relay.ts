import { Redis } from "@hocuspocus/extension-redis";
import {
  type afterLoadDocumentPayload,
  type afterUnloadDocumentPayload,
  type Document,
  type onAwarenessUpdatePayload,
  type onChangePayload,
  OutgoingMessage,
} from "@hocuspocus/server";
import { writeVarUint, writeVarUint8Array } from "lib0/encoding";
import { messageYjsSyncStep2 } from "y-protocols/sync";
import { FROM_LOG } from "../collaboration/stored-document";
import type { RedisLink } from "./redis-link";

const ignore = () => {};

/**
 * Hocuspocus's Redis extension, as a way to be quick and no more. It may drop any message, since each instance
 * also reads the others' edits from the log; so a project opens, and is saved, while Redis is down.
 */
export class Relay extends Redis {
  constructor(redis: RedisLink) {
    super({ prefix: `${redis.prefix}:document`, createClient: () => redis.connect() });
    // The extension leaves some of its publications unwatched.
    const publish = this.pub.publish.bind(this.pub);
    this.pub.publish = (channel: string, message: Buffer) => publish(channel, message).catch(() => 0);
    redis.onUp(() => this.instance.documents.forEach((document) => this.#join(document)));
  }

  override async afterLoadDocument({ document }: afterLoadDocumentPayload): Promise<void> {
    this.#join(document);
  }

  /** The extension would exchange state vectors, and with them all deletions ever made, for each keystroke. */
  override async onChange({ document, update, transactionOrigin }: onChangePayload): Promise<void> {
    if (transactionOrigin === this.redisTransactionOrigin || transactionOrigin === FROM_LOG) return;
    const message = new OutgoingMessage(document.name).createSyncMessage();
    // Only for this kind of message does the receiver note that it came through Redis.
    writeVarUint(message.encoder, messageYjsSyncStep2);
    writeVarUint8Array(message.encoder, update);
    this.#publish(document, message);
  }

  /** The extension would send back what it has just received, and keep quiet when the last person leaves. */
  override async onAwarenessUpdate(payload: onAwarenessUpdatePayload): Promise<undefined> {
    const { document, awareness, added, updated, removed } = payload;
    const own = new Set([...document.connections.values()].flatMap(({ clients }) => [...clients]));
    const clients = [...[...added, ...updated].filter((client) => own.has(client)), ...removed];
    if (clients.length === 0) return;
    this.#publish(
      document,
      new OutgoingMessage(document.name).createAwarenessUpdateMessage(awareness, clients),
    );
  }

  override async afterUnloadDocument({ documentName }: afterUnloadDocumentPayload): Promise<void> {
    if (!this.instance.documents.has(documentName))
      this.sub.unsubscribe(this.#channel(documentName)).catch(ignore);
  }

  // Every instance appends to the log, so there is no lock to take, and no exchange to wait for.
  override async onStoreDocument(): Promise<void> {}
  override async afterStoreDocument(): Promise<void> {}
  override async beforeUnloadDocument(): Promise<void> {}

  /** Subscribes, and swaps with the other instances what each lacks. */
  #join(document: Document): void {
    super
      .afterLoadDocument({ document, documentName: document.name } as afterLoadDocumentPayload)
      .catch(ignore);
  }

  #channel(projectId: string): string {
    return `${this.configuration.prefix}:${projectId}`;
  }

  #publish(document: Document, message: OutgoingMessage): void {
    void this.pub.publish(
      this.#channel(document.name),
      Buffer.concat([this.messagePrefix, message.toUint8Array()]),
    );
  }
}
