import { strFromU8, unzipSync } from "fflate";
import { expectAccessible } from "./support/accessibility";
import { button, downloadBy, drop, pick } from "./support/dialogs";
import { expect, test } from "./support/fixtures";
import { WorkspacePage } from "./support/workspace-page";

const MODEL = `Table users {
  id int [pk]
  name varchar [not null]
}

Table orders {
  id int [pk]
  user_id int [ref: > users.id]
}
`;

test("dropped files are checked in the browser, and once mended give load files", async ({ page }) => {
  await WorkspacePage.create(page, MODEL);
  const dialog = page.getByRole("dialog", { name: "Check data" });
  const sent: string[] = [];
  page.on("request", (request) => sent.push(request.postData() ?? ""));
  await button(page.getByRole("banner"), "Check").click();
  await page.getByRole("menuitem", { name: "Check data" }).click();
  await expect(dialog).toContainText("Drop CSV or TSV files here");
  await drop(page, "users.csv", Buffer.from("ID;Name\r\n1;Zoë\r\n", "latin1"));
  await drop(page, "export.csv", Buffer.from("id,user_id\n1,1\n2,7\n"));
  await expect(dialog.getByRole("combobox", { name: "Table of users.csv" })).toHaveText("users");
  await pick(page, "Table of export.csv", "orders");
  await pick(page, "Encoding", /windows-1252/);
  await button(dialog, "Check").click();

  const rows = dialog.getByRole("table", { name: "Dangling references" }).getByRole("row");
  await expect(rows.last().getByRole("cell")).toHaveText(["3", "user_id", "7", /No row of "users"/]);
  await expectAccessible(page, "[role=dialog]");
  const report = await downloadBy(button(dialog, "Markdown report"));
  expect(report.bytes.toString()).toContain("Failed: 1 error. Checked 3 rows in 2 files.");

  await drop(page, "export.csv", Buffer.from("id,user_id\n1,1\n"));
  await button(dialog, "Check").click();
  const { bytes } = await downloadBy(button(dialog, "AnVIL load files"));
  expect(strFromU8(unzipSync(bytes)["users.tsv"]!)).toBe("entity:users_id\tid\tname\n1\t1\tZoë\n");
  expect(sent.join()).not.toContain("user_id");
});
