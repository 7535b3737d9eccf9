// Trades ETH with whoever else is on the sandbox: bids for 1, takes 1.5, and prints its fills once the bid has filled.
import type { UserFillsWsEvent } from "@nktkas/hyperliquid";
import { Inbox, sandbox } from "../sandbox.ts";
import { limit, socket, streams, trader } from "./nktkas-client.ts";

const account = sandbox.hyperliquid.accounts[1];
const eth = 1;

const fills = new Inbox<UserFillsWsEvent["fills"][number]>();
await streams.userFills({ user: account.address }, (event) => fills.add(...event.fills));
await trader(account).order({ orders: [limit(eth, "buy", "1", "2990", "Alo"), limit(eth, "buy", "1.5", "3010", "Ioc")], grouping: "na" });
await fills.find((fill) => Number(fill.startPosition) + Number(fill.sz) === 2.5);

console.log(JSON.stringify(fills.items));
socket.close();
