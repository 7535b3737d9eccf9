using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Local;
using TradingConnectors.Testing;
using TradingConnectors.Venues;
using static TradingConnectors.Backtesting.Tests.Script;

namespace TradingConnectors.Backtesting.Tests;

/// <summary>Paper trading on a local exchange that the test steps, with 5 ETH bid at 2,990 and 5 offered at 3,010.</summary>
public sealed class PaperTradingTests : IAsyncLifetime
{
    private readonly FakeTimeProvider _clock = new(At(3500));
    private readonly LocalExchange _local;

    public PaperTradingTests()
    {
        _local = new LocalExchange(new() { ManualBlocks = true, SimulatedMarket = false, TimeProvider = _clock });
    }

    public async ValueTask InitializeAsync()
    {
        _local.Place("maker", Order(5, 2990));
        _local.Place("maker", Order(-5, 3010));
        await _local.StepAsync();
    }

    public ValueTask DisposeAsync() => _local.DisposeAsync();

    [Fact]
    public async Task Without_a_key_orders_fill_on_live_books_trades_and_marks()
    {
        await using var paper = await StartAsync(_local.MarketDataVenue());

        await paper.PlaceAsync(Order(1));
        await paper.PlaceAsync(Order(2, 2990));
        await paper.PlaceAsync(Stop(-1, 2995));
        _local.AddTrade(Eth, Side.Sell, 2990, 5.5m);
        await _local.StepAsync();
        _local.SetPrice(Eth, 2995);
        await _local.StepAsync();

        await paper.UntilAsync(() => paper.Events.OfType<OrderFilled>().Count() == 3);
        Assert.Equal([(3010, 1), (2990, 0.5m), (2990m, 1m)], paper.Events.OfType<OrderFilled>().Select(fill => (fill.Price, fill.Amount)));
        Assert.Equal((AccountAccess.Trading, 5), (paper.Connector.Capabilities.Access, _local.GetOrderBook(Eth).Asks[0].Amount));
    }

    [Fact]
    public async Task A_venue_with_a_key_is_given_no_order_or_cancel_and_its_account_is_ignored()
    {
        var real = _local.Place("alice", Order(1, 3000));
        await _local.StepAsync();
        var live = new LiveVenue(_local.Venue("alice"));
        await using (var paper = await StartAsync(live))
        {
            var resting = await paper.PlaceAsync(Order(1, 2000));
            paper.Connector.Modify(resting, 2, 2100);
            await paper.PlaceAsync(Order(1));
            _local.Place("taker", Order(-0.5m, 3000) with { Type = OrderType.ImmediateOrCancel });
            await _local.StepAsync();
            var cancelled = await paper.Connector.CancelAllAsync(new() { IncludeExternal = true, WaitForEnd = true }, TestContext.Current.CancellationToken);

            Assert.Equal(resting, Assert.Single(cancelled).ClientOrderId);
            Assert.Equal(1, paper.Connector.GetPosition(Eth).Amount);
            Assert.InRange(paper.Connector.GetBalance("USDC").Total, 99_900, 100_000);
            Assert.Empty(paper.Events.OfType<ExternalFill>());
        }

        await _local.StepAsync();
        Assert.Equal((0, true), (live.Requests, live.IsClosed));
        Assert.Equal((real, 0.5m), (Assert.Single(_local.GetOpenOrderIds("alice")), _local.GetPosition("alice", Eth).Amount));
    }

    [Fact]
    public async Task A_lost_stream_is_a_gap_until_the_next_book()
    {
        var live = new LiveVenue(_local.MarketDataVenue());
        await using var paper = await StartAsync(live);
        var resting = await paper.PlaceAsync(Order(1, 3000));

        live.Feed!.StreamLost("The test cut the stream.");
        Assert.Equal((false, null), (paper.Connector.IsReady, paper.Connector.GetOrderBook(Eth)));
        live.Feed.StreamRestored();
        await paper.UntilAsync(() => paper.Connector.IsReady);
        live.Feed.Report(Sale(2900));
        var inGap = await paper.PlaceAsync(Order(1, 2900));
        Assert.Equal(("Created", "Failed MarketClosed"), (paper.StoryOf(resting), paper.StoryOf(inGap)));

        await _local.StepAsync();
        live.Feed.Report(Sale(2900));
        await paper.UntilAsync(() => paper.StoryOf(resting) == "Created, Filled 1, Completed 1");
    }

    [Fact]
    public async Task Nothing_fills_on_a_book_that_has_gone_stale()
    {
        var live = new LiveVenue(_local.MarketDataVenue()) { MaxAge = TimeSpan.FromSeconds(3) };
        await using var paper = await StartAsync(live);
        await paper.PlaceAsync(Order(1, 3000));

        _clock.Advance(TimeSpan.FromSeconds(5));

        Assert.Equal("Failed MarketClosed", paper.StoryOf(await paper.PlaceAsync(Order(1, 3010))));
        Assert.Empty(paper.Events.OfType<OrderFilled>());
    }

