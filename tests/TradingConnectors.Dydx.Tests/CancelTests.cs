using Grpc.Core;
using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Testing;
using static TradingConnectors.Dydx.Tests.MockIndexer;
using static TradingConnectors.Dydx.Tests.Trader;

namespace TradingConnectors.Dydx.Tests;

public sealed class CancelTests : MockedExchange
{
    private static readonly CancelOptions Patient = new() { Timeout = Patience };

    private List<uint> CancelledIds =>
    [
        .. Node.Received.Select(transaction => transaction.Body.Messages[0])
            .Where(message => message.Is(MsgCancelOrder.Descriptor))
            .Select(message => message.Unpack<MsgCancelOrder>().OrderId.ClientId),
    ];

    [Fact]
    [Slow]
    public async Task A_cancel_whose_call_fails_does_not_keep_back_the_rest_of_its_batch()
    {
        await Trader.StartAsync();
        var ids = Trader.Connector.Place([Bid(), Bid()]);
        await Trader.UntilAsync(() => Node.Received.Count == 2);
        Node.Fail(StatusCode.Unavailable);

        await Trader.Connector.CancelAsync(ids, Patient, Token);

        Assert.Distinct(CancelledIds[..2]);
    }

    [Fact]
    public async Task An_order_that_has_to_be_looked_up_does_not_keep_back_the_cancels_of_others()
    {
        var external = new { id = "external", clientId = 1, clobPairId = 1, orderFlags = 64, ticker = "ETH-USD", status = "OPEN", side = "BUY", size = "1", price = "9", totalFilled = "0" };
        Indexer.Answer("orders", ToJson(new[] { external }));
        await Trader.StartAsync();
        ForgetEarlierOrders();
        Indexer.Answer("order", "down", 503);
        Trader.Place(Bid());
        await Trader.UntilAsync(() => Node.Received.Count == 1);

        _ = Trader.Connector.CancelAllAsync(new CancelAllOptions { IncludeExternal = true }, Token);

        await Trader.UntilAsync(() => CancelledIds.Count > 0);
        Assert.Equal(SentOrders[0].OrderId.ClientId, CancelledIds[0]);
    }

    [Fact]
    [Slow]
    public async Task A_cancel_that_the_node_has_seen_before_is_repeated_and_not_called_refused()
    {
        await Trader.StartAsync();
        var id = Trader.Place(Bid());
        await Trader.UntilAsync(() => Node.Received.Count == 1);
        Node.Refuse("sdk", 19, "");

        var results = await Trader.Connector.CancelAsync([id], Patient, Token);

        Assert.Equal((CancelOutcome.Acknowledged, 2), (results[0].Outcome, CancelledIds.Count));
    }

    [Fact]
    [Slow]
    public async Task A_TWAP_that_a_node_missed_is_not_over_once_another_takes_its_cancel()
    {
        await Trader.StartAsync();
        var id = Trader.Place(Bid() with { Twap = new() { Duration = TimeSpan.FromMinutes(5) } });
        await Trader.UntilAsync(() => Node.Received.Count == 1);
        await Indexer.PushAsync(new { orders = new[] { Row(id, "OPEN") } });
        await Trader.ExpectAsync(id, "Created");
        Indexer.Height += 5;
        Node.Refuse("clob", 3006, "");
        Node.Refuse("clob", 3006, "");

        await Trader.Connector.CancelAsync([id], Patient, Token);

        Assert.Equal((3, 0u), (CancelledIds.Count, Trader.Venue.Session.Ledger.Find(Trader.Order(id).ExchangeOrderId!.Value)!.DueBlock));
    }

    private void ForgetEarlierOrders()
    {
        var ledger = Trader.Venue.Session.Ledger;
        while (ledger.Find(new ExchangeOrderId("external")) is not null)
        {
            ledger.Observe(new WireOrder { Id = Guid.NewGuid().ToString(), ClientId = 2, ClobPairId = 1, OrderFlags = 0, Ticker = "ETH-USD", Status = "FILLED" }, isFrame: true);
        }
    }
}
