using System.Text.Json.Nodes;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>A cloid names the newest order that used it, so it serves only until the oid is known.</summary>
public sealed class OrderIdTests : ConnectorRig
{
    [Fact]
    public async Task Orders_are_cancelled_by_oid_where_it_is_known_and_by_cloid_where_it_is_not()
    {
        Exchange.PlaceElsewhere("ETH", Side.Sell, 3100, 1);
        await StartAsync();
        Exchange.Mute("orderUpdates");
        Exchange.AnswerActions("order", Execution.Runs, Statuses("\"waitingForFill\""));
        await RestingAsync(Bid(58_000));
        await RestingAsync(Bid(59_000));

        var results = await Connector.CancelAllAsync(new CancelAllOptions { IncludeExternal = true }, TestContext.Current.CancellationToken);

        Assert.Equal(Enumerable.Repeat(CancelOutcome.Acknowledged, 3), results.Select(result => result.Outcome));
        Assert.Empty(Exchange.OpenOrders);
        Assert.Equal([Exchange.Orders[0].Oid, Exchange.Orders[2].Oid], Cancels("cancel").Select(cancel => (long)cancel["o"]!).Order());
        Assert.Equal([Exchange.Orders[1].Cloid], Cancels("cancelByCloid").Select(cancel => (string?)cancel["cloid"]));
    }

    [Fact]
    public async Task An_order_whose_cloid_was_used_again_is_seen_to_end()
    {
        await StartAsync();
        var id = await RestingAsync(Bid(59_000));
        Exchange.Mute();
        Exchange.CancelElsewhere(Exchange.Orders[0].Oid);
        UseTheCloidAgain();

        Time.Advance(ReconcileInterval);

        Assert.Equal(OrderState.Cancelled, (await RunToEndAsync(id)).State);
    }

    [Fact]
    public async Task A_cancel_spares_another_order_with_the_same_cloid()
    {
        await StartAsync();
        var id = await RestingAsync(Bid(59_000));
        UseTheCloidAgain();

        Connector.Cancel(id);
        await EndAsync(id);

        Assert.Equal(["canceled", "open"], Exchange.Orders.Select(order => order.Status));
    }

    private IEnumerable<JsonNode> Cancels(string type) => Sent(type).SelectMany(body => JsonNode.Parse(body)!["action"]!["cancels"]!.AsArray()).OfType<JsonNode>();

    private void UseTheCloidAgain()
    {
        var request = JsonNode.Parse(Sent("order")[0])!;
        request["nonce"] = (long)request["nonce"]! - 1;
        Exchange.Deliver(request.ToJsonString());
        Assert.Equal(2, Exchange.Orders.Count);
    }
}
