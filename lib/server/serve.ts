import { Gateway } from "./http/gateway";
import { startPages } from "./http/pages";
import { log, logFault, startLogging } from "./log";
import { provideServices } from "./services";
import { readSettings, type ServeOptions, type Settings } from "./settings";

const STOP_TIMEOUT_SECONDS = 20;

/** Resolves once Crowfoot answers. Throws an `InputError`, whose message is one line, if it cannot start. */
export async function serve(options: ServeOptions = {}): Promise<void> {
  const settings = readSettings(options, process.env);
  startLogging(settings.logLevel);
  // The port comes first, so that one in use is reported at once and the data is left alone.
  const gateway = await Gateway.listen(settings);
  const close = await start(settings, gateway).catch((error) => {
    gateway.abandon();
    throw error;
  });
  stopOnSignals(() => gateway.close().then(close));
  if (process.env.REDIS_URL && !settings.redisUrl)
    log("warn", "REDIS_URL is not used, since DATABASE_URL is not set");
  process.on("unhandledRejection", (error) => logFault("Unexpected error", error));

  console.log(`Crowfoot is ready at ${settings.publicOrigin ?? gateway.origin}`);
  if (settings.publicOrigin) console.log(`It listens on ${gateway.origin}`);
  console.log(
    `Projects are kept in ${settings.databaseUrl ? "the database that DATABASE_URL names" : settings.dataDir}`,
  );
}

/** Gives the function that saves everything and closes the database. */
async function start(settings: Settings, gateway: Gateway): Promise<() => Promise<void>> {
  // Loaded only now, so that a bad setting or a port in use is reported without the wait.
  const { openServices } = await import("./open-services");
  const { services, close } = await openServices(settings);
  try {
    provideServices(services);
    gateway.open(await startPages(gateway.port), services.collaboration);
  } catch (error) {
    await close();
    throw error;
  }
  return close;
}

function stopOnSignals(close: () => Promise<void>): void {
  let stopping = false;
  const stop = async () => {
    // Ctrl-C reaches the process twice under npm: from the terminal, and from npm.
    if (stopping) return;
    stopping = true;
    setTimeout(() => {
      log(
        "error",
        `The database did not take the last edits within ${STOP_TIMEOUT_SECONDS} seconds. Pages that stay open will send them again.`,
      );
      process.exit(1);
    }, STOP_TIMEOUT_SECONDS * 1000);
    await close();
    console.log("Everything is saved. Crowfoot has stopped.");
    process.exit(0);
  };
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, stop);
}
