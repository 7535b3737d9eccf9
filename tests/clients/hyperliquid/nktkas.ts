// Runs @nktkas/hyperliquid through an order's life on a sandbox with empty books.
import assert from "node:assert/strict";
import { ApiRequestError, InfoClient, type CandleWsEvent, type L2BookWsEvent, type OrderUpdatesWsEvent, type UserFillsWsEvent } from "@nktkas/hyperliquid";
import { SymbolConverter } from "@nktkas/hyperliquid/utils";
import { generatePrivateKey, privateKeyToAddress } from "viem/accounts";
import { Inbox, sandbox } from "../sandbox.ts";
import { http, info, limit, socket, streams, trader } from "./nktkas-client.ts";

const [alice, bob] = sandbox.hyperliquid.accounts;
const user = alice.address;

// Where an order id is allowed too, the client sends a cloid of small value as a number.
const cloid = "0xcafe0000000000000000000000000001";

const symbols = await SymbolConverter.create({ transport: http, dexs: true });
assert.deepEqual(["BTC", "ETH", "PURR/USDC", "xyz:TSLA"].map((name) => symbols.getAssetId(name)), [0, 1, 10000, 110000]);
const eth = 1;

const books = new Inbox<L2BookWsEvent>();
const updates = new Inbox<OrderUpdatesWsEvent[number]>();
const fills = new Inbox<UserFillsWsEvent["fills"][number]>();
const events = new Inbox<object>();
const candles = new Inbox<CandleWsEvent>();
await streams.l2Book({ coin: "ETH" }, (book) => books.add(book));
await streams.candle({ coin: "ETH", interval: "1m" }, (candle) => candles.add(candle));
await streams.orderUpdates({ user }, (rows) => updates.add(...rows));
await streams.userFills({ user }, (event) => fills.add(...event.fills));
await streams.userEvents({ user }, (event) => events.add(event));

// An API wallet trades from here on, over the socket.
const agentKey = generatePrivateKey();
await trader(alice).approveAgent({ agentAddress: privateKeyToAddress(agentKey), agentName: "script" });
const agent = trader({ privateKey: agentKey }, socket);
await agent.updateLeverage({ asset: eth, isCross: true, leverage: 5 });
await agent.order({ orders: [{ ...limit(eth, "buy", "1", "2900"), c: cloid }], grouping: "na" }, { expiresAfter: Date.now() + 600_000 });
const opened = await updates.find((update) => update.status === "open");
await books.find((book) => book.levels[0][0]?.px === "2900.0");

await agent.modify({ oid: cloid, order: { ...limit(eth, "buy", "2", "2950"), c: cloid } });
await updates.find((update) => update.status === "canceled" && update.order.oid === opened.order.oid);
const edited = await updates.find((update) => update.status === "open" && update.order.limitPx === "2950.0");

await trader(bob).order({ orders: [limit(eth, "sell", "0.5", "2950", "Ioc")], grouping: "na" });
const fill = await fills.find(() => true);
assert.deepEqual([fill.oid, fill.px, fill.sz, fill.crossed], [edited.order.oid, "2950.0", "0.5", false]);
await events.find((event) => "fills" in event);

const candle = await candles.find(() => true);
assert.deepEqual([candle.c, candle.v, candle.n], ["2950.0", "0.5", 1]);
assert.deepEqual(await info.candleSnapshot({ coin: "ETH", interval: "1m", startTime: 0 }), [candle]);
assert.equal((await info.userFees({ user })).userAddRate, "0.00015");
const state = await new InfoClient({ transport: socket }).clearinghouseState({ user });
assert.deepEqual(state.assetPositions.map(({ position }) => [position.szi, position.leverage.value]), [["0.5", 5]]);

await agent.cancelByCloid({ cancels: [{ asset: eth, cloid }] });
const status = await info.orderStatus({ user, oid: edited.order.oid });
assert.equal(status.status === "order" && status.order.status, "canceled");
await assert.rejects(trader(alice).cancel({ cancels: [{ a: eth, o: edited.order.oid }] }), ApiRequestError);

const twap = await agent.twapOrder({ twap: { a: eth, b: true, s: "1", r: false, m: 30, t: false } });
await agent.twapCancel({ a: eth, t: twap.response.data.status.running.twapId });
assert.deepEqual((await info.twapHistory({ user })).map((row) => row.status.status), ["terminated", "activated"]);

socket.close();
