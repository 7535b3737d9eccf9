// The answers of the control routes. Prices and sizes are decimal text, and times are Unix milliseconds.

export type Venue = "hyperliquid" | "dydx";

export type Side = "buy" | "sell";

export interface Level {
  price: string;
  size: string;
}

export interface Trade extends Level {
  time: number;
  side: Side;
}

export interface Order {
  account: string;
  clientId: string | null;
  kind: string;
  side: Side;
  price: string | null;
  size: string;
  filled: string;
}

export interface Position {
  account: string;
  size: string;
  entryPrice: string | null;
  profit: string | null;
}

export interface Market {
  pair: string;
  history: { time: number; price: string }[];
  bids: Level[];
  asks: Level[];
  trades: Trade[];
  fills: Trade[];
  orders: Order[];
  orderCount: number;
  positions: Position[];
}

/** `/sandbox/view/{venue}`. An exchange that lists nothing has no market. */
export interface View {
  time: number;
  markets: { pair: string; price: string }[];
  market: Market | null;
}

export interface FaultState {
  rate: number;
  harshRate: number;
  armedOnce: number;
  timesFired: number;
}

/** `/sandbox/faults`. */
export interface FaultPlan {
  profile: string;
  faults: Record<string, FaultState>;
}

export type FaultChange = { profile: string } | { fault: string; rate: number } | { fault: string; once: true };

/** `/sandbox/info`. */
export interface Info {
  hyperliquid: { url: string; wsUrl: string; accounts: { address: string; privateKey: string }[] };
  dydx: { chainId: string; grpcUrl: string; rpcUrl: string; indexerUrl: string; indexerWsUrl: string; accounts: { address: string; mnemonic: string }[] };
}
