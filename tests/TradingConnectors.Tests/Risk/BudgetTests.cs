using TradingConnectors.Venues;
using static TradingConnectors.Tests.LimitedRig;

namespace TradingConnectors.Tests;

/// <summary>The account has 1000 USDC. One ETH at the mark takes 300 of margin and 3 of fees.</summary>
public sealed class BudgetTests
{
    [Fact]
    public void An_order_that_does_not_fit_gets_zero_and_leaves_the_rest_to_later_ones()
    {
        using var rig = new Rig();

        var budget = rig.Finish(rig.Connector.Risk.GetBudgetAsync([Limit(2), Limit(2), Limit(1), Limit(0)]));

        Assert.Equal([(2m, 606m), (0, 0), (1, 303), (0, 0)], budget.Select(each => (each.Request.Amount, each.Cost)));
        Assert.Equal([null, "The order needs 606 USDC, and 394 is left.", null, "The amount must be above 0 and at most 10^14, not 0."], budget.Select(each => each.Message));
    }

    [Fact]
    public void Shrinking_rounds_down_and_gives_nothing_under_the_minimum()
    {
        using var rig = new Rig(venue: new ScriptedVenue { Balances = { [0] = new Balance { Asset = "USDC", Total = 304, Available = 304 } } });

        Assert.Equal([1.0033m], Shrunk(rig, Limit(2)));
        Assert.Equal([1, 0], Shrunk(rig, Limit(1), Limit(1)));
    }

    [Fact]
    public void Open_orders_come_first_and_the_other_side_shares_their_margin()
    {
        using var rig = new Rig();
        rig.Place(Limit(3));

        Assert.Equal([0.3003m], Shrunk(rig, Limit(3)));
        Assert.Equal([3], Shrunk(rig, Sell(3)));
    }

    [Fact]
    public void Closing_needs_no_funds()
    {
        var venue = Holding(2);
        venue.Balances.Clear();
        using var rig = new Rig(venue: venue);

        Assert.Equal([2, 1.5m, 0.5m, 0], Shrunk(rig, Sell(2) with { ReduceOnly = true }, Sell(1.5m), Sell(1.5m), Limit()));
    }

    [Fact]
    public void A_price_through_the_mark_costs_the_difference()
    {
        using var rig = new Rig();

        Assert.Equal(30 + 303 + 3.03m, rig.Finish(rig.Connector.Risk.GetBudgetAsync([Market()]))[0].Cost);
    }

    [Fact]
    public void A_budget_that_cannot_be_read_is_an_error_and_one_that_is_given_up_is_cancelled()
    {
        using var rig = new Rig();
        using var giveUp = new CancellationTokenSource();

        rig.Venue.OnAccount = () => throw new IOException("HTTP 500.");
        Assert.Equal("The budget could not be drawn up: HTTP 500.", Assert.Throws<ConnectorException>(() => Shrunk(rig, Limit())).Message);
        rig.Venue.OnAccount = ScriptedVenue.Never<AccountReport>;
        var waiting = rig.Connector.Risk.GetBudgetAsync([Limit()], new BudgetOptions(), giveUp.Token);
        rig.Run();
        giveUp.Cancel();
        Assert.ThrowsAny<OperationCanceledException>(() => rig.Finish(waiting));
    }

    private static List<decimal> Shrunk(Rig rig, params OrderRequest[] requests) =>
        [.. rig.Finish(rig.Connector.Risk.GetBudgetAsync(requests, new BudgetOptions { Shrink = true }, CancellationToken.None)).Select(each => each.Request.Amount)];
}
