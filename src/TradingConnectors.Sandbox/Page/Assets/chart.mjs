// @ts-check
/** @import { Market } from "./types.mjs" */
import { find } from "./dom.mjs";
import { clock, fixed } from "./format.mjs";

/** @typedef {{ time: number, price: number }} Point */
/** @typedef {{ start: number, end: number, low: number, high: number, right: number, bottom: number, x: (time: number) => number, y: (price: number) => number }} Scale */

const chart = find("chart", SVGSVGElement);
const margin = { top: 8, right: 72, bottom: 22 };
const shortestSpan = 30_000;

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {string} [text]
 */
function shape(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, String(value)));
  made.textContent = text;
  return made;
}

/** @param {Point[]} trail */
function startOf(trail) {
  return Math.min(trail[0].time, trail[trail.length - 1].time - shortestSpan);
}

/**
 * @param {Point[]} trail
 * @param {number[]} prices All that must be in view.
 * @returns {Scale}
 */
function scaleFor(trail, prices) {
  const end = trail[trail.length - 1].time;
  const start = startOf(trail);
  const [least, most] = [Math.min(...prices), Math.max(...prices)];
  const room = Math.max((most - least) * 0.12, most * 0.0003);
  const [low, high] = [least - room, most + room];
  const [right, bottom] = [chart.clientWidth - margin.right, chart.clientHeight - margin.bottom];
  return {
    start, end, low, high, right, bottom,
    x: time => (right * (time - start)) / (end - start),
    y: price => margin.top + ((bottom - margin.top) * (high - price)) / (high - low),
  };
}

/** @param {Scale} scale */
function priceAxis({ low, high, right, y }) {
  const rough = (high - low) / 8;
  const power = Math.floor(Math.log10(rough));
  const step = 10 ** power * ([1, 2, 5].find(factor => factor * 10 ** power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step).flatMap(price => [
    shape("line", { class: "grid", x1: 0, x2: right, y1: y(price), y2: y(price) }),
    shape("text", { x: right + 12, y: y(price) + 4 }, fixed(price, Math.max(0, -power))),
  ]);
}

/** @param {Scale} scale */
function timeAxis({ start, end, right, bottom }) {
  const gaps = Math.max(1, Math.floor(right / 160));
  return Array.from({ length: gaps + 1 }, (_, index) => shape(
    "text",
    { x: (right * index) / gaps, y: bottom + 17, "text-anchor": index === 0 ? "start" : index === gaps ? "end" : "middle" },
    clock(start + ((end - start) * index) / gaps)));
}

/**
 * @param {Point[]} trail
 * @param {Scale} scale
 */
function line(trail, { x, y, right, bottom }) {
  const points = trail.map(point => `${x(point.time).toFixed(1)},${y(point.price).toFixed(1)}`).join(" ");
  return [
    shape("polygon", { class: "area", points: `${x(trail[0].time)},${bottom} ${points} ${right},${bottom}` }),
    shape("polyline", { class: "trail", points }),
    shape("circle", { class: "last", cx: right, cy: y(trail[trail.length - 1].price), r: 4 }),
  ];
}

/**
 * Draws the recent prices, with the accounts' fills and those of their orders that are in view.
 * @param {Market} market
 * @param {Point[]} trail Oldest first, and not empty.
 */
export function drawChart(market, trail) {
  const fills = market.fills.filter(fill => fill.time >= startOf(trail));
  const scale = scaleFor(trail, [...trail, ...fills].map(point => Number(point.price)));
  const { x, y, low, high, right } = scale;
  chart.ariaLabel = `The mark price of ${market.pair} from ${clock(trail[0].time)} to ${clock(scale.end)} UTC`;
  chart.replaceChildren(
    ...priceAxis(scale),
    ...timeAxis(scale),
    ...market.orders
      .filter(order => order.price !== null && Number(order.price) > low && Number(order.price) < high)
      .map(order => shape("line", { class: `order ${order.side}`, x1: 0, x2: right, y1: y(Number(order.price)), y2: y(Number(order.price)) })),
    ...line(trail, scale),
    ...fills.map(fill => shape("path", { class: `fill ${fill.side}`, d: `M${x(fill.time)},${y(Number(fill.price))} ${fill.side === "buy" ? "m0,-4 l5,8 h-10z" : "m0,4 l5,-8 h-10z"}` })));
}

export function clearChart() {
  chart.ariaLabel = "No prices";
  chart.replaceChildren();
}
