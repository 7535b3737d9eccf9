using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Testing;
using static TradingConnectors.Local.Tests.Requests;

namespace TradingConnectors.Local.Tests;

public sealed class SimulatedHistoryTests
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    private readonly FakeTimeProvider _clock = new(new(2030, 1, 1, 9, 59, 50, 500, TimeSpan.Zero));

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task The_past_leads_to_the_starting_price_and_the_first_live_candle_joins_both()
    {
        await using var exchange = new LocalExchange(new() { TimeProvider = _clock });
        await using var connector = await StartAsync(exchange.MarketDataVenue());
        Assert.Equal(60_000, (await connector.MarketData.GetCandlesAsync(Btc, Second, 1, Token))[0].Close);

        _clock.Advance(9.5 * Second);

        var seconds = await connector.MarketData.GetCandlesAsync(Btc, Second, 60, Token);
        var minutes = await connector.MarketData.GetCandlesAsync(Btc, Minute, 1_200, Token);
        Assert.Equal(1_200, minutes.Count);
        Assert.Equal(
            (seconds[0].Open, seconds.Max(each => each.High), seconds.Min(each => each.Low), seconds[^1].Close, seconds.Sum(each => each.Volume)),
            (minutes[^1].Open, minutes[^1].High, minutes[^1].Low, minutes[^1].Close, minutes[^1].Volume));
        var rates = await connector.MarketData.GetFundingRatesAsync(Btc, _clock.Start.AddDays(-1), _clock.Start.AddDays(1), Token);
        Assert.Equal(Enumerable.Range(-24, 25).Select(hour => _clock.GetUtcNow().AddHours(hour)), rates.Select(rate => rate.Timestamp));
    }

    [Fact]
    public async Task A_loaded_exchange_has_a_new_past_that_ends_at_the_saved_price_and_its_saved_fees()
    {
        using var folder = new TemporaryFolder();
        var path = folder.PathOf("exchange.json");
        await using (var exchange = new LocalExchange(new() { TimeProvider = _clock, ManualBlocks = true, TakerFeeRate = 0.002m }))
        {
            exchange.SetPrice(Btc, 70_000);
            await exchange.StepAsync();
            exchange.Save(path);
        }

        _clock.Advance(TimeSpan.FromHours(3.5));
        await using var loaded = LocalExchange.Load(path, new() { TimeProvider = _clock });
        await using var connector = await StartAsync(loaded.Venue("alice"));

        var candles = await connector.MarketData.GetCandlesAsync(Btc, Second, 100, Token);
        Assert.Equal(70_000, candles[^1].Close);
        Assert.DoesNotContain(candles, candle => candle.Volume == 0);
        Assert.Equal(3, (await connector.MarketData.GetFundingRatesAsync(Btc, _clock.Start.AddMinutes(30), _clock.Start.AddDays(1), Token)).Count);
        Assert.Equal(0.002m, (await connector.Account.GetFeeRatesAsync(Btc, Token)).Taker);
    }

    [Fact]
    public async Task Candles_stream_without_a_gap_through_cuts_silences_lags_and_failed_queries()
    {
        var faults = new FaultPlan(seed: 3);
        await using var exchange = new LocalExchange(new() { TimeProvider = _clock, BlockInterval = Second / 2 });
        await using var clean = await StartAsync(exchange.MarketDataVenue());
        await using var connector = await StartAsync(exchange.Venue("alice", faults));
        var stream = new StreamedCandles(connector, Btc, Second, history: 5);
        using var poll = new PeriodicTimer(TimeSpan.FromMilliseconds(1));
        Fault[] armed = [Fault.CutStream, Fault.SilentStream, Fault.LaggingQueries, Fault.ServerErrorBefore];
        Array.ForEach(armed, fault => faults.Arm(fault, 0.2));

        while (armed.Any(fault => faults.TimesFired(fault) == 0))
        {
            _clock.Advance(Second);
            await poll.WaitForNextTickAsync(Token);
        }

        faults.Use(FaultProfile.None);
        var end = _clock.GetUtcNow();
        while (!stream.HasReached(end))
        {
            _clock.Advance(Second);
            await poll.WaitForNextTickAsync(Token);
        }

        var streamed = stream.All;
        Assert.Equal(await clean.MarketData.GetCandlesAsync(Btc, Second, streamed[0].OpenTime, streamed[^1].CloseTime, Token), streamed);
    }

    private static async Task<Connector> StartAsync(Venues.Venue venue)
    {
        var connector = new Connector(venue);
        await connector.StartAsync(Token);
        return connector;
    }
}
