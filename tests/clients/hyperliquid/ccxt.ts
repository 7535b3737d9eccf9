// Runs ccxt through an order's life on a sandbox with empty books.
import assert from "node:assert/strict";
import ccxt, { type Order } from "ccxt";
import { Inbox, sandbox } from "../sandbox.ts";
import { connect } from "./ccxt-client.ts";

const { wsUrl, accounts } = sandbox.hyperliquid;
const eth = "ETH/USDC:USDC";

const alice = await connect(accounts[0]);
const bob = await connect(accounts[1]);

async function watchOrder(id: string | undefined, status: string): Promise<Order> {
  for (;;) {
    const found = [...(alice.orders ?? [])].find((order: Order) => order.id === id && order.status === status);
    if (found) {
      return found;
    }

    await alice.watchOrders();
  }
}

assert.deepEqual(alice.symbols, ["BTC/USDC:USDC", eth, "PURR/USDC", "SOL/USDC:USDC", "XYZ-TSLA/USDH:USDH"]);
assert.equal((await alice.watchBalance()).USDC.total, 1_000_000);

// ccxt does not say when a subscription is acknowledged, so the script listens in on its socket.
const frames = new Inbox<string>();
alice.client(wsUrl).connection.on("message", (frame: Buffer) => frames.add(frame.toString()));
const firstOrders = alice.watchOrders();
const firstTrades = alice.watchMyTrades();
const publicTrades = alice.watchTrades(eth);
for (const type of ["orderUpdates", "userFills", "trades"]) {
  await frames.find((frame) => frame.includes("subscriptionResponse") && frame.includes(`"${type}"`));
}

await alice.setLeverage(5, eth);
const placed = await alice.createOrder(eth, "limit", "buy", 1, 2900);
assert.equal((await firstOrders)[0].id, placed.id);
while ((await alice.watchOrderBook(eth)).bids[0]?.[0] !== 2900);

const edited = await alice.editOrder(placed.id!, eth, "limit", "buy", 2, 2950);
await watchOrder(placed.id, "canceled");
assert.deepEqual((await alice.fetchOpenOrders(eth)).map((order) => [order.id, order.price, order.amount]), [[edited.id, 2950, 2]]);

const sold = await bob.createOrder(eth, "market", "sell", 2, 2950);
assert.deepEqual([sold.filled, sold.average], [2, 2950]);
await watchOrder(edited.id, "closed");
const [trade] = await firstTrades;
assert.deepEqual([trade.order, trade.price, trade.amount], [edited.id, 2950, 2]);
assert.equal((await publicTrades)[0].side, "sell");
assert.deepEqual((await alice.fetchMyTrades(eth)).map((each) => [each.id, each.takerOrMaker]), [[trade.id, "maker"]]);
assert.deepEqual((await bob.fetchPositions([eth])).map((position) => [position.side, position.contracts]), [["short", 2]]);
assert.equal((await alice.fetchOrder(edited.id!, eth)).status, "closed");
assert.equal((await alice.fetchOHLCV(eth, "1d"))[0][4], 2950);
assert.equal((await alice.watchTicker(eth)).quoteVolume, 5900);

// ccxt adds its own builder fee once its approval, signed by the second scheme, has been accepted.
assert.equal((await bob.fetchMyTrades(eth))[0].info.builderFee, "0.59");

for (const [symbol, amount, price] of [[eth, 1, 2800], ["PURR/USDC", 100, 0.19], ["XYZ-TSLA/USDH:USDH", 1, 390]] as const) {
  const order = await alice.createOrderWs(symbol, "limit", "buy", amount, price);
  assert.deepEqual((await alice.fetchOrderBook(symbol)).bids, [[price, amount]]);
  await alice.cancelOrder(order.id!, symbol);
  await watchOrder(order.id, "canceled");
}

await assert.rejects(alice.createOrder(eth, "limit", "buy", 0.001, 2900), ccxt.InvalidOrder);
await assert.rejects(alice.cancelOrder(placed.id!, eth), ccxt.OrderNotFound);
await alice.close();
