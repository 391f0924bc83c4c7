import { once } from "node:events";
import { isIP, Socket } from "node:net";
import type { Readable } from "node:stream";
import mssql from "mssql";
import type { Connection as Tedious } from "tedious";
import type { LiveOptions } from "@/lib/engines/connection/address-policy";
import {
  loginRefused,
  tlsUnavailable,
  type Circumstances,
  type Stage,
} from "@/lib/engines/connection/failures";
import { addressesOf } from "@/lib/engines/connection/reach";
import type { Server } from "@/lib/engines/connection/servers";
import { contain, LOCK_SECONDS, STATEMENT_SECONDS, within } from "@/lib/engines/connection/waiting";
import { explainFailure, explainRefusal, unknownInstance, type Refusal } from "./failure";
import { instancePort } from "./instance-port";
import type { Login } from "./login";

/** The pool logs in twice, and a gateway may send each login on to another server. */
const MAX_SOCKETS = 8;

/** Sockets to checked addresses only. Its methods reject with an InputError, or with the signal's reason. */
export class Connection {
  private readonly sockets: Socket[] = [];
  private pool: mssql.ConnectionPool | undefined;
  private stage: Stage = "connect";
  /** The server last spoken to, which a redirect changes. */
  private current: Server;
  private refusal: Refusal | undefined;
  private isClosed = false;
  private fail!: (error: unknown) => void;
  private readonly broken = new Promise<never>((_, reject) => (this.fail = reject));

  constructor(
    private readonly login: Login,
    private server: Server,
    private readonly encrypted: boolean,
    private readonly options: LiveOptions,
  ) {
    this.current = server;
    this.broken.catch(() => {});
  }

  async open(): Promise<void> {
    const { login, encrypted } = this;
    if (login.instance) {
      const port = await instancePort(
        this.server.address,
        login.instance,
        login.connectSeconds,
        this.options.signal,
      );
      if (!port) throw unknownInstance(login.instance, this.circumstances());
      this.server = { ...this.server, port };
    }
    const { host, port } = this.server;
    const verifies = login.tlsMode.startsWith("verify");
    const pool = new mssql.ConnectionPool({
      server: host,
      port,
      user: login.user,
      password: login.password ?? "",
      domain: login.domain,
      database: login.database,
      connectionTimeout: (login.connectSeconds + 1) * 1000,
      requestTimeout: 0,
      pool: { max: 1, min: 1 },
      options: {
        // With this the driver opens no socket of its own. Its types leave the argument out.
        connector: (target?: { host: string; port: number }) => this.socketTo(target!),
        encrypt: encrypted && (login.isStrict ? "strict" : true),
        trustServerCertificate: !verifies,
        cryptoCredentialsDetails: encrypted ? login.certificates() : {},
        // TLS takes no address for a server's name, and here the name is of no account.
        serverName: login.nameInCertificate ?? (isIP(host) && !verifies ? "sqlserver" : undefined),
        readOnlyIntent: login.wantsReplica,
        maxRetriesOnTransientErrors: 0,
        appName: "Crowfoot",
        workstationId: "crowfoot",
      },
      beforeConnect: (driver) => this.follow(driver),
      ...{ validateConnection: "socket" },
    });
    this.pool = pool.on("error", this.fail);
    await this.within(login.connectSeconds, async () => {
      await pool.connect();
      await pool.batch(`SET LOCK_TIMEOUT ${LOCK_SECONDS * 1000}`);
    });
    this.stage = "query";
  }

  async query<Row>(sql: string): Promise<Row[]> {
    const { recordset } = await this.within(STATEMENT_SECONDS, () => this.pool!.batch<Row>(sql));
    return [...(recordset ?? [])];
  }

  /** Runs a statement that changes data, and gives the server's refusal of it, if it refuses. */
  attempt(sql: string, seconds: number): Promise<Refusal | undefined> {
    return this.within(seconds, () =>
      this.pool!.batch(sql).then(
        () => undefined,
        (error: unknown) => this.refusal ?? Promise.reject(error),
      ),
    );
  }

  /** The server ends the query of a session whose socket has closed. */
  close(): void {
    this.isClosed = true;
    this.pool?.close().catch(() => {});
    for (const socket of this.sockets) socket.destroy(new Error("Closed"));
  }

  /** Any other host is one that the server has redirected to, as Azure's gateways do. */
  private async socketTo({ host, port }: { host: string; port: number }): Promise<Socket> {
    if (this.sockets.length >= MAX_SOCKETS) throw loginRefused("it redirects again and again");
    this.stage = "connect";
    this.current = { host, address: host, port };
    const [address] =
      host === this.server.host
        ? [this.server.address]
        : await addressesOf(this.current, this.login, this.options);
    if (this.isClosed) throw new Error("Closed");
    const socket = new Socket().on("error", () => {});
    this.sockets.push(socket);
    contain(socket);
    await once(socket.connect({ host: address, port }), "connect");
    this.stage = this.encrypted && this.login.isStrict ? "tls" : "login";
    return socket;
  }

  private follow(driver: Tedious): void {
    let isSecure = false;
    driver.on("errorMessage", (refusal) => (this.refusal ??= refusal));
    driver.on("secure", () => (isSecure = true));

    const transitionTo = driver.transitionTo.bind(driver);
    driver.transitionTo = (state) => {
      if (state === driver.STATE.SENT_PRELOGIN) [this.stage, isSecure] = ["login", this.login.isStrict];
      if (state === driver.STATE.SENT_TLSSSLNEGOTIATION) this.stage = "tls";
      transitionTo(state);
    };

    // Told to encrypt, the driver still sends the password in the clear to a server that says it has no TLS.
    const sendLogin = driver.sendLogin7Packet.bind(driver);
    driver.sendLogin7Packet = () => {
      if (this.encrypted && !isSecure) throw tlsUnavailable(this.circumstances());
      this.stage = "login";
      sendLogin();
    };

    // Nothing in the driver listens for the error of a reply that it cannot parse.
    const createParser = driver.createTokenStreamParser.bind(driver);
    driver.createTokenStreamParser = (message, handler) => {
      const parser = createParser(message, handler);
      contain((parser.parser as Readable).on("error", this.fail));
      return parser;
    };
  }

  private circumstances(): Circumstances {
    return { ...this.login, ...this.current, stage: this.stage };
  }

  private async within<Result>(seconds: number, work: () => Promise<Result>): Promise<Result> {
    const { signal } = this.options;
    try {
      return await within(seconds, signal, () => Promise.race([this.broken, work()]));
    } catch (error) {
      signal?.throwIfAborted();
      const where = this.circumstances();
      throw this.refusal
        ? explainRefusal(this.refusal, where, this.login.database)
        : explainFailure(error, where);
    }
  }
}
