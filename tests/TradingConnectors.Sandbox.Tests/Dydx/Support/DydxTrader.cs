using Google.Protobuf;
using TradingConnectors.Dydx;
using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Dydx.Protos.Transactions;
using Auth = TradingConnectors.Dydx.Protos.Auth;

namespace TradingConnectors.Sandbox.Tests;

/// <summary>Signs for an account over gRPC, and keeps its sequence. Its orders are for ETH-USD, and short-term unless changed.</summary>
internal sealed class DydxTrader(DydxRig rig, DydxKey key, ulong accountNumber)
{
    public static readonly Fee Gas = new() { GasLimit = 200_000, Amount = { new Coin { Denom = "adv4tnt", Amount = "5000000000000000" } } };

    private static readonly MarketUnits Units = new(-9, -9, 1_000_000, 100_000);

    private uint _lastClientId;

    public string Address => key.Address;

    public (string Channel, string Id) Topic => ("v4_subaccounts", $"{Address}/0");

    public ulong Sequence { get; set; }

    public TransactionSigner Signer => SignerWith(key, authenticator: null);

    private Service.ServiceClient Node => new(rig.Channel);

    public static ulong Subticks(decimal price) => Units.Subticks(price);

    public TransactionSigner SignerWith(DydxKey signingKey, ulong? authenticator) => new(signingKey, rig.Server.Dydx.ChainId, accountNumber, authenticator) { Fee = Gas };

    public Order Buy(decimal size, decimal price) => NewOrder(OrderSide.Buy, size, price);

    public Order Sell(decimal size, decimal price) => NewOrder(OrderSide.Sell, size, price);

    /// <summary>Signs with the next sequence, which it takes to be used if a stateful transaction is admitted.</summary>
    public async Task<TxResponse> SendAsync(params IMessage[] messages)
    {
        var response = await BroadcastAsync(Signer.Sign(Signer.Body(messages), Sequence).Bytes);
        var isShortTerm = messages is [MsgBatchCancel or MsgPlaceOrder { Order.OrderId.OrderFlags: 0 } or MsgCancelOrder { OrderId.OrderFlags: 0 }];
        Sequence += response.Code == 0 && !isShortTerm ? 1UL : 0;
        return response;
    }

    public async Task<TxResponse> BroadcastAsync(ByteString bytes, BroadcastMode mode = BroadcastMode.Sync) =>
        (await Node.BroadcastTxAsync(new() { TxBytes = bytes, Mode = mode }, cancellationToken: Cancellation)).TxResponse;

    public async Task<Order> PlaceAsync(Order order)
    {
        (await SendAsync(order.Place())).AssertAdmitted();
        return order;
    }

    public async Task CancelAsync(Order order) => (await SendAsync(order.Cancel())).AssertAdmitted();

    public async Task<TxResponse> FindAsync(TxResponse sent) => (await Node.GetTxAsync(new() { Hash = sent.Txhash }, cancellationToken: Cancellation)).TxResponse;

    public async Task<Auth.BaseAccount> AccountAsync() =>
        (await new Auth.Query.QueryClient(rig.Channel).AccountAsync(new() { Address = Address }, cancellationToken: Cancellation)).Account.Unpack<Auth.BaseAccount>();

    public Task<JsonNode> GetAsync(string route, string more = "") => rig.GetAsync($"{route}?address={Address}&subaccountNumber=0{more}");

    public async Task<JsonNode> FillsAsync(string more = "") => (await GetAsync("fills", more))["fills"]!;

    public async Task<JsonNode> SubaccountAsync() => (await rig.GetAsync($"addresses/{Address}/subaccountNumber/0"))["subaccount"]!;

    private Order NewOrder(OrderSide side, decimal size, decimal price) => new()
    {
        OrderId = new() { SubaccountId = new() { Owner = Address }, ClientId = ++_lastClientId, ClobPairId = 1 },
        Side = side,
        Quantums = Units.Quantums(size),
        Subticks = Units.Subticks(price),
        GoodTilBlock = rig.Height + 5,
    };
}
