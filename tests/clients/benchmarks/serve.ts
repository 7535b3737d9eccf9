import { createInterface } from "node:readline";

/** Answers each line of JSON on standard input with one on standard output, until the input ends. */
export async function serve<Request>(answer: (request: Request) => unknown): Promise<void> {
  for await (const line of createInterface({ input: process.stdin })) {
    console.log(JSON.stringify(await answer(JSON.parse(line) as Request)));
  }
}
