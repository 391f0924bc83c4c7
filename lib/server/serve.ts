import { Gateway } from "./http/gateway";
import { startPages } from "./http/pages";
import { logFault } from "./log";
import { closeServices, openServices } from "./open-services";
import { provideServices, type Services } from "./services";
import { readSettings, type ServeOptions } from "./settings";

const STOP_TIMEOUT_SECONDS = 20;

/** Resolves once Crowfoot answers. Throws an `InputError`, whose message is one line, if it cannot start. */
export async function serve(options: ServeOptions = {}): Promise<void> {
  const settings = readSettings(options, process.env);
  // The port comes first, so that one in use is reported at once and the data is left alone.
  const gateway = await Gateway.listen(settings);
  let services: Services | undefined;
  try {
    services = await openServices(settings);
    provideServices(services);
    gateway.open(await startPages(gateway.port), services.collaboration);
  } catch (error) {
    gateway.abandon();
    if (services) await closeServices(services);
    throw error;
  }
  stopOnSignals(gateway, services);
  process.on("unhandledRejection", (error) => logFault("Unexpected error", error));

  console.log(`Crowfoot is ready at ${settings.publicOrigin ?? gateway.origin}`);
  if (settings.publicOrigin) console.log(`It listens on ${gateway.origin}`);
  console.log(
    `Projects are kept in ${settings.databaseUrl ? "the database that DATABASE_URL names" : settings.dataDir}`,
  );
}

function stopOnSignals(gateway: Gateway, services: Services): void {
  let stopping = false;
  const stop = async () => {
    // Ctrl-C reaches the process twice under npm: from the terminal, and from npm.
    if (stopping) return;
    stopping = true;
    setTimeout(() => {
      console.error(
        `The database did not take the last edits within ${STOP_TIMEOUT_SECONDS} seconds. Pages that stay open will send them again.`,
      );
      process.exit(1);
    }, STOP_TIMEOUT_SECONDS * 1000);
    await gateway.close();
    await closeServices(services);
    console.log("Everything is saved. Crowfoot has stopped.");
    process.exit(0);
  };
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, stop);
}
