using TradingConnectors.Simulation.Checking;
using TradingConnectors.Soak.Bots;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Soak.Tests;

/// <summary>Each test has old data pass for fresh, and reads it as a bot does.</summary>
public sealed class BrokenFreshnessTests
{
    private const string Pair = "ETH-USD";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(VenueName.Hyperliquid, false)]
    [InlineData(VenueName.Hyperliquid, true)]
    [InlineData(VenueName.Dydx, false)]
    [InlineData(VenueName.Dydx, true)]
    public async Task A_frozen_book_and_mark_are_caught_when_they_have_no_bound_or_a_false_time(VenueName venue, bool isRedated)
    {
        await using var rig = await Rig.StartAsync(venue, new() { SimulatedMarket = false, RateLimits = false }, inner => new Frozen(inner, isRedated));
        await BidAsync(rig, 2_900);
        await rig.Connector.WatchOrderBookAsync(Pair, Token);
        await rig.Connector.WatchPricesAsync(Pair, Token);
        rig.Server.SetPrice(Pair, 3_100);
        await BidAsync(rig, 3_050);

        var violations = await ReadUntilAsync(rig, found => found.Count >= 2);

        Assert.Contains(violations, violation => violation.Detail.Contains("the book", StringComparison.Ordinal));
        Assert.Contains(violations, violation => violation.Detail.Contains("the mark", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(VenueName.Hyperliquid)]
    [InlineData(VenueName.Dydx)]
    public async Task A_balance_from_before_a_fill_is_caught_under_a_later_time(VenueName venue)
    {
        var account = new Sandbox.SandboxAccount { Balance = SoakSandbox.LargeDeposit };
        await using var rig = await Rig.StartAsync(venue, new() { RateLimits = false, BlockInterval = SoakPlan.BlockInterval, Accounts = [account] }, inner => inner);
        await BidAsync(rig, 2_900);
        var later = TimeProvider.System.GetUtcNow() + TimeSpan.FromHours(1);
        var repeated = Served.By(rig.Connector, Pair, later).Single(served => served.Kind == ServedKind.Balance) with { Timestamp = later, KnowsTime = true };
        Assert.Empty(Check(rig, [repeated]));

        rig.Connector.Buy(Pair, 0.1m, 3_100);
        await ReadUntilAsync(rig, _ => rig.Connector.GetPosition(Pair).Amount > 0);

        Assert.Single(Check(rig, [repeated]));
    }

    private static async Task BidAsync(Rig rig, decimal price) =>
        Assert.IsType<OrderCreated>(await rig.PlaceAsync(new() { TradingPair = Pair, Side = Side.Buy, Amount = 2, Price = price }));

    private static List<Violation> Check(Rig rig, List<Served> served) =>
        rig.Check(Rule.NothingStale, evidence => evidence with { Readings = served.ConvertAll(each => rig.Insider.Date(0, each).Reading) });

    private static async Task<List<Violation>> ReadUntilAsync(Rig rig, Func<List<Violation>, bool> until)
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var ticks = new PeriodicTimer(SoakPlan.BlockInterval);
        List<Violation> found;
        do
        {
            await ticks.WaitForNextTickAsync(limit.Token);
            found = Check(rig, Served.By(rig.Connector, Pair, TimeProvider.System.GetUtcNow()));
        }
        while (!until(found));

        return found;
    }

    /// <summary>Reports its first book and mark for good: either with their own time and no bound, or each time as of now.</summary>
    private sealed class Frozen(Venue inner, bool isRedated) : ForwardingVenue(inner)
    {
        private readonly List<ITimer> _timers = [];
        private VenueFeed? _feed;

        protected override TimeSpan? MaxMarketDataAge => isRedated ? base.MaxMarketDataAge : null;

        protected override Task ConnectAsync(VenueFeed feed, CancellationToken cancellationToken) => base.ConnectAsync(_feed = feed, cancellationToken);

        protected override async Task WatchOrderBookAsync(string tradingPair, CancellationToken cancellationToken)
        {
            var first = await GetOrderBookAsync(tradingPair, cancellationToken);
            Repeat(() => _feed!.Report(isRedated ? new OrderBook { TradingPair = tradingPair, Bids = first.Bids, Asks = first.Asks, Timestamp = ExchangeTime } : first));
        }

        protected override async Task WatchPricesAsync(string tradingPair, CancellationToken cancellationToken)
        {
            var first = (await GetPricesAsync(tradingPair, cancellationToken))!;
            Repeat(() => _feed!.Report(isRedated ? first with { Timestamp = ExchangeTime } : first));
        }

        protected override ValueTask CloseAsync()
        {
            _timers.ForEach(timer => timer.Dispose());
            return base.CloseAsync();
        }

        private void Repeat(Action report) => _timers.Add(TimeProvider.CreateTimer(_ => report(), null, TimeSpan.Zero, TimeSpan.FromSeconds(1)));
    }
}
