import { runSql } from "../../postgres-server";
import { signUp } from "../accounts";
import { Visitor } from "../visitor";

export const OUTSIDERS = ["no cookie", "stranger", "revoked link", "expired link", "removed"];
export const MEMBERS = ["viewer", "commenter", "editor", "owner"];
export const CALLERS = [...OUTSIDERS, ...MEMBERS];
export const TEXT = "Table users {\n  id int [pk]\n}\n";

/** One person for each way of standing to a project. All but the first have an account. */
export async function gatherCast(origin: string, databaseUrl: string) {
  const people = new Map<string, Visitor>();
  const ids = new Map<string, string>();
  for (const name of [...CALLERS.slice(1), "bystander"]) {
    const person = new Visitor(origin);
    const email = `${name.replace(" ", "-")}@example.com`;
    ids.set(name, (await signUp(person, { name, email })).id);
    people.set(name, person);
  }
  const owner = people.get("owner");

  async function newProject() {
    const id = await owner.createProject(TEXT);
    const invite = async (name, role) => (await owner.invite(id, role, people.get(name))).link.id;
    await owner.call("DELETE", `projects/${id}/links/${await invite("revoked link", "editor")}`);
    const expired = await invite("expired link", "editor");
    await runSql(databaseUrl, `UPDATE "ShareLink" SET "expiresAt" = '2000-01-01' WHERE id = '${expired}'`);
    await invite("removed", "editor");
    await owner.call("DELETE", `projects/${id}/members/${ids.get("removed")}`);
    for (const role of MEMBERS.slice(0, -1)) await invite(role, role);
    return { id, linkId: await invite("bystander", "editor"), userId: ids.get("bystander") };
  }

  /** A copy, since a request may change or end the cookie. */
  const caller = (name) => people.get(name)?.at(origin) ?? new Visitor(origin);
  return { owner, caller, newProject };
}
