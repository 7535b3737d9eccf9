// Takes the official client through every kind of order, cancel and subscription. It ends long 2.5 ETH.
import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import type * as Dydx from "@dydxprotocol/v4-client-js";
import { sandbox } from "../sandbox.ts";
import { connect, dydx, follow, type IndexerFill, trader } from "./client.ts";

const { OrderExecution, OrderFlags, OrderSide, OrderTimeInForce, OrderType } = dydx;
const market = "ETH-USD";
const clobPairId = 1;
const hour = 3600;

const [client, nonceClient] = await Promise.all([connect(false), connect(true)]);
const [own, other, delegate] = sandbox.dydx.accounts;
const [alice, bob] = await Promise.all([trader(own), trader(other)]);
const { socket, frames, orders, fills } = await follow(own);
socket.subscribeToMarkets();
socket.subscribeToOrderbook(market);
socket.subscribeToTrades(market);
socket.subscribeToCandles(market, "1MIN" as Parameters<typeof socket.subscribeToCandles>[1]);
await frames.find((frame) => frame.type === "subscribed" && frame.channel === "v4_candles");

const reaches = (clientId: number, status: string) => orders.find((order) => order.clientId === `${clientId}` && order.status === status);
const lastBlock = async () => (await client.validatorClient.get.latestBlockHeight()) + 20;

async function quote(who: Dydx.SubaccountInfo, clientId: number): Promise<number> {
  const goodTilBlock = await lastBlock();
  await client.placeShortTermOrder(who, market, OrderSide.BUY, 2900, 1, clientId, goodTilBlock, dydx.Order_TimeInForce.TIME_IN_FORCE_POST_ONLY, false);
  await reaches(clientId, "BEST_EFFORT_OPENED");
  return goodTilBlock;
}

// A long-term offer to trade against, signed with a timestamp nonce.
await nonceClient.placeOrder(bob, market, OrderType.LIMIT, OrderSide.SELL, 3001, 10, 1, OrderTimeInForce.GTT, hour, undefined, false, false);

// Short-term: post-only with a cancel and a batch cancel, market and IOC.
await client.cancelOrder(alice, 1, OrderFlags.SHORT_TERM, market, await quote(alice, 1));
await client.batchCancelShortTermOrdersWithClobPairId(alice, [{ clobPairId, clientIds: [2] }], await quote(alice, 2));
await Promise.all([reaches(1, "BEST_EFFORT_CANCELED"), reaches(2, "BEST_EFFORT_CANCELED")]);
await client.placeOrder(alice, market, OrderType.MARKET, OrderSide.BUY, 3100, 1, 3);
await client.placeOrder(alice, market, OrderType.LIMIT, OrderSide.BUY, 3001, 0.5, 4, OrderTimeInForce.IOC);
await Promise.all([reaches(3, "FILLED"), reaches(4, "FILLED")]);
await assert.rejects(client.placeOrder(alice, market, OrderType.LIMIT, OrderSide.SELL, 3100, 1, 5, OrderTimeInForce.GTT, hour, undefined, false, true), { code: 9003, codespace: "clob" });

// Long-term, on the market whose id of zero the client writes out, and the four conditional types, two to a transaction.
const placed = await client.placeOrder(alice, "BTC-USD", OrderType.LIMIT, OrderSide.BUY, 50_000, 0.01, 6, OrderTimeInForce.GTT, hour, undefined, true, false);
assert.equal((placed as { code: number }).code, 0);
await reaches(6, "OPEN");
const exits = [OrderType.STOP_LIMIT, OrderType.STOP_MARKET, OrderType.TAKE_PROFIT_LIMIT, OrderType.TAKE_PROFIT_MARKET].map((type, index) => ({
  subaccountNumber: 0,
  marketId: market,
  type,
  side: OrderSide.SELL,
  price: 2500,
  size: 1,
  clientId: 10 + index,
  goodTilTimeInSeconds: hour,
  execution: OrderExecution.IOC,
  reduceOnly: true,
  triggerPrice: index < 2 ? 2800 : 3200,
}));
await client.bulkCancelAndTransferAndPlaceStatefulOrders(alice, [], undefined, exits.slice(0, 2));
await client.bulkCancelAndTransferAndPlaceStatefulOrders(alice, [], undefined, exits.slice(2));
const waiting = await Promise.all(exits.map((exit) => reaches(exit.clientId, "UNTRIGGERED")));
assert.deepEqual(waiting.map((order) => order.type), ["STOP_LIMIT", "STOP_LIMIT", "TAKE_PROFIT", "TAKE_PROFIT"]);
await client.cancelOrder(alice, 6, OrderFlags.LONG_TERM, "BTC-USD", 0, hour);
await client.cancelOrder(alice, 10, OrderFlags.CONDITIONAL, market, 0, hour);
await Promise.all([reaches(6, "CANCELED"), reaches(10, "CANCELED")]);

// A TWAP, cancelled after the first of its legs, which are an hour apart.
const twap = { duration: 5 * hour, interval: hour, priceTolerance: 0 };
const skipped = [undefined, undefined, undefined, undefined, undefined, undefined] as const;
await client.placeOrder(alice, market, OrderType.TWAP, OrderSide.BUY, 3001, 5, 20, OrderTimeInForce.GTT, hour, undefined, false, false, ...skipped, twap);
await fills.find((fill) => fill.type === "TWAP_SUBORDER");
await client.cancelOrder(alice, 20, OrderFlags.TWAP, market, 0, hour);
await reaches(20, "CANCELED");

// A permissioned key, added by a message that pays for gas.
const key = (await trader(delegate)).signingWallet;
// The composite client's own method parses the key as JSON, and throws before it sends anything.
await client.validatorClient.post.addAuthenticator(alice, dydx.AuthenticatorType.SIGNATURE_VERIFICATION, Buffer.from(key.pubKey?.value as string, "base64"));
let authenticators = await client.getAuthenticators(own.address);
while (authenticators.accountAuthenticators.length === 0) {
  await setTimeout(100);
  authenticators = await client.getAuthenticators(own.address);
}

await quote(dydx.SubaccountInfo.forPermissionedWallet(key, own.address, 0, [authenticators.accountAuthenticators[0].id]), 30);

for (const channel of ["v4_orderbook", "v4_trades", "v4_candles"]) {
  await frames.find((frame) => frame.type === "channel_batch_data" && frame.channel === channel);
}

const { account } = client.indexerClient;
const stored = (await account.getSubaccountFills(own.address, 0)).fills as IndexerFill[];
assert.deepEqual(stored.map((fill) => fill.id).reverse(), fills.items.map((fill) => fill.id));
const { candles } = await client.indexerClient.markets.getPerpetualMarketCandles(market, "1MIN");
assert.equal((candles as { baseTokenVolume: string }[]).reduce((volume, candle) => volume + Number(candle.baseTokenVolume), 0), 2.5);
const { tier } = await client.validatorClient.get.getUserFeeTier(own.address);
assert.deepEqual([tier?.makerFeePpm, tier?.takerFeePpm], [100, 500]);
assert.ok(frames.items.every((frame) => frame.type !== "error"));
console.log((await account.getSubaccount(own.address, 0)).subaccount.openPerpetualPositions[market].size);
socket.close();