    [Fact]
    public async Task Funding_is_charged_once_at_the_last_rate_before_its_time()
    {
        var live = new LiveVenue(_local.MarketDataVenue());
        await using var paper = await StartAsync(live);
        await paper.PlaceAsync(Order(2));

        foreach (var (time, rate, due) in new[] { (3590, 0.5m, 3600), (3599, 0.001m, 3600), (3601, 0.7m, 3600), (3602, 0.002m, 7200), (7200, 0.9m, 10_800) })
        {
            _clock.SetUtcNow(At(time));
            live.Feed!.Report(new MarketPrices { TradingPair = Eth, MarkPrice = 3001, OraclePrice = 3000, FundingRate = rate, NextFundingTime = At(due), Timestamp = At(time) });
        }

        await paper.UntilAsync(() => paper.Events.OfType<FundingPaid>().Count() >= 2);
        Assert.Equal([-6, -12], paper.Events.OfType<FundingPaid>().Select(payment => payment.Amount));
    }

    [Fact]
    public async Task Candles_and_their_history_are_the_live_venues()
    {
        var minute = TimeSpan.FromMinutes(1);
        _local.SetCandles(Eth, minute, [2900, 2950]);
        await using var paper = await StartAsync(_local.MarketDataVenue());
        var stream = new StreamedCandles(paper.Connector, Eth, minute, history: 10);
        await paper.UntilAsync(() => stream.All.Count == 2);

        _local.AddTrade(Eth, Side.Buy, 3005, 1);
        await _local.StepAsync();
        _clock.Advance(minute);
        await _local.StepAsync();

        await paper.UntilAsync(() => stream.All.Count == 3);
        Assert.Equal([2900, 2950, 3005], stream.All.Select(candle => candle.Close));
    }

    [Fact]
    public async Task A_restart_on_a_journal_ends_the_old_orders_and_begins_with_a_new_account()
    {
        var journal = new MemoryJournal();
        ClientOrderId old;
        await using (var first = await PaperSession.StartAsync(PaperTrading.CreateVenue(_local.MarketDataVenue(), PaperSession.WithoutLatency()), journal))
        {
            await first.PlaceAsync(Order(1));
            old = await first.PlaceAsync(Order(1, 2000));
        }

        await using var second = await PaperSession.StartAsync(PaperTrading.CreateVenue(_local.MarketDataVenue(), PaperSession.WithoutLatency()), journal);
        var id = await second.PlaceAsync(Order(2));

        Assert.Equal(("Created, Filled 2, Completed 2", 2), (second.StoryOf(id), second.Connector.GetPosition(Eth).Amount));
        Assert.Equal(OrderState.Cancelled, second.Connector.GetOrder(old)!.State);
    }

    [Fact]
    public async Task A_live_venue_serves_only_one_owner()
    {
        var live = _local.MarketDataVenue();
        await using var paper = PaperTrading.CreateVenue(live);

        Assert.Equal("local-paper", paper.Name);
        Assert.Throws<ArgumentException>(() => PaperTrading.CreateVenue(live));
    }

    private static Task<PaperSession> StartAsync(Venue live) => PaperSession.StartAsync(PaperTrading.CreateVenue(live, PaperSession.WithoutLatency()));

    private MarketTrade Sale(decimal price) => new() { TradingPair = Eth, Side = Side.Sell, Price = price, Amount = 10, Timestamp = _clock.GetUtcNow() };

    /// <summary>Lets the test speak for the live venue, and counts what it is asked to send.</summary>
    private sealed class LiveVenue(Venue inner) : ForwardingVenue(inner)
    {
        public VenueFeed? Feed { get; private set; }

        public int Requests { get; private set; }

        public bool IsClosed { get; private set; }

        public TimeSpan? MaxAge { get; init; }

        protected override TimeSpan? MaxMarketDataAge => MaxAge;

        protected override DateTimeOffset ExchangeTime => TimeProvider.GetUtcNow();

        protected override Task ConnectAsync(VenueFeed feed, CancellationToken cancellationToken)
        {
            Feed = feed;
            return base.ConnectAsync(feed, cancellationToken);
        }

        protected override ValueTask CloseAsync()
        {
            IsClosed = true;
            return base.CloseAsync();
        }

        protected override ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, CancellationToken cancellationToken)
        {
            Requests++;
            return base.PrepareAsync(orders, cancellationToken);
        }

        protected override ValueTask<Submission> PrepareReplacementsAsync(IReadOnlyList<Replacement> replacements, CancellationToken cancellationToken)
        {
            Requests++;
            return base.PrepareReplacementsAsync(replacements, cancellationToken);
        }

        protected override Task<IReadOnlyList<CancelReply>> CancelAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken)
        {
            Requests++;
            return base.CancelAsync(orders, cancellationToken);
        }
    }
}
