/** Every route and page, with the status that each caller gets, in the order of `CALLERS`. */
import { PASSWORD } from "../accounts";
import { CALLERS, MEMBERS, OUTSIDERS } from "./cast";

const everyone = (status) => CALLERS.map(() => status);
const withSession = (status) => [401, ...everyone(status).slice(1)];
const members = (...statuses) => [...OUTSIDERS.map(() => 404), ...statuses];
const from = (least, status) =>
  members(...MEMBERS.map((_, rank) => (rank >= MEMBERS.indexOf(least) ? status : 403)));

const PROJECT = "/api/v1/projects/[id]";
const THREAD = `${PROJECT}/threads/[threadId]`;
const NEW_THREAD = { element: { kind: "table", key: "users" }, body: "Why?" };

/** What a path or a body needs. Each is made once the project is there. */
export const PARAMETERS = {
  slug: () => "users",
  async threadId({ id, bystander }) {
    return (await bystander.json("POST", `projects/${id}/threads`, NEW_THREAD)).id;
  },
  async commentId({ id, bystander, threadId }) {
    const { comments } = await bystander.json("POST", `projects/${id}/threads/${threadId}/comments`, {
      body: "Well?",
    });
    return comments.at(-1).id;
  },
  versionId: async ({ id, owner }) => (await owner.json("GET", `projects/${id}/versions`)).versions[0].id,
  tokenId: async ({ bystander }) => (await bystander.json("POST", "me/tokens", { name: "Not yours" })).id,
  kind: () => "embed",
  token: async ({ id, owner }, path) => {
    const made = path.startsWith("/s/")
      ? await owner.json("POST", `projects/${id}/links`, { role: "viewer" })
      : await owner.json("PUT", `projects/${id}/publications/embed`);
    return made.url.split("/").at(-1);
  },
  file: async ({ id, owner }) =>
    (await owner.json("PUT", `projects/${id}/publications/image`)).url.split("/").at(-1),
};

const json = (value) => (given) => ({ json: typeof value === "function" ? value(given) : value });
const text = (body) => () => ({ body });
const archive = async ({ id, owner }) => ({
  body: await (await owner.call("GET", `projects/${id}/archive`)).arrayBuffer(),
});

