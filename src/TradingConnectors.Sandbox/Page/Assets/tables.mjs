// @ts-check
/** @import { Level, Market, Order, Position, Trade } from "./types.mjs" */
import { element, find, redraw, setText } from "./dom.mjs";
import { clock, decimalsOf, fixed, rounded, shortened, signed } from "./format.mjs";

/**
 * @param {string} text
 * @param {string} [className]
 */
const cell = (text, className = "") => element("td", { className }, text);

/** @param {string} id */
const idCell = id => element("td", { title: id, className: "faint" }, shortened(id));

/** @param {...HTMLTableCellElement} cells */
const row = (...cells) => element("tr", {}, ...cells);

/**
 * Formats the prices and the sizes of some rows with the same decimals each.
 * @param {{ price?: string | null, size: string, filled?: string }[]} rows
 */
function columnsOf(rows) {
  const prices = decimalsOf(rows.map(each => each.price ?? ""));
  const sizes = decimalsOf(rows.flatMap(each => [each.size, each.filled ?? ""]));
  return { price: (/** @type {string | number} */ value) => fixed(value, prices), size: (/** @type {string | number} */ value) => fixed(value, sizes) };
}

/**
 * @template T
 * @param {string} id
 * @param {T} data
 * @param {(data: T) => HTMLTableRowElement[]} draw
 * @param {string} whenEmpty
 */
function fill(id, data, draw, whenEmpty) {
  const body = find(id, HTMLTableSectionElement);
  redraw(body, data, () => {
    const rows = draw(data);
    return rows.length > 0 ? rows : [row(element("td", { className: "empty", colSpan: body.closest("table")?.rows[0].cells.length }, whenEmpty))];
  });
}

/** @param {{ bids: Level[], asks: Level[], orders: Order[] }} market */
function depthRows({ bids, asks, orders }) {
  const { price, size } = columnsOf([...bids, ...asks]);
  const totalOf = (/** @type {Level[]} */ levels) => levels.reduce((sum, level) => sum + Number(level.size), 0);
  const deepest = Math.max(totalOf(bids), totalOf(asks));
  const sideRows = (/** @type {Level[]} */ levels, /** @type {"buy" | "sell"} */ side) => levels.map((level, index) => {
    const total = totalOf(levels.slice(0, index + 1));
    const isOwn = orders.some(order => order.side === side && order.price === level.price);
    const line = row(cell(price(level.price), isOwn ? `${side} own` : side), cell(size(level.size)), cell(size(total), "faint"));
    line.className = side === "buy" ? "bid" : "ask";
    line.style.setProperty("--share", `${(100 * total) / deepest}%`);
    return line;
  });
  const spread = bids.length > 0 && asks.length > 0 ? `Spread ${price(Number(asks[0].price) - Number(bids[0].price))}` : bids.length > 0 ? "No asks" : "No bids";
  return deepest === 0 ? [] : [...sideRows(asks, "sell").reverse(), element("tr", { className: "spread" }, element("td", { colSpan: 3 }, spread)), ...sideRows(bids, "buy")];
}

/** @param {Trade[]} trades */
function tradeRows(trades) {
  const { price, size } = columnsOf(trades);
  return trades.map(trade => row(
    element("td", { className: trade.side }, element("span", { className: "unseen" }, `${trade.side} at `), price(trade.price)),
    cell(size(trade.size)),
    cell(clock(trade.time), "faint")));
}

/** @param {Position[]} positions */
function positionRows(positions) {
  const { size } = columnsOf(positions);
  return positions.map(position => row(
    idCell(position.account),
    Number(position.size) < 0 ? cell("Short", "sell") : cell(position.entryPrice === null ? "Held" : "Long", "buy"),
    cell(size(Math.abs(Number(position.size)))),
    cell(position.entryPrice === null ? "–" : rounded(position.entryPrice)),
    position.profit === null ? cell("–") : cell(signed(Number(position.profit), 2), Number(position.profit) < 0 ? "sell" : "buy")));
}

/** @param {Order[]} orders */
function orderRows(orders) {
  const { price, size } = columnsOf(orders);
  return orders.map(order => row(
    idCell(order.account),
    cell(order.side === "buy" ? "Buy" : "Sell", order.side),
    cell(order.kind),
    cell(order.price === null ? "–" : price(order.price)),
    cell(size(order.size)),
    cell(size(order.filled)),
    idCell(order.clientId ?? "–")));
}

/**
 * Lets a table grow but not shrink within one market, or the controls below it would jump with every order.
 * @param {HTMLElement} scroller
 * @param {string} pair
 */
function holdHeight(scroller, pair) {
  scroller.style.minHeight = scroller.dataset.pair === pair ? `${scroller.offsetHeight}px` : "";
  scroller.dataset.pair = pair;
}

/** @param {Market | null} market */
export function drawTables(market) {
  const { bids = [], asks = [], trades = [], positions = [], orders = [], orderCount = 0 } = market ?? {};
  find("accounts-panel", HTMLElement).querySelectorAll(".scroller").forEach(scroller => holdHeight(/** @type {HTMLElement} */ (scroller), market?.pair ?? ""));
  fill("depth", { bids, asks, orders }, depthRows, "The book is empty.");
  fill("trades", trades, tradeRows, "Nothing has traded yet.");
  fill("positions", positions, positionRows, "No account has a position in this market.");
  fill("orders", orders, orderRows, "No account has an order in this market. Connect a client to place one.");
  setText("order-count", orderCount > orders.length ? `The first ${orders.length} of ${fixed(orderCount, 0)}` : "", "legend");
}
