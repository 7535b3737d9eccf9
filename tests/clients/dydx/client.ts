// Points the official client at the sandbox. Its named networks are real hosts, and are never used.
import { createRequire } from "node:module";
import type * as Dydx from "@dydxprotocol/v4-client-js";
import { type DydxAccount, Inbox, sandbox } from "../sandbox.ts";

// Node cannot load the package's ES module build.
export const dydx = createRequire(import.meta.url)("@dydxprotocol/v4-client-js") as typeof Dydx;

export interface IndexerOrder {
  clientId: string;
  status: string;
  type?: string;
  removalReason?: string;
}

export interface IndexerFill {
  id: string;
  price: string;
  size: string;
  type: string;
  liquidity: string;
  eventId: string;
  createdAt: string;
}

export interface Frame {
  type: string;
  channel?: string;
  contents?: { orders?: IndexerOrder[]; fills?: IndexerFill[] };
}

const { chainId, rpcUrl, indexerUrl, indexerWsUrl } = sandbox.dydx;
const denoms = {
  CHAINTOKEN_DENOM: "adv4tnt",
  CHAINTOKEN_DECIMALS: 18,
  USDC_DENOM: "ibc/8E27BA2D5493AF5636760E354E46004562C46AB7EC0CC4C1CA14E9E20E2545B5",
  USDC_GAS_DENOM: "uusdc",
  USDC_DECIMALS: 6,
};
const indexer = new dydx.IndexerConfig(indexerUrl, indexerWsUrl);

export function connect(usesTimestampNonces: boolean): Promise<Dydx.CompositeClient> {
  const validator = new dydx.ValidatorConfig(rpcUrl, chainId, denoms, undefined, undefined, usesTimestampNonces);
  return dydx.CompositeClient.connect(new dydx.Network("sandbox", indexer, validator));
}

export async function trader(account: DydxAccount): Promise<Dydx.SubaccountInfo> {
  return dydx.SubaccountInfo.forLocalWallet(await dydx.LocalWallet.fromMnemonic(account.mnemonic, "dydx"), 0);
}

/** Opens a socket that follows a subaccount. */
export async function follow(account: DydxAccount) {
  const frames = new Inbox<Frame>();
  const orders = new Inbox<IndexerOrder>();
  const fills = new Inbox<IndexerFill>();
  const receive = (event: { data: unknown }): void => {
    const frame = JSON.parse(String(event.data)) as Frame;
    frames.add(frame);
    orders.add(...(frame.contents?.orders ?? []));
    fills.add(...(frame.contents?.fills ?? []));
  };
  const fail = (event: { message: string }): never => {
    throw new Error(event.message);
  };

  const socket = new dydx.SocketClient(indexer, () => socket.subscribeToSubaccount(account.address, 0), () => {}, receive, fail);
  socket.connect();
  await frames.find((frame) => frame.type === "subscribed");
  return { socket, frames, orders, fills };
}
