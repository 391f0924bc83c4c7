import { connect, Socket } from "node:net";
import pg from "pg";
import { passwordRequired, type Stage } from "@/lib/engines/connection/failures";
import { isUnixSocket, type Server } from "@/lib/engines/connection/servers";
import { contain, within } from "@/lib/engines/connection/waiting";
import { InputError } from "@/lib/schema/diagnostics";
import { explainFailure } from "./failure";
import type { Login } from "./login";

const CANCEL_REQUEST = 80877102;
const CANCEL_SECONDS = 2;

/** `pg` fills what its options leave empty from PG* variables, and two of those cannot be turned off. */
class ExplicitClient extends pg.Client {
  declare readonly processID: number | null;
  declare readonly secretKey: number;
  startupOptions: string | undefined;

  /** Replaces the driver's own, which adds PGOPTIONS and PGREPLICATION. Poolers accept all of these. */
  getStartupConf() {
    const { user, database, startupOptions: options } = this;
    return { user, database, application_name: "crowfoot", ...(options && { options }) };
  }
}

/** One socket to one checked address. Its methods reject with an InputError, or with the signal's reason. */
export class Connection {
  private readonly socket = new Socket();
  private readonly client: ExplicitClient;
  private stage: Stage = "connect";
  private password: string | undefined;
  private isChannelBound = false;

  constructor(
    private readonly login: Login,
    private readonly server: Server,
    private readonly encrypted: boolean,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.password = login.password;
    this.client = new ExplicitClient({
      stream: () => this.socket,
      host: server.address,
      port: server.port,
      user: login.user,
      database: login.database,
      // A function, because the driver looks for a missing or empty password in PGPASSWORD and ~/.pgpass.
      password: () => this.givePassword(),
      ssl: encrypted && login.tls.options(server.host),
      sslnegotiation: encrypted && login.tls.direct ? "direct" : "postgres",
      enableChannelBinding: encrypted && login.tls.requiresChannelBinding,
      client_encoding: "utf8",
    });
    this.client.startupOptions = login.options;
    // The same error also rejects whichever call is waiting.
    this.client.on("error", () => {});
    this.follow(this.client.connection);
  }

  async open(): Promise<void> {
    await this.within(this.login.connectSeconds, () => this.client.connect());
    this.stage = "query";
    if (this.login.tls.requiresChannelBinding && !this.isChannelBound) throw noChannelBinding();
  }

  async query<Row>(sql: string, values: readonly unknown[], seconds: number): Promise<Row[]> {
    const result = await this.within(seconds, () => this.client.query(sql, [...values]));
    return result.rows as Row[];
  }

  /** Runs a statement that changes data, and gives the server's refusal of it, if it refuses. */
  attempt(sql: string, seconds: number): Promise<pg.DatabaseError | undefined> {
    return this.within(seconds, () =>
      this.client.query(sql).then(
        () => undefined,
        (error: unknown) => (error instanceof pg.DatabaseError ? error : Promise.reject(error)),
      ),
    );
  }

  /** Says goodbye without waiting for an answer, which a broken peer never gives. */
  close(): void {
    if (this.stage === "query") void this.client.end();
    setImmediate(() => this.socket.destroy());
  }

  private follow(protocol: pg.Connection): void {
    this.socket.once("connect", () => (this.stage = "login"));
    contain(this.socket);
    protocol.once("sslconnect", () => {
      this.stage = "tls";
      protocol.stream.once("secureConnect", () => (this.stage = "login"));
      contain(protocol.stream);
    });
    protocol.once("authenticationSASL", ({ mechanisms }: { mechanisms: string[] }) => {
      this.isChannelBound = this.encrypted && mechanisms.includes("SCRAM-SHA-256-PLUS");
    });
  }

  private givePassword(): string {
    if (this.login.tls.requiresChannelBinding && !this.isChannelBound) throw noChannelBinding();
    this.password ??= this.login.passwordOnFile(this.server);
    if (this.password) return this.password;
    throw passwordRequired();
  }

  private async within<Result>(seconds: number, work: () => Promise<Result>): Promise<Result> {
    try {
      return await within(seconds, this.signal, work, () => {
        this.cancelStatement();
        this.socket.destroy();
      });
    } catch (error) {
      this.signal?.throwIfAborted();
      const { stage, password } = this;
      throw explainFailure(
        error,
        { ...this.server, engine: "postgres", stage, password },
        this.login.database,
      );
    }
  }

  /** A server that is busy or waits for a lock does not notice that its client has gone. */
  private cancelStatement(): void {
    const { processID, secretKey } = this.client;
    if (processID === null) return;
    const request = Buffer.alloc(16);
    [request.length, CANCEL_REQUEST, processID, secretKey].forEach((n, at) =>
      request.writeInt32BE(n, at * 4),
    );
    const { address, port } = this.server;
    const socket = isUnixSocket(address) ? connect(`${address}/.s.PGSQL.${port}`) : connect(port, address);
    const end = () => socket.destroy();
    socket
      .setTimeout(CANCEL_SECONDS * 1000, end)
      .on("error", end)
      .on("data", end)
      .write(request);
  }
}

const noChannelBinding = () =>
  new InputError(
    "channel-binding-unavailable",
    "The connection string has channel_binding=require, which needs TLS and a SCRAM password, " +
      "and the server does not offer both. Remove the parameter if you trust the network.",
  );
