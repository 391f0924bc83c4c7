import { startApp } from "@/test/app-server";
import { startOidcProvider } from "@/test/oidc-provider";
import { expectAccessible } from "./support/accessibility";
import { expect, test } from "./support/fixtures";
import { WorkspacePage } from "./support/workspace-page";

const EMAIL = "ada@example.com";
const PASSWORD = "a long enough password";

test("a guest signs up, keeps their project, makes a token, and signs out and in", async ({
  page,
  watch,
}) => {
  watch.allow(/status of 401/);
  const button = (name: string) => page.getByRole("button", { name, exact: true });
  const choose = async (person: string | RegExp, item: string) => {
    await page.getByRole("button", { name: person }).click();
    await page.getByRole("menuitem", { name: item }).click();
  };
  const workspace = await WorkspacePage.create(page, "Table users {\n  id int [pk]\n}\n");
  const project = page.url();
  await choose(/^Account: Guest/, "Set your name");
  await page.getByRole("dialog").getByLabel("Name").fill("Ada");
  await button("Save").click();

  await choose("Account: Ada", "Sign up");
  await expect(page.getByText("moves to your account")).toBeVisible();
  await expect(page.getByLabel("Name")).toHaveValue("Ada");
  await page.getByLabel("Email").fill(EMAIL);
  await page.getByLabel("Password").fill(PASSWORD);
  await expectAccessible(page);
  const otherTab = await page.context().newPage();
  await otherTab.goto("/");
  await expect(otherTab.getByRole("link", { name: "Test project" })).toBeVisible();
  await expect(otherTab.getByRole("link", { name: "Sign up" })).toBeVisible();
  await button("Sign up").click();
  await expect(page).toHaveURL(project);
  await expect(otherTab.getByRole("link", { name: "Sign up" })).toBeHidden();
  await otherTab.close();
  await workspace.opened();

  await choose("Account: Ada", "Account and API tokens");
  await expect(page.getByText("You have no tokens.")).toBeVisible();
  await button("New token").click();
  await page.getByRole("dialog").getByLabel("Name").fill("Deploy");
  await button("Make token").click();
  const token = await page.getByText(/^crowfoot_/).textContent();
  const use = () =>
    page.request.get("/api/v1/me", { headers: { authorization: `Bearer ${token}` }, maxRetries: 2 });
  expect(await (await use()).json()).toMatchObject({ email: EMAIL });
  await button("Done").click();
  await expectAccessible(page);
  await button("Revoke Deploy").click();
  await button("Revoke").click();
  await expect(page.getByText("You have no tokens.")).toBeVisible();
  expect((await use()).status()).toBe(401);

  await choose("Account: Ada", "Sign out");
  await expect(page.getByText("Your projects will be here")).toBeVisible();
  await page.getByRole("link", { name: "Sign in" }).click();
  await page.getByLabel("Email").fill(EMAIL);
  await page.getByLabel("Password").fill("not the password");
  await button("Sign in").click();
  await expect(page.getByText("The email address or the password is wrong.")).toBeVisible();
  await page.getByLabel("Password").fill(PASSWORD);
  await page.keyboard.press("Enter");
  await expect(page.getByRole("link", { name: "Test project" })).toBeVisible();
});

test("with guests off, someone signs in through the provider and arrives where they were going", async ({
  page,
  watch,
}) => {
  const provider = await startOidcProvider();
  const app = await startApp({ env: { ...provider.env, CROWFOOT_GUESTS: "off", CROWFOOT_SIGN_UP: "off" } });
  try {
    watch.allow(...[app.url, provider.issuer].map((url) => new RegExp(`^Request to ${url}/`)));
    provider.open([app.url]);
    await page.setViewportSize({ width: 375, height: 720 });
    await page.goto(`${app.url}/account`);
    const proceed = page.getByRole("button", { name: "Continue with Acme ID" });
    await proceed.click();
    await expect(page.getByText("Signing in with Acme ID was cancelled or refused.")).toBeVisible();
    await page.getByText("Forgot your password?").click();
    await expect(page.getByText("crowfoot users reset-password")).toBeVisible();
    await expect(page.getByRole("link", { name: /Sign up|guest/ })).toHaveCount(0);

    provider.expect({ sub: "1", email: "grace@acme.example", name: "Grace Hopper" });
    await proceed.click();
    await expect(page.getByText("You can sign in with Acme ID.")).toBeVisible();
    await expect(page.getByText("You have no tokens.")).toBeVisible();
    await expect(page.getByLabel("Name")).toHaveValue("Grace Hopper");
  } finally {
    await page.close();
    provider.stop();
    await app.stop();
  }
});
