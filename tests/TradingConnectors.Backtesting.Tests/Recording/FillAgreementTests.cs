using System.Globalization;
using MarketMaker;
using TradingConnectors.Backtesting.Tests.Data;
using TradingConnectors.Dydx;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Sandbox;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting.Tests.Recording;

/// <summary>
/// Records the sandbox while the market maker trades on it, and backtests the same bot on that recording. With
/// TCONN_AGREEMENT_SECONDS the bot trades for so long, which gives the figures in docs/reference/recording.md.
/// </summary>
[Slow]
public class FillAgreementTests(ITestOutputHelper output)
{
    private const string Pair = "ETH-USD";
    private const int FillsInShortRun = 10;

    private static readonly TimeSpan SameMoment = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LoopbackLatency = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan? LongRun =
        int.TryParse(Environment.GetEnvironmentVariable("TCONN_AGREEMENT_SECONDS"), CultureInfo.InvariantCulture, out var seconds) ? TimeSpan.FromSeconds(seconds) : null;

    [Fact]
    public async Task A_backtest_on_a_recording_finds_fills_that_the_bot_really_had()
    {
        await using var sandbox = await SandboxServer.StartAsync();

        await Task.WhenAll(CompareAsync(sandbox, SimulatedVenueOptions.Hyperliquid()), CompareAsync(sandbox, SimulatedVenueOptions.Dydx()));
    }

    private static Venue VenueOf(SandboxServer sandbox, string name, AccountAccess access) => name == "dydx"
        ? new DydxVenue(new DydxOptions
        {
            Access = access,
            Network = DydxNetwork.Local,
            GrpcUrl = sandbox.Dydx.GrpcUrl,
            IndexerUrl = sandbox.Dydx.IndexerUrl,
            IndexerWebSocketUrl = sandbox.Dydx.IndexerWebSocketUrl,
            Mnemonic = access == AccountAccess.Trading ? sandbox.Dydx.Accounts[0].Mnemonic : null,
        })
        : new HyperliquidVenue(new HyperliquidOptions
        {
            Access = access,
            Url = sandbox.Hyperliquid.Url,
            WebSocketUrl = sandbox.Hyperliquid.WebSocketUrl,
            PrivateKey = access == AccountAccess.Trading ? sandbox.Hyperliquid.Accounts[0].PrivateKey : null,
        });

    private static async Task<Run> TradeWhileRecordingAsync(SandboxServer sandbox, string name, string path)
    {
        await using var venue = VenueOf(sandbox, name, AccountAccess.MarketDataOnly);
        using var folder = new RecordingFolder(path, name);
        using var stop = new CancellationTokenSource();
        var isRecording = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var recorder = new MarketRecorder(venue, folder, _ => isRecording.TrySetResult());
        var recording = recorder.RunAsync([Pair], Timeout.InfiniteTimeSpan, stop.Token);
        try
        {
            await await Task.WhenAny(isRecording.Task, recording);
            return await TradeAsync(VenueOf(sandbox, name, AccountAccess.Trading));
        }
        finally
        {
            await stop.CancelAsync();
            await recording;
        }
    }

    private static async Task<Run> TradeAsync(Venue venue)
    {
        await using var connector = new Connector(venue, new ConnectorOptions { TradingPairs = [Pair] });
        await using var events = connector.Subscribe();
        await connector.StartAsync();
        using var stop = new CancellationTokenSource(LongRun ?? TimeSpan.FromMinutes(2));
        var start = connector.Clock.GetUtcNow();
        var quoting = new StrategyRunner(new Quoter(Pair), connector).RunAsync(stop.Token);
        List<OrderFilled> fills = [];
        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
        {
            await foreach (var fill in events.OfType<OrderFilled>().WithCancellation(stop.Token))
            {
                fills.Add(fill);
                if (LongRun is null && fills.Count == FillsInShortRun)
                {
                    await stop.CancelAsync();
                }
            }
        });
        var end = connector.Clock.GetUtcNow();
        await quoting;
        return new Run(start, end, fills);
    }

    private static async Task<List<OrderFilled>> BacktestAsync(string path, SimulatedVenueOptions exchange, Run live)
    {
        List<ConnectorEvent> events = [];
        var backtest = new Backtest(MarketFiles.Open(path), exchange) { Start = live.Start, End = live.End, OnEvent = events.Add };
        await backtest.RunAsync(new Quoter(Pair));
        return [.. events.OfType<OrderFilled>()];
    }

    /// <summary>The amount that both runs traded on the same side, at the same moment and within a share of the price. No amount counts twice.</summary>
    private static decimal Shared(List<OrderFilled> live, List<OrderFilled> simulated, decimal priceTolerance)
    {
        var left = simulated.ConvertAll(fill => fill.Amount);
        foreach (var real in live)
        {
            var unmatched = real.Amount;
            foreach (var (index, fill) in simulated.Index())
            {
                if (fill.Side == real.Side && (fill.Timestamp - real.Timestamp).Duration() <= SameMoment && Math.Abs(fill.Price - real.Price) <= real.Price * priceTolerance)
                {
                    var shared = Math.Min(unmatched, left[index]);
                    unmatched -= shared;
                    left[index] -= shared;
                }
            }
        }

        return simulated.Sum(fill => fill.Amount) - left.Sum();
    }

    private static string Describe(List<OrderFilled> fills, decimal lastPrice)
    {
        var profit = fills.Sum(fill => (fill.Side == Side.Buy ? 1 : -1) * fill.Amount * (lastPrice - fill.Price));
        return FormattableString.Invariant($"{fills.Count} fills, {fills.Sum(fill => fill.Amount):F2} ETH, {profit:F2} USD before fees");
    }

    private async Task CompareAsync(SandboxServer sandbox, SimulatedVenueOptions exchange)
    {
        using var data = new DataFolder();
        var live = await TradeWhileRecordingAsync(sandbox, exchange.Name, data.Path);
        var withPreset = await BacktestAsync(data.Path, exchange, live);
        exchange.EntryLatency = LoopbackLatency;
        exchange.ResponseLatency = LoopbackLatency;
        var withLoopback = await BacktestAsync(data.Path, exchange, live);

        var lastPrice = data.Open().Read().OfType<MarkEvent>().Last().MarkPrice;
        output.WriteLine($"{exchange.Name}, sandbox: {Describe(live.Fills, lastPrice)}");
        foreach (var (latency, fills) in new[] { ("5 ms", withLoopback), ("preset", withPreset) })
        {
            var (near, exact) = (Shared(live.Fills, fills, priceTolerance: 0.0002m), Shared(live.Fills, fills, priceTolerance: 0));
            output.WriteLine(FormattableString.Invariant($"{exchange.Name}, {latency}: {Describe(fills, lastPrice)}; shared {near:F2} ETH, at the same price {exact:F2} ETH"));
        }

        // The two runs look at the book at different moments, so over a few fills their prices may all differ.
        Assert.NotEqual(0, Shared(live.Fills, withLoopback, priceTolerance: 0.001m));
    }

    private sealed record Run(DateTimeOffset Start, DateTimeOffset End, List<OrderFilled> Fills);
}
