using TradingConnectors.Simulation.Checking;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Simulation.Tests;

/// <summary>Each test takes away one safeguard of the way out or of freshness, and some seed of the first 40 has to show it.</summary>
[Slow]
public sealed class BrokenSafetyTests
{
    private const int Orders = 300;

    [Theory]
    [InlineData("NOT_READY")]
    [InlineData("QUEUE_FULL")]
    [InlineData("JOURNAL_UNWRITABLE")]
    [InlineData("RATE_LIMITED")]
    public void An_exit_that_is_treated_as_any_other_order_is_caught(string reason) =>
        AssertCaught(Rule.WayOutOpen, reason, seed => Run.PlayDisguised(seed, Orders, request => request with { ReduceOnly = false }));

    [Fact]
    public void An_exit_with_only_the_book_for_its_price_is_caught() => AssertCaught(Rule.WayOutOpen, "NO_MARKET_PRICE", venue => new WithoutMark(venue));

    [Fact]
    public void A_list_of_markets_that_is_never_renewed_is_caught() => AssertCaught(Rule.WayOutOpen, "UNKNOWN_PAIR", venue => new WithOldMarkets(venue));

    [Theory]
    [InlineData("the book of")]
    [InlineData("the mark of")]
    [InlineData("the price of a market order")]
    public void Data_without_a_bound_is_caught(string what) => AssertCaught(Rule.NothingStale, what, venue => new Unbounded(venue));

    [Fact]
    public void A_balance_that_is_dated_by_its_arrival_is_caught() => AssertCaught(Rule.NothingStale, "the balance", venue => new Backdating(venue));

    [Fact]
    public void An_old_price_under_a_new_time_is_caught() => AssertCaught(Rule.NothingStale, "the mark of", venue => new Redating(venue));

    private static void AssertCaught(Rule rule, string detail, Func<Venue, Venue> wrap) => AssertCaught(rule, detail, seed => Run.Play(seed, Orders, wrap));

    private static void AssertCaught(Rule rule, string detail, Func<int, RunResult> play) => Assert.Contains(
        Enumerable.Range(1, 40).SelectMany(seed => play(seed).Violations),
        violation => violation.Rule == rule && violation.Detail.Contains(detail, StringComparison.Ordinal));

    private sealed class WithoutMark(Venue inner) : ForwardingVenue(inner)
    {
        protected override Task<MarketPrices?> GetPricesAsync(string tradingPair, CancellationToken cancellationToken) => Task.FromResult<MarketPrices?>(null);
    }

    private sealed class WithOldMarkets(Venue inner) : ForwardingVenue(inner)
    {
        protected override async Task<IReadOnlyList<TradingRule>> GetTradingRulesAsync(CancellationToken cancellationToken) =>
            [.. (await base.GetTradingRulesAsync(cancellationToken)).Where(rule => rule.TradingPair != "BTC-USD")];
    }

    private class Unbounded(Venue inner) : ForwardingVenue(inner)
    {
        protected override TimeSpan? MaxMarketDataAge => null;
    }

    /// <summary>Streams no account, and answers every query with its first report, a tick later each time so that it is not seen as a repeat.</summary>
    private sealed class Backdating(Venue inner) : Unbounded(inner)
    {
        private AccountReport? _last;

        protected override Task ConnectAsync(VenueFeed feed, CancellationToken cancellationToken) => Task.CompletedTask;

        protected override async Task<AccountReport> GetAccountAsync(CancellationToken cancellationToken) =>
            _last = _last is { } last ? last with { Timestamp = last.Timestamp.AddTicks(1) } : await base.GetAccountAsync(cancellationToken);
    }

    /// <summary>Repeats its first mark for good, each time as of now.</summary>
    private sealed class Redating(Venue inner) : ForwardingVenue(inner)
    {
        private VenueFeed? _feed;
        private ITimer? _timer;

        protected override Task ConnectAsync(VenueFeed feed, CancellationToken cancellationToken) => base.ConnectAsync(_feed = feed, cancellationToken);

        protected override async Task WatchPricesAsync(string tradingPair, CancellationToken cancellationToken)
        {
            var first = (await GetPricesAsync(tradingPair, cancellationToken))!;
            _timer ??= TimeProvider.CreateTimer(_ => _feed!.Report(first with { Timestamp = ExchangeTime }), null, TimeSpan.Zero, TimeSpan.FromSeconds(1));
        }

        protected override ValueTask CloseAsync()
        {
            _timer?.Dispose();
            return base.CloseAsync();
        }
    }
}
