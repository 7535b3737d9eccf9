// Trades ETH with whoever else is on the sandbox: bids for 1, takes 1.5, and prints its fills once the bid has filled.
import { sandbox } from "../sandbox.ts";
import { connect, dydx, follow, trader } from "./client.ts";

const { OrderSide, OrderTimeInForce, OrderType } = dydx;
const account = sandbox.dydx.accounts[1];

const [client, subaccount, { socket, orders, fills }] = await Promise.all([connect(false), trader(account), follow(account)]);
await client.placeOrder(subaccount, "ETH-USD", OrderType.LIMIT, OrderSide.BUY, 2990, 1, 1, OrderTimeInForce.GTT, 3600, undefined, true, false);
await client.placeOrder(subaccount, "ETH-USD", OrderType.MARKET, OrderSide.BUY, 3010, 1.5, 2);
await orders.find((order) => order.clientId === "1" && order.status === "FILLED");

console.log(JSON.stringify(fills.items));
socket.close();
