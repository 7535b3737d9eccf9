import assert from "node:assert/strict";
import { chromium, type Page } from "playwright-core";
import { sandbox } from "../sandbox.ts";

const executablePath = process.argv[3];
assert.ok(executablePath, "The second argument must be the path of a Chromium.");

// Chromium would otherwise call its maker's hosts. No name resolves, so nothing can leave loopback.
const args = ["--disable-gpu", "--disable-lcd-text", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1"];

/** Opens the sandbox's page. Fails if it threw, broke its content security policy or asked anything of another origin. */
export async function withPage(hash: string, use: (page: Page) => Promise<void>): Promise<void> {
  const browser = await chromium.launch({ executablePath, args, timeout: 120_000 });
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, colorScheme: "dark", permissions: ["clipboard-read", "clipboard-write"] });
    const problems: string[] = [];
    page.setDefaultTimeout(60_000);
    page.on("pageerror", error => problems.push(error.message));
    page.on("console", message => message.type() === "error" && !message.text().includes("ERR_CONNECTION_REFUSED") && problems.push(message.text()));
    page.on("request", request => new URL(request.url()).origin !== sandbox.url && problems.push(request.url()));
    await page.goto(`${sandbox.url}/${hash}`);
    await use(page).finally(() => assert.deepEqual(problems, []));
  } finally {
    await browser.close();
  }
}
