// @ts-check
/** @import { Info, Venue } from "./types.mjs" */
import { readInfo, readView } from "./api.mjs";
import { drawConnection } from "./connection.mjs";
import { check, find, onChoice, setText } from "./dom.mjs";
import { refreshFaults } from "./faults.mjs";
import { drawView, marketChoices } from "./market.mjs";

const pause = 500;
const venues = find("venues", HTMLElement);

/** @type {Info | undefined} */
let info;
let latestRefresh = 0;
let nextRefresh = 0;

/**
 * The choice is kept in the address, so that it outlasts a reload and can be linked to.
 * @returns {{ venue: Venue, pair: string }}
 */
function chosen() {
  const fields = new URLSearchParams(location.hash.slice(1));
  return { venue: fields.get("venue") === "dydx" ? "dydx" : "hyperliquid", pair: fields.get("pair") ?? "" };
}

/** @param {{ venue?: string, pair?: string }} change */
function choose(change) {
  history.replaceState(null, "", `#${new URLSearchParams({ ...chosen(), ...change })}`);
  refresh();
}

/** @param {boolean} isReachable */
function showReach(isReachable) {
  setText("status", isReachable ? "Live" : "Unreachable", isReachable ? "live" : "down");
  find("unreachable", HTMLElement).hidden = isReachable;
}

async function refresh() {
  const number = ++latestRefresh;
  const { venue, pair } = chosen();
  clearTimeout(nextRefresh);
  check(venues, venue);
  const answers = await Promise.all([info ?? readInfo(), readView(venue, pair), refreshFaults()]).catch(() => undefined);
  if (number !== latestRefresh) {
    return;
  }

  nextRefresh = window.setTimeout(refresh, pause);
  showReach(answers !== undefined);

  // A sandbox that comes back may have another gRPC port, or other accounts.
  info = answers?.[0];
  if (answers) {
    drawConnection(answers[0], venue);
    drawView(answers[1]);
  }
}

onChoice(venues, venue => choose({ venue }));
onChoice(marketChoices, pair => choose({ pair }));
window.addEventListener("hashchange", refresh);
refresh();
