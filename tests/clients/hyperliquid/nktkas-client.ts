import { ExchangeClient, HttpTransport, InfoClient, SubscriptionClient, WebSocketTransport } from "@nktkas/hyperliquid";
import { privateKeyToAccount } from "viem/accounts";
import { type HyperliquidAccount, sandbox } from "../sandbox.ts";

// Without these the client talks to the real exchange and signs for mainnet. The test that runs a script bounds its time.
const { url, wsUrl } = sandbox.hyperliquid;
export const http = new HttpTransport({ apiUrl: url, rpcUrl: url, isTestnet: true, timeout: null });
export const socket = new WebSocketTransport({ url: wsUrl, isTestnet: true, timeout: null });

export const info = new InfoClient({ transport: http });
export const streams = new SubscriptionClient({ transport: socket });

export function trader(account: Pick<HyperliquidAccount, "privateKey">, transport: HttpTransport | WebSocketTransport = http) {
  return new ExchangeClient({ transport, wallet: privateKeyToAccount(account.privateKey) });
}

export function limit(asset: number, side: "buy" | "sell", size: string, price: string, tif: "Gtc" | "Ioc" | "Alo" = "Gtc") {
  return { a: asset, b: side === "buy", p: price, s: size, r: false, t: { limit: { tif } } };
}
