using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

public class LaggingQueryTests
{
    [Fact]
    public void An_account_report_older_than_a_fill_never_undoes_it()
    {
        using var rig = new Rig();
        var reads = 0;
        rig.Venue.OnAccount = () => Task.FromResult(new AccountReport { Timestamp = Start.AddTicks(++reads), Balances = [], Positions = [] });

        rig.Stream(Fill("t1", 1, "stranger"));
        rig.Pass(120);

        Assert.Equal(1, rig.Connector.GetPosition(Pair).Amount);
    }

    [Fact]
    public void A_fill_that_lands_during_a_pass_raises_no_dispute_even_if_the_accounts_clock_is_ahead()
    {
        using var rig = new Rig();
        var working = rig.Venue.OnOpenOrders;
        rig.Venue.OnOpenOrders = () =>
        {
            rig.Venue.Feed.Report(Fill("t1", 1, "stranger"));
            return working();
        };

        rig.Pass(50);

        Assert.Equal(1, rig.Connector.GetPosition(Pair).Amount);
    }

    [Fact]
    public void A_wrong_position_is_corrected_while_trading_goes_on()
    {
        using var rig = new Rig();

        for (var trade = 1; trade <= 20; trade++)
        {
            rig.Venue.Positions.Clear();
            rig.Venue.Positions.Add(new Position { TradingPair = Pair, Amount = 5 + trade });
            rig.Stream(Fill($"t{trade}", 1, "stranger") with { Timestamp = rig.Venue.Time.GetUtcNow().AddTicks(1) });
            rig.Pass(3);
        }

        Assert.Equal(25, rig.Connector.GetPosition(Pair).Amount);
    }

    [Fact]
    public void A_fill_that_shows_only_after_the_position_was_corrected_is_still_reported()
    {
        using var rig = new Rig(venue: new ScriptedVenue { Lag = TimeSpan.FromSeconds(120) });
        rig.Venue.Fills.Add(Fill("forced", 2, "stranger") with { Origin = FillOrigin.Liquidation });
        rig.Venue.Positions.Add(new Position { TradingPair = Pair, Amount = 2 });

        rig.Pass(160);

        Assert.Equal(("forced", 2m), (rig.Single<ExternalFill>().TradeId, rig.Connector.GetPosition(Pair).Amount));
    }

    [Fact]
    public void Fills_that_cancel_out_and_show_late_are_caught_by_the_overlap()
    {
        using var rig = new Rig(venue: new ScriptedVenue { Lag = TimeSpan.FromSeconds(15) });
        var buy = Fill("t1", 1, "stranger") with { Timestamp = Start.AddSeconds(20) };
        rig.Venue.Fills.AddRange([buy, buy with { TradeId = "t2", Side = Side.Sell }]);

        rig.Pass(60);

        Assert.Equal(2, rig.Events.OfType<ExternalFill>().Count());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_fill_during_any_read_of_the_start_counts_once_in_an_adopted_order(int duringRead)
    {
        using var rig = new Rig(start: false);
        var reads = 0;
        var account = rig.Venue.OnAccount;
        rig.Venue.OnAccount = () => Read(account);
        rig.Venue.OnOpenOrders = () => Read(() => Task.FromResult<IReadOnlyList<OrderReport>>([Stranger(amount: 2, remaining: reads >= duringRead ? 1 : 2)]));

        rig.Finish(rig.Connector.StartAsync(CancellationToken.None));

        Assert.Equal((1m, 1m), (Assert.Single(rig.Connector.OpenOrders).ExecutedAmount, rig.Connector.GetPosition(Pair).Amount));

        Task<T> Read<T>(Func<Task<T>> answer)
        {
            rig.Venue.Time.Advance(TimeSpan.FromMilliseconds(10));
            if (++reads == duringRead)
            {
                rig.Venue.Positions.Add(new Position { TradingPair = Pair, Amount = 1 });
                rig.Venue.Feed.Report(Fill("t1", 1, "stranger") with { Timestamp = rig.Venue.Time.GetUtcNow() });
            }

            return answer();
        }
    }

    [Fact]
    public void An_ended_order_that_stays_listed_is_adopted_so_that_it_can_be_cancelled()
    {
        using var rig = new Rig();
        var id = rig.Place(Limit());
        rig.Venue.OpenOrders.Add(Open() with { Terms = Limit(), RemainingAmount = 1 });

        rig.Stream(Cancelled(remaining: 1));
        rig.Pass(30);
        Assert.Empty(rig.Connector.OpenOrders);
        rig.Pass(30);

        Assert.True(Assert.Single(rig.Connector.OpenOrders).IsExternal);
        Assert.Equal("Created, Cancelled 0 CancelRequested", rig.Story(id));
    }
}
