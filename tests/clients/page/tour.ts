// Expects harsh faults, and on both exchanges a long of 2 ETH and a bid for 1.5 at 2,900 of the first account.
import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import type { FaultPlan, View } from "../../../src/TradingConnectors.Sandbox/Page/Assets/types.mjs";
import { sandbox } from "../sandbox.ts";
import { withPage } from "./browser.ts";

const readFaults = async (): Promise<FaultPlan> => (await fetch(`${sandbox.url}/sandbox/faults`)).json();

function shows(page: Page, selector: string, hasText: string | RegExp): Promise<void> {
  return page.locator(selector, { hasText }).first().waitFor();
}

async function showsTheTrading(page: Page, kind: string): Promise<void> {
  await shows(page, "#orders tr", new RegExp(`Buy${kind}2,9001\\.50\\.0`));
  await shows(page, "#positions tr", /Long23,000\.00/);
  await shows(page, "#positions tr", /Short23,000\.00/);
  await shows(page, "#depth td.buy.own", "2,900");
  await shows(page, "#trades tr", /^buy at 3,0002\d\d:\d\d:\d\d$/);
  assert.equal(await page.locator("#chart .fill").count(), 2);
}

async function followsThePrice(page: Page): Promise<void> {
  const before = await page.locator("#chart .trail").getAttribute("points");
  await fetch(`${sandbox.url}/sandbox/price`, { method: "POST", headers: { "Content-Type": "application/json" }, body: '{"tradingPair":"ETH-USD","price":"3030"}' });
  await shows(page, "#price", "3,030.00");
  await shows(page, "#change", "+1.00%");
  await shows(page, "#positions tr", /Long.*\+60\.00/);
  assert.notEqual(await page.locator("#chart .trail").getAttribute("points"), before);
}

async function copiesAPhrase(page: Page): Promise<void> {
  await page.getByRole("combobox", { name: "Account" }).press("ArrowDown");
  await page.getByRole("button", { name: "Copy Phrase" }).press("Enter");
  await shows(page, "#copied", "Phrase copied.");
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), sandbox.dydx.accounts[1].mnemonic);
}

async function switchesFaults(page: Page): Promise<void> {
  assert.ok(await page.getByRole("radio", { name: "Harsh" }).isChecked());
  await page.getByRole("radio", { name: "None" }).press("Space");
  await page.locator("#faults:not(:has(:checked))").waitFor();
  await page.getByRole("switch", { name: "Lost reply" }).press("Space");
  const rate = page.getByRole("spinbutton", { name: "Latency: rate" });
  await rate.fill("150");
  await rate.press("Enter");
  await shows(page, "#refusal", "A rate is a number from 0 to 100 percent.");
  await rate.fill("12.5");
  await rate.press("Enter");
  await page.getByRole("button", { name: "429 before executing: once" }).press("Enter");
  await shows(page, "#faults button", "Armed ×1");
  const { profile, faults } = await readFaults();
  assert.deepEqual([profile, faults.lostReply.rate, faults.latency.rate, faults.lostRequest.rate, faults.rateLimitBefore.armedOnce], ["custom", 0.02, 0.125, 0, 1]);
  assert.equal(await page.locator("#profiles :checked").count(), 0);
}

async function saysWhenItIsUnreachable(page: Page): Promise<void> {
  await page.route("**/sandbox/**", route => route.abort("connectionrefused"));
  await shows(page, "[role=alert]", "The sandbox is unreachable");
  await page.unrouteAll();
  await shows(page, "#status", "Live");
  assert.ok(await page.locator("#unreachable").isHidden());
}

// The server accepts no such name or id today. The page must not rely on that.
async function keepsTextAsText(page: Page): Promise<void> {
  const markup = '<img src=x onerror="alert(1)">';
  const view: View = await (await fetch(`${sandbox.url}/sandbox/view/dydx?pair=ETH-USD`)).json();
  assert.ok(view.market);
  view.markets[1].pair = view.market.pair = markup;
  view.market.orders[0].clientId = "<b>&amp;</b>";
  await page.route("**/sandbox/view/**", route => route.fulfill({ json: view }));
  await shows(page, "#pair", markup);
  await shows(page, "#markets label", markup);
  await shows(page, "#orders td", "<b>&amp;</b>");
  assert.equal(await page.locator("main img, #orders b").count(), 0);
}

await withPage("", async page => {
  await shows(page, "#pair", "BTC-USD");
  await shows(page, "#depth", "The book is empty.");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowRight");
  await showsTheTrading(page, "Limit");
  await page.keyboard.press("Shift+Tab");
  await page.keyboard.press("ArrowRight");
  await showsTheTrading(page, "Long-term");
  assert.equal(new URL(page.url()).hash, "#venue=dydx&pair=ETH-USD");

  await followsThePrice(page);
  await copiesAPhrase(page);
  await switchesFaults(page);
  await saysWhenItIsUnreachable(page);
  await keepsTextAsText(page);

  await page.setViewportSize({ width: 340, height: 700 });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth), 0);
});
