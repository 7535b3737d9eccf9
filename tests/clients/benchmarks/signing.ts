import { serve } from "./serve.ts";

/** A limit order to buy BTC. The count is new for each, to make its id from. */
export interface Bid {
  amount: number;
  price: number;
  count: number;
}

/** The id that an order is placed with on Hyperliquid. */
export const cloid = (bid: Bid): `0x${string}` => `0x${bid.count.toString(16).padStart(32, "0")}`;

/** Times each order on its way to the bytes of a request, and answers with the last bytes for the caller to check. */
export async function serveSigning(sign: (bid: Bid) => Uint8Array | Promise<Uint8Array>): Promise<void> {
  let count = 0;
  await serve(async ({ samples, amount, price }: { samples: number; amount: number; price: number }) => {
    const nanoseconds: number[] = [];
    let last: Uint8Array = new Uint8Array();
    while (nanoseconds.length < samples) {
      const started = process.hrtime.bigint();
      last = await sign({ amount, price, count: ++count });
      nanoseconds.push(Number(process.hrtime.bigint() - started));
    }

    return { nanoseconds, last: Buffer.from(last).toString("base64") };
  });
}
