import assert from "node:assert/strict";

export interface HyperliquidAccount {
  address: `0x${string}`;
  privateKey: `0x${string}`;
}

export interface DydxAccount {
  address: string;
  mnemonic: string;
}

interface SandboxInfo {
  url: string;
  hyperliquid: { url: string; wsUrl: string; accounts: HyperliquidAccount[] };
  dydx: { chainId: string; rpcUrl: string; indexerUrl: string; indexerWsUrl: string; accounts: DydxAccount[] };
}

const url = process.argv[2];
assert.match(url ?? "", /^http:\/\/127\.0\.0\.1:\d+\/?$/, "The first argument must be a sandbox's address, such as http://127.0.0.1:8080.");

/** The sandbox whose address is the script's first argument. */
export const sandbox = (await (await fetch(new URL("/sandbox/info", url))).json()) as SandboxInfo;

/** What a subscription has delivered so far. */
export class Inbox<T> {
  readonly items: T[] = [];
  #arrival = Promise.withResolvers<void>();

  add(...items: T[]): void {
    this.items.push(...items);
    this.#arrival.resolve();
    this.#arrival = Promise.withResolvers();
  }

  /** The first item that matches, whether it has arrived or is still to come. */
  async find(matches: (item: T) => boolean): Promise<T> {
    for (;;) {
      const found = this.items.find(matches);
      if (found !== undefined) {
        return found;
      }

      await this.#arrival.promise;
    }
  }
}