/** Method, path, statuses, and what is sent. */
export const ROUTES = [
  ["GET", PROJECT, from("viewer", 200)],
  ["PATCH", PROJECT, from("editor", 200), json({ name: "New" })],
  ["DELETE", PROJECT, from("owner", 204)],
  ["DELETE", `${PROJECT}?permanent=true`, from("owner", 204)],
  ["POST", `${PROJECT}/restore`, from("owner", 204)],
  ["GET", `${PROJECT}/source`, from("viewer", 200)],
  ["PUT", `${PROJECT}/source`, from("editor", 204), text("// new")],
  ["GET", `${PROJECT}/export?to=dbml`, from("viewer", 200)],
  ["POST", `${PROJECT}/copies`, from("viewer", 201)],
  ["GET", `${PROJECT}/archive`, from("editor", 200)],

  ["GET", `${PROJECT}/links`, from("owner", 200)],
  ["POST", `${PROJECT}/links`, from("owner", 201), json({ role: "viewer" })],
  ["DELETE", `${PROJECT}/links/[linkId]`, from("owner", 204)],
  ["DELETE", `${PROJECT}/links/[linkId]?keepMembers=true`, from("owner", 204)],
  ["GET", `${PROJECT}/members`, from("commenter", 200)],
  ["PATCH", `${PROJECT}/members/[userId]`, from("owner", 204), json({ role: "viewer" })],
  ["DELETE", `${PROJECT}/members/[userId]`, from("owner", 204)],
  ["DELETE", `${PROJECT}/membership`, members(204, 204, 204, 409)],
  ["PUT", `${PROJECT}/owner`, from("owner", 204), json(({ userId }) => ({ userId }))],
  ["GET", `${PROJECT}/publications`, from("owner", 200)],
  ["PUT", `${PROJECT}/publications/[kind]`, from("owner", 200)],
  ["DELETE", `${PROJECT}/publications/[kind]`, from("owner", 204)],

  ["GET", `${PROJECT}/threads`, from("viewer", 200)],
  ["POST", `${PROJECT}/threads`, from("commenter", 201), json(NEW_THREAD)],
  ["PATCH", `${PROJECT}/threads`, from("editor", 204), json({ threads: [] })],
  ["PATCH", THREAD, from("commenter", 200), json({ resolved: true })],
  ["POST", `${THREAD}/comments`, from("commenter", 201), json({ body: "Because." })],
  // These are someone else's words.
  ["DELETE", THREAD, from("owner", 204)],
  ["PATCH", `${THREAD}/comments/[commentId]`, members(403, 403, 403, 403), json({ body: "Changed" })],
  ["DELETE", `${THREAD}/comments/[commentId]`, from("owner", 204)],

  ["GET", `${PROJECT}/versions`, from("editor", 200)],
  ["POST", `${PROJECT}/versions`, from("editor", 201), json({ name: "One" })],
  ["GET", `${PROJECT}/versions/[versionId]`, from("editor", 200)],
  ["PATCH", `${PROJECT}/versions/[versionId]`, from("editor", 200), json({ name: "Two" })],
  ["POST", `${PROJECT}/versions/[versionId]/restore`, from("editor", 200)],

  ["GET", "/api/v1/health", everyone(200)],
  ["GET", "/api/v1/formats", everyone(200)],
  ["POST", "/api/v1/convert?from=dbml&to=postgres", everyone(200), text("Table a { id int }")],
  ["POST", "/api/v1/introspect", everyone(422), json({ url: "not a connection string" })],
  ["GET", "/api/v1/projects", everyone(200)],
  ["POST", "/api/v1/projects", everyone(201), json({})],
  ["POST", "/api/v1/archives", everyone(201), archive],
  ["GET", "/api/v1/access?project=[id]", everyone(200)],
  ["GET", "/api/[[...path]]", everyone(404)],

  ["GET", "/api/v1/me", withSession(200)],
  ["PATCH", "/api/v1/me", withSession(200), json({ name: "Renamed" })],
  ["GET", "/api/v1/me/tokens", withSession(200)],
  ["POST", "/api/v1/me/tokens", withSession(201), json({ name: "CI" })],
  ["DELETE", "/api/v1/me/tokens/[tokenId]", withSession(404)],
  [
    "POST",
    "/api/auth/sign-up/email",
    everyone(409),
    json({ email: "owner@example.com", name: "Again", password: PASSWORD }),
  ],
  ["POST", "/api/auth/sign-in/email", everyone(401), json({ email: "owner@example.com", password: "wrong" })],
  [
    "POST",
    "/api/auth/change-password",
    withSession(400),
    json({ currentPassword: "wrong", newPassword: PASSWORD }),
  ],
  ["GET", "/api/auth/get-session", everyone(200)],
  ["POST", "/api/auth/revoke-other-sessions", withSession(200)],
  // No provider is set up.
  ["POST", "/api/auth/sign-in/social", everyone(404), json({ provider: "oidc" })],
  ["POST", "/api/auth/link-social", withSession(404), json({ provider: "oidc" })],
  ["GET", "/api/auth/callback/oidc", everyone(404)],

  // For these, the address is the credential.
  ["GET", "/s/[token]", everyone(303)],
  ["POST", "/s/[token]", everyone(204)],
  ["GET", "/s/[token]/password", everyone(200)],
  ["GET", "/embed/[token]", everyone(200)],
  ["GET", "/api/v1/embeds/[token]", everyone(200)],
  ["GET", "/image/[file]", everyone(200)],

  ["GET", "/p/[id]", from("viewer", 200)],
  ["GET", "/p/[id]/docs", from("viewer", 200)],
  ["GET", "/p/[id]/docs/[slug]", from("viewer", 200)],
  ["GET", "/", everyone(200)],
  ["GET", "/link-unavailable", everyone(200)],
  ["GET", "/account", [307, ...everyone(200).slice(1)]],
  ["GET", "/sign-in", [200, ...everyone(307).slice(1)]],
  ["GET", "/sign-up", [200, ...everyone(307).slice(1)]],

  // Last, since it ends the cast's sessions.
  ["POST", "/api/auth/sign-out", everyone(200)],
].map(([method, path, statuses, send]) => ({ method, path, statuses, send }));
