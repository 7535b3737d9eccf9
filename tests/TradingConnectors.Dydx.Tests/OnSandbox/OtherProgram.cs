using Google.Protobuf;
using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Sandbox;

namespace TradingConnectors.Dydx.Tests;

/// <summary>Trades ETH-USD with bare transactions, and shares no queue with any venue.</summary>
internal sealed class OtherProgram(DydxAccount account, NodeClient node)
{
    private static readonly MarketUnits Eth = new(-9, -9, 1_000_000, 100_000);

    private readonly Subaccount _subaccount = new(account.Address, 0);
    private uint _lastClientId;

    /// <summary>Rests a long-term, short-term or TWAP order, or sends an immediate one.</summary>
    public async Task<ExchangeOrderId> PlaceAsync(Side side, decimal amount, decimal price, bool isImmediate = false, bool isShortTerm = false, TwapParameters? twap = null)
    {
        var block = await node.GetLatestBlockAsync(default);
        var key = new OrderKey(++_lastClientId, 1, isImmediate || isShortTerm ? OrderKind.ShortTerm : twap is null ? OrderKind.LongTerm : OrderKind.Twap);
        var order = new Order
        {
            OrderId = _subaccount.ChainIdOf(key),
            Side = side == Side.Buy ? OrderSide.Buy : OrderSide.Sell,
            Quantums = Eth.Quantums(amount),
            Subticks = Eth.Subticks(price),
            GoodTilBlockTime = (uint)block.Time.Seconds + 1_000_000,
            TwapParameters = twap,
        };
        if (key.IsShortTerm)
        {
            order.GoodTilBlock = (uint)block.Height + 20;
            order.TimeInForce = isImmediate ? TimeInForce.Ioc : default;
        }

        await SendAsync(new MsgPlaceOrder { Order = order });
        return _subaccount.IndexerIdOf(key);
    }

    public async Task SendAsync(IMessage message)
    {
        var onChain = (await node.GetAccountAsync(account.Address, default))!;
        var signer = new TransactionSigner(DydxKey.FromPrivateKey(account.PrivateKey, "key"), "localdydxprotocol", onChain.AccountNumber, null);
        var verdict = await node.BroadcastAsync(signer.Sign(signer.Body(message), onChain.Sequence), default);
        while (verdict.ExpectedSequence is { } expected)
        {
            verdict = await node.BroadcastAsync(signer.Sign(signer.Body(message), expected), default);
        }

        Assert.True(verdict.IsOk, verdict.ToString());
    }
}
