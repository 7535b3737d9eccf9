import ccxt from "ccxt";
import { type HyperliquidAccount, sandbox } from "../sandbox.ts";

const { url, wsUrl } = sandbox.hyperliquid;

export async function connect(account: HyperliquidAccount) {
  // Sandbox mode selects testnet signing and switches to the test URLs, so both sets are replaced.
  const api = { public: url, private: url, ws: { public: wsUrl } };
  const exchange = new ccxt.pro.hyperliquid({
    walletAddress: account.address,
    privateKey: account.privateKey,
    urls: { api, test: api },
    enableRateLimit: false,
    timeout: 120_000,
  });
  exchange.setSandboxMode(true);
  await exchange.loadHttpProxyAgent();
  await exchange.loadMarkets();
  return exchange;
}
