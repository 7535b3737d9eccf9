// @ts-check
/** @import { Info, Venue } from "./types.mjs" */
import { element, find, redraw, setText } from "./dom.mjs";

const accountChoice = find("account", HTMLSelectElement);

/**
 * @param {Info} info
 * @param {Venue} venue
 * @param {number} account
 * @returns {Record<string, string>}
 */
function detailsOf({ hyperliquid, dydx }, venue, account) {
  if (venue === "hyperliquid") {
    const { address, privateKey } = hyperliquid.accounts[account];
    return { API: hyperliquid.url, Stream: hyperliquid.wsUrl, "Sign for": "Testnet", Address: address, Key: privateKey };
  }

  const { address, mnemonic } = dydx.accounts[account];
  return { gRPC: dydx.grpcUrl, RPC: dydx.rpcUrl, Indexer: dydx.indexerUrl, Stream: dydx.indexerWsUrl, "Chain id": dydx.chainId, Address: address, Phrase: mnemonic };
}

/**
 * @param {string} name
 * @param {HTMLInputElement} field
 */
async function copy(name, field) {
  try {
    await navigator.clipboard.writeText(field.value);
    setText("copied", `${name} copied.`);
  } catch {
    field.select();
    setText("copied", "The browser refused to copy. The text is selected for you.");
  }
}

/**
 * @param {[string, string]} detail
 * @param {number} index
 */
function detailRow([name, value], index) {
  const field = element("input", { id: `detail-${index}`, value, readOnly: true });
  const label = element("label", { htmlFor: field.id }, name);
  const button = element("button", { ariaLabel: `Copy ${name}`, onclick: () => copy(name, field) }, "Copy");
  return [label, field, button];
}

/**
 * @param {Info} info
 * @param {Venue} venue
 */
export function drawConnection(info, venue) {
  const { accounts } = info[venue];
  redraw(accountChoice, accounts.length, () => accounts.map((_, index) => new Option(`Account ${index + 1}`)));
  accountChoice.onchange = () => drawConnection(info, venue);
  const details = detailsOf(info, venue, accountChoice.selectedIndex);
  redraw(find("details", HTMLElement), details, () => {
    setText("copied", "");
    return Object.entries(details).flatMap(detailRow);
  });
}
