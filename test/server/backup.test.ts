import { existsSync } from "node:fs";
import { readdir, readFile, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startApp } from "../app-server";
import { crowfoot } from "../command";
import { copyEmptyCluster } from "../empty-cluster";
import { startPostgres } from "../postgres-server";
import { isMissing } from "../programs";
import { temporaryFolder } from "../temporary-folder";
import { Visitor } from "./visitor";

const refusal = (cause) => ({ status: 2, stderr: expect.stringContaining(cause) });

async function started(env = {}) {
  const app = await startApp({ env });
  onTestFinished(() => app.stop());
  return app;
}

const at = (app, { cookie }) => Object.assign(new Visitor(app.url), { cookie });

test.skipIf(isMissing("postgres"))(
  "an installation moves from PGlite to a Postgres server and back",
  // It starts a dozen processes, one after another.
  { timeout: 600_000 },
  async () => {
    const folder = temporaryFolder();
    const file = join(folder, "nightly");
    const postgres = await startPostgres();
    onTestFinished(() => postgres.stop());
    const env = { DATABASE_URL: postgres.url };
    expect(await crowfoot(["backup", file], { env })).toMatchObject(refusal("nothing to back up"));

    const [first, second] = [await started(), await started(env)];
    const owner = new Visitor(first.url);
    const id = await owner.createProject("// made on PGlite");
    const { guest } = await owner.invite(id, "editor");
    const backup = await crowfoot(["backup", "-o", file, "--data-dir", first.dataDir]);
    expect(backup.stdout.toString()).toContain("Backed up 1 project and 2 people");
    expect((await stat(file)).mode & 0o777).toBe(0o600);
    expect(await readdir(folder)).toEqual(["nightly"]);

    expect(await crowfoot(["restore", file, "--data-dir", first.dataDir])).toMatchObject(refusal("Stop it"));
    expect(await owner.source(id)).toBe("// made on PGlite");
    await first.kill();
    expect(await crowfoot(["restore", file], { env })).toMatchObject(refusal("Stop it"));
    await second.kill("SIGTERM");
    expect(await crowfoot(["restore", file], { env })).toMatchObject({ status: 0, stderr: "" });
    await second.restart();
    expect(await at(second, owner).source(id)).toBe("// made on PGlite");
    await at(second, guest).call("PUT", `projects/${id}/source`, { body: "// changed on Postgres" });

    const { stdout: stdin } = await crowfoot(["backup", "-"], { env });
    const dataDir = join(folder, "third");
    await copyEmptyCluster(join(dataDir, "postgres"));
    expect(await crowfoot(["restore", "-", "--data-dir", dataDir], { stdin })).toMatchObject({ status: 0 });
    expect(await at(await started({ CROWFOOT_DATA_DIR: dataDir }), owner).source(id)).toBe(
      "// changed on Postgres",
    );

    await writeFile(file, stdin.subarray(0, -10));
    const unmade = join(folder, "unmade");
    expect(await crowfoot(["restore", file, "--data-dir", unmade])).toMatchObject(refusal("cut short"));
    expect(existsSync(unmade)).toBe(false);
  },
);

test("a folder with no database is an error, which leaves the last backup as it was", async () => {
  const folder = temporaryFolder({ nightly: "last night's" });
  const [file, dataDir] = [join(folder, "nightly"), join(folder, "mistyped")];
  expect(await crowfoot(["backup", file, "--data-dir", dataDir])).toMatchObject(
    refusal("There is no database in"),
  );
  expect(await readdir(folder)).toEqual(["nightly"]);
  expect(await readFile(file, "utf8")).toBe("last night's");
});
