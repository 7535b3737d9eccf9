// Plays the benchmarks' command stream on a fresh nodejs-order-book for each request.
import { readFileSync } from "node:fs";
import { type LimitOrderOptions, OrderBook, Side } from "nodejs-order-book";
import { serve } from "./serve.ts";

/** An order, or the id of one to cancel. */
type Command = LimitOrderOptions | string;

const kinds = { rest: 0, cancel: 1, take: 2 };
const buy = 1;

/** The file holds five 32-bit integers for each command. */
function read(file: string): Command[] {
  const fields = new Int32Array(new Uint8Array(readFileSync(file)).buffer);
  const commands: Command[] = [];
  for (let at = 0; at < fields.length; at += 5) {
    const [kind, number, side, price, size] = fields.subarray(at, at + 5);
    if (kind === kinds.cancel) {
      commands.push((commands[number] as LimitOrderOptions).id);
      continue;
    }

    // Ids are the keys of objects there, and V8 is slower with keys that are numbers.
    const id = `o${number}`;
    // The package does not export this enum.
    const timeInForce = (kind === kinds.take ? "IOC" : "GTC") as LimitOrderOptions["timeInForce"];
    commands.push({ id, side: side === buy ? Side.BUY : Side.SELL, price, size, timeInForce });
  }

  return commands;
}

/** Returns the volume that traded. */
function play(book: OrderBook, commands: Command[], first: number, count: number): number {
  let volume = 0;
  for (let index = first; index < first + count; index++) {
    const command = commands[index];
    if (typeof command === "string") {
      book.cancel(command);
    } else {
      volume += command.size - book.limit(command).quantityLeft;
    }
  }

  return volume;
}

let commands: Command[] | undefined;

await serve(({ file, batchSize }: { file: string; batchSize: number }) => {
  commands ??= read(file);
  const book = new OrderBook();
  const nanoseconds: number[] = [];
  let volume = 0;
  for (let first = 0; first < commands.length; first += batchSize) {
    const started = process.hrtime.bigint();
    volume += play(book, commands, first, batchSize);
    nanoseconds.push(Number(process.hrtime.bigint() - started));
  }

  const restingValue = book.depth().flat().reduce((sum, [price, size]) => sum + price * size, 0);
  return { nanoseconds, outcome: { volume, restingValue } };
});
