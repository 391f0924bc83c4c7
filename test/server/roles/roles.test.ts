import { readdirSync, readFileSync } from "node:fs";
import { MessageType } from "@hocuspocus/server";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { PROVIDER_ID } from "@/lib/project/account";
import { startApp } from "../../app-server";
import { startPostgres } from "../../postgres-server";
import { isMissing } from "../../programs";
import { Editor } from "../editor";
import { CALLERS, gatherCast, OUTSIDERS, TEXT } from "./cast";
import { MESSAGES, outcomeOf } from "./messages";
import { PARAMETERS, ROUTES } from "./routes";

const byCaller = (values) => Object.fromEntries(CALLERS.map((name, at) => [name, values[at]]));

describe.skipIf(isMissing("postgres"))("each caller gets what their role allows, and no more", () => {
  let postgres, app, cast;
  beforeAll(async () => {
    postgres = await startPostgres();
    app = await startApp({ env: { DATABASE_URL: postgres.url, CROWFOOT_RATE_LIMITS: "off" } });
    cast = await gatherCast(app.url, postgres.url);
  });
  afterAll(async () => {
    await app?.stop();
    await postgres?.stop();
  });

  test.each(MESSAGES)("on the socket: $name $kind", async (message) => {
    const watcher = await Editor.open(cast.caller("bystander"), (await cast.newProject()).id);
    watcher.provider.setAwarenessField("here", true);
    await watcher.saved();
    const outcomes = [];
    for (const name of CALLERS) outcomes.push(await outcomeOf(message, cast.caller(name), watcher));
    expect(byCaller(outcomes)).toEqual(
      byCaller([...OUTSIDERS.map(() => "closed 4403"), ...message.outcomes]),
    );
  });

  let untouched;
  test.each(ROUTES)("$method $path", async ({ method, path, statuses, send }) => {
    const changesProject = path.includes("[") && (method !== "GET" || path.startsWith("/s/"));
    const project = changesProject ? await cast.newProject() : (untouched ??= await cast.newProject());
    const given = { ...project, owner: cast.owner, bystander: cast.caller("bystander") };
    for (const [, name] of path.matchAll(/\[(\w+)\]/g)) given[name] ??= await PARAMETERS[name](given, path);
    const address = path.replace(/\[(\w+)\]/g, (_, name) => given[name]);
    const options = await send?.(given);

    // The owner comes last, and so finds that the refused calls have changed nothing.
    const found = [];
    for (const name of CALLERS) {
      const reply = await cast.caller(name).call(method, address, options);
      found.push(reply.status);
      const body = await reply.text();
      if (OUTSIDERS.includes(name) && path.includes("[id]")) expect(body).not.toMatch(/Table users|Shop/);
      if (reply.status === 403) expect(await cast.owner.source(project.id)).toBe(TEXT);
    }
    expect(byCaller(found)).toEqual(byCaller(statuses));
  });
});

test("every route and page has a row", () => {
  const folder = new URL("../../../app/", import.meta.url);
  const served = readdirSync(folder, { recursive: true }).flatMap((file) => {
    const [, path, kind] = /^(.*)\/(route|page)\.\w+$/.exec(`/${file.replaceAll("\\", "/")}`) ?? [];
    if (kind !== "route") return kind ? `GET ${path || "/"}` : [];
    const source = readFileSync(new URL(file, folder), "utf8").replace("${PROVIDER_ID}", PROVIDER_ID);
    if (path === "/api/auth/[...path]") {
      return [...source.matchAll(/["`](GET|POST) ([\w/-]+)["`]/g)].map(
        ([, method, end]) => `${method} /api/auth/${end}`,
      );
    }
    const methods = [...source.matchAll(/\b(GET|POST|PUT|PATCH|DELETE)(?:\(|: )/g)].map(
      ([, method]) => method,
    );
    return (methods.length > 0 ? methods : ["any method of"]).map((method) => `${method} ${path}`);
  });
  expect(new Set(served)).toEqual(
    new Set(ROUTES.map(({ method, path }) => `${method} ${path.split("?")[0]}`)),
  );
});

test("every kind of message has a row", () => {
  const types = Object.values(MessageType).filter((type) => typeof type === "number" && type >= 0);
  expect(new Set(MESSAGES.map(({ type }) => type))).toEqual(new Set(types));
  const protocol = readFileSync(new URL("../../../lib/project/protocol.ts", import.meta.url), "utf8");
  const [declaration] = /type ClientMessage =[^]*?\n\n/.exec(protocol);
  const own = [...declaration.matchAll(/type: "([\w-]+)"/g)].map(([, type]) => type);
  expect(MESSAGES.map(({ kind }) => kind)).toEqual(expect.arrayContaining(["confirm", ...own]));
});
