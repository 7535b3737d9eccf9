// Signs orders in @nktkas/hyperliquid, with its signing function alone: no transport, and no validation of the order.
import { signL1Action } from "@nktkas/hyperliquid/signing";
import { privateKeyToAccount } from "viem/accounts";
import { sandbox } from "../sandbox.ts";
import { cloid, serveSigning } from "./signing.ts";

const wallet = privateKeyToAccount(sandbox.hyperliquid.accounts[1].privateKey);
const firstNonce = Date.now();

await serveSigning(async (bid) => {
  const order = { a: 0, b: true, p: `${bid.price}`, s: `${bid.amount}`, r: false, t: { limit: { tif: "Gtc" } }, c: cloid(bid) };
  const action = { type: "order", orders: [order], grouping: "na" };
  const nonce = firstNonce + bid.count;
  const signature = await signL1Action({ wallet, action, nonce, isTestnet: true });
  return Buffer.from(JSON.stringify({ action, nonce, signature }));
});
