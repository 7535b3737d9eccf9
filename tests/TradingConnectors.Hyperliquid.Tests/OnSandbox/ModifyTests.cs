using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class ModifyTests : SandboxRig
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_modified_order_is_one_order_whose_total_counts_its_earlier_fills(bool isOverSocket)
    {
        Options.SendOverWebSocket = isOverSocket;
        await TradeAsync();
        var id = await RestingAsync(Buy(2, 2990));
        await Counterparty.TakeAsync(OtherProgram.Eth, Side.Sell, 0.5m, 2990);
        await UntilAsync(() => Connector.GetOrder(id)!.ExecutedAmount > 0);
        var first = Connector.GetOrder(id)!.ExchangeOrderId;

        Connector.Modify(id, amount: 3, price: 2995);
        await UntilAsync(() => Events<OrderModified>().Count == 1);
        await Counterparty.TakeAsync(OtherProgram.Eth, Side.Sell, 9, 2900);

        Assert.NotEqual(first, (await EndAsync(id)).ExchangeOrderId);
        Assert.Equal("Created, Filled 0.5, Modified 3 at 2995, Filled 2.5, Completed 3", Tell(id));
        Assert.Empty(Events<OrderUnconfirmed>());
    }

    [Fact]
    public async Task A_replacement_that_would_cross_ends_its_own_order_and_no_other_of_the_batch()
    {
        await TradeAsync();
        await Counterparty.OfferAsync(OtherProgram.Eth, Side.Sell, 1, 3000);
        ClientOrderId[] ids = [await RestingAsync(Buy(1, 2990)), await RestingAsync(Buy(1, 2980))];

        Connector.Modify([new() { ClientOrderId = ids[0], Amount = 1, Price = 3001 }, new() { ClientOrderId = ids[1], Amount = 1, Price = 2985 }]);
        await RunUntilAsync(() => Connector.OpenOrders is [{ Price: 2985 }]);

        Assert.Equal(["Created, Cancelled 0 PostOnlyWouldCross", "Created, Modified 1 at 2985"], ids.Select(Tell));
    }

    [Theory]
    [InlineData(false, 2995)]
    [InlineData(true, 2990)]
    public async Task An_unanswered_modification_is_resolved_and_leaves_one_order(bool isRequestLost, decimal price)
    {
        await TradeAsync();
        var id = await RestingAsync(Buy(1, 2990));
        Network.MuteStream();
        (Network.LosesRequests, Network.LosesReplies) = (isRequestLost, true);

        Connector.Modify(id, amount: 1, price: 2995);
        await RunUntilAsync(() => Events<OrderModified>().Count + Events<OrderModifyRefused>().Count > 0);

        var resting = Assert.Single(Elsewhere.Ask("openOrders").Rows());
        Assert.Equal((price, resting.Field("oid").ToString()), (Connector.GetOrder(id)!.Price, Connector.GetOrder(id)!.ExchangeOrderId.ToString()));
        Assert.Equal(price, OtherProgram.Number(resting.Field("limitPx")));
    }
}
