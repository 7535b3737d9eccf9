// @ts-check
/** @import { View } from "./types.mjs" */
import { clearChart, drawChart } from "./chart.mjs";
import { check, element, find, redraw, setText } from "./dom.mjs";
import { clock, rounded, signed } from "./format.mjs";
import { drawTables } from "./tables.mjs";

export const marketChoices = find("markets", HTMLElement);

/** @param {View} view */
function drawChoices({ markets, market }) {
  const pairs = markets.map(each => each.pair);
  redraw(marketChoices, pairs, () => pairs.map(pair =>
    element("label", {}, element("input", { type: "radio", name: "market", value: pair, ariaLabel: pair }), element("b", {}, pair), element("span", { className: "faint" }))));
  marketChoices.querySelectorAll("span").forEach((price, index) => price.replaceChildren(rounded(markets[index].price)));
  check(marketChoices, market?.pair);
}

/** @param {View} view */
function drawPrice({ time, markets, market }) {
  const price = markets.find(each => each.pair === market?.pair)?.price;
  if (market === null || price === undefined) {
    setText("pair", "This exchange lists no market");
    setText("price", "");
    setText("change", "");
    clearChart();
    return;
  }

  const trail = [...market.history, { time, price }].map(point => ({ time: point.time, price: Number(point.price) }));
  const change = 100 * (Number(price) / trail[0].price - 1);
  setText("pair", market.pair);
  setText("price", rounded(price));
  setText("change", `${signed(change, 2)}% since ${clock(trail[0].time)}`, change < 0 ? "sell" : "buy");
  drawChart(market, trail);
}

/** @param {View} view */
export function drawView(view) {
  drawChoices(view);
  drawTables(view.market);
  drawPrice(view);
}
