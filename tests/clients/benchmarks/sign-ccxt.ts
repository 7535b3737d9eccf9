// Signs orders in ccxt without sending them.
import { connect } from "../hyperliquid/ccxt-client.ts";
import { sandbox } from "../sandbox.ts";
import { cloid, serveSigning } from "./signing.ts";

const exchange = await connect(sandbox.hyperliquid.accounts[0]);

await serveSigning((bid) => {
  const order = { symbol: "BTC/USDC:USDC", type: "limit", side: "buy", amount: bid.amount, price: bid.price, params: { clientOrderId: cloid(bid) } };
  return Buffer.from(JSON.stringify(exchange.createOrdersRequest([order])));
});
