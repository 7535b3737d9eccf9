using System.Collections.Concurrent;
using TradingConnectors.Local;
using TradingConnectors.Simulation.Checking;
using TradingConnectors.Soak.Bots;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Soak.Tests;

/// <summary>The same failure of an exit is a violation when it is our doing, and excused when the soak's witnesses saw the exchange cause it.</summary>
public sealed class BrokenWayOutTests
{
    private static readonly OrderRequest Close = new() { TradingPair = "ETH-USD", Side = Side.Sell, Type = OrderType.Market, Amount = 1, ReduceOnly = true, Tag = "exit" };
    private static readonly OrderRequest Stop = Close with { Trigger = OrderTrigger.StopLoss(2_900) };

    [Theory]
    [InlineData(VenueName.Hyperliquid)]
    [InlineData(VenueName.Dydx)]
    public async Task An_exit_that_is_treated_as_any_other_order_while_the_stream_is_down_is_caught(VenueName venue)
    {
        await using var rig = await StartAsync(venue, inner => new LosingItsStream(inner));

        var (failure, violations) = await FailAsync(rig, Close with { ReduceOnly = false }, until: _ => true);

        Assert.Equal(EndReason.NotReady, failure.Reason);
        Assert.Single(violations);
    }

    [Theory]
    [InlineData(VenueName.Hyperliquid)]
    [InlineData(VenueName.Dydx)]
    public async Task A_venue_that_never_asks_for_the_mark_is_caught(VenueName venue)
    {
        await using var rig = await StartAsync(venue, inner => new WithoutMark(inner));

        // Another call of this process that happens to be slow can excuse one failure, but not all of them.
        var (failure, violations) = await FailAsync(rig, Close, until: found => found.Count > 0);

        Assert.Equal(EndReason.NoMarketPrice, failure.Reason);
        Assert.Single(violations);
    }

    [Theory]
    [InlineData(VenueName.Hyperliquid)]
    [InlineData(VenueName.Dydx)]
    public async Task An_exchange_that_gives_no_price_excuses_a_market_exit(VenueName venue)
    {
        await using var rig = await StartAsync(venue, inner => inner);
        rig.Server.Faults.Arm(Fault.ServerErrorBefore, rate: 1);

        var (failure, violations) = await FailAsync(rig, Close, until: _ => true);

        Assert.Equal(EndReason.NoMarketPrice, failure.Reason);
        Assert.Empty(violations);
    }

    [Theory]
    [InlineData(VenueName.Hyperliquid)]
    [InlineData(VenueName.Dydx)]
    public async Task A_stop_that_the_venue_refuses_by_its_own_count_is_caught(VenueName venue)
    {
        await using var rig = await StartAsync(venue, inner => new Miserly(inner));

        var (failure, violations) = await FailAsync(rig, Stop, until: _ => true);

        Assert.Equal(EndReason.RateLimited, failure.Reason);
        Assert.Single(violations);
    }

    [Fact]
    public async Task A_stop_that_the_chain_has_no_room_for_is_excused()
    {
        // Under 100 USDC the equity tier is ten orders.
        await using var rig = await Rig.StartAsync(VenueName.Dydx, new() { SimulatedMarket = false, Accounts = [new() { Balance = 50 }] }, inner => inner);

        var (failure, violations) = await FailAsync(rig, Stop, until: _ => true);

        Assert.Contains(failure.Reason, (EndReason[])[EndReason.RateLimited, EndReason.OpenOrderLimit]);
        Assert.Empty(violations);
    }

    private static Task<Rig> StartAsync(VenueName venue, Func<Venue, Venue> wrap) => Rig.StartAsync(venue, new() { SimulatedMarket = false, RateLimits = false }, wrap);

    /// <summary>Places the order again and again, until it fails and what the checker finds will do.</summary>
    private static async Task<(OrderFailed Failure, List<Violation> Violations)> FailAsync(Rig rig, OrderRequest order, Func<List<Violation>, bool> until)
    {
        var witnessed = new ConcurrentQueue<Obstacle>();
        using var witness = Witness.Start(TimeProvider.System, witnessed.Enqueue);
        for (var tries = 0; tries < 100; tries++)
        {
            var placement = new Placement { Tag = order.Tag!, ExitPlacedAt = TimeProvider.System.GetUtcNow() };
            if (await rig.PlaceAsync(order) is OrderFailed failure)
            {
                var found = rig.Check(Rule.WayOutOpen, evidence => evidence with { Events = [failure.ToJson()], Placements = [placement], Obstacles = [.. evidence.Obstacles, .. witnessed] });
                if (until(found))
                {
                    return (failure, found);
                }
            }
        }

        throw new InvalidOperationException("The order never failed as it was meant to.");
    }

    private sealed class LosingItsStream(Venue inner) : ForwardingVenue(inner)
    {
        private VenueFeed? _feed;

        protected override Task ConnectAsync(VenueFeed feed, CancellationToken cancellationToken) => base.ConnectAsync(_feed = feed, cancellationToken);

        protected override Refusal? Check(OrderRequest request)
        {
            _feed!.StreamLost("The test cut it.");
            return null;
        }
    }

    private sealed class WithoutMark(Venue inner) : ForwardingVenue(inner)
    {
        protected override Task<OrderBook> GetOrderBookAsync(string tradingPair, CancellationToken cancellationToken) => throw new HttpRequestException("There is no book.");

        protected override Task<MarketPrices?> GetPricesAsync(string tradingPair, CancellationToken cancellationToken) => Task.FromResult<MarketPrices?>(null);
    }

    private sealed class Miserly(Venue inner) : ForwardingVenue(inner)
    {
        protected override Refusal? Check(OrderRequest request) => new(EndReason.RateLimited, "The exchange has no room for it.");
    }
}
