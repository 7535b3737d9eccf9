// Signs short-term orders in the official client. What it would ask the exchange for each order is asked once, beforehand.
import { createRequire } from "node:module";
import { connect, dydx, trader } from "../dydx/client.ts";
import { sandbox } from "../sandbox.ts";
import { serveSigning } from "./signing.ts";

const { validatorClient, indexerClient } = await connect(false);
const { post, get } = validatorClient;
const subaccount = await trader(sandbox.dydx.accounts[0]);
const account = await get.getAccount(subaccount.address);
const goodTilBlock = (await get.latestBlockHeight()) + 20;
const market: { clobPairId: string; atomicResolution: number; quantumConversionExponent: number } =
  (await indexerClient.markets.getPerpetualMarkets("BTC-USD")).markets["BTC-USD"];
const quantumsInUnit = 10 ** -market.atomicResolution;
const subticksInDollar = 10 ** (market.atomicResolution - market.quantumConversionExponent + 6);

// The client takes 64-bit numbers as instances of a class that it does not export.
const requireAsClient = createRequire(createRequire(import.meta.url).resolve("@dydxprotocol/v4-client-js"));
const Long = requireAsClient("long") as { fromNumber(value: number): Parameters<typeof post.composer.composeMsgPlaceOrder>[8] };

await serveSigning(({ amount, price, count }) => {
  const [quantums, subticks] = [amount * quantumsInUnit, price * subticksInDollar].map((value) => Long.fromNumber(Math.round(value)));
  const message = post.composer.composeMsgPlaceOrder(
    subaccount.address, 0, count, Number(market.clobPairId), dydx.OrderFlags.SHORT_TERM, goodTilBlock, 0,
    dydx.Order_Side.SIDE_BUY, quantums, subticks, dydx.Order_TimeInForce.TIME_IN_FORCE_UNSPECIFIED, false, 0,
  );
  return post.sign(subaccount, async () => [message], true, undefined, undefined, async () => account);
});
