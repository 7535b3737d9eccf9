using System.Diagnostics;
using TradingConnectors.Benchmarks.Servers;
using TradingConnectors.Local;
using TradingConnectors.Venues;

namespace TradingConnectors.Benchmarks.OrderPath;

/// <summary>The orders a second that one connector sustains, each placed on its own and followed to its end.</summary>
internal sealed class OrderRateCase : BenchmarkCase
{
    private static readonly Target Local = Target.Unbounded("local_orders_per_second");
    private static readonly Target Hyperliquid = Target.Unbounded("hyperliquid_orders_per_second");
    private static readonly Target Dydx = Target.Unbounded("dydx_orders_per_second");

    public override IReadOnlyList<Target> Targets => [Local, Hyperliquid, Dydx];

    public override async Task RunAsync(Bench bench)
    {
        if (bench.Wants(Local))
        {
            await using var exchange = new LocalExchange();
            await MeasureAsync(bench, Local, "An order on the local exchange", exchange.Venue("alice"));
        }

        await OnSandboxAsync(bench, Hyperliquid, "An order on the sandbox's Hyperliquid", venues => venues.Hyperliquid());
        await OnSandboxAsync(bench, Dydx, "An order on the sandbox's dYdX", venues => venues.Dydx());
    }

    private static async Task OnSandboxAsync(Bench bench, Target target, string name, Func<SandboxVenues, Venue> choose)
    {
        if (bench.Wants(target))
        {
            await using var server = await ServerProcess.StartAsync(ServerKind.Sandbox);
            await MeasureAsync(bench, target, name, choose(new(server.Greeting)));
        }
    }

    private static async Task MeasureAsync(Bench bench, Target target, string name, Venue venue)
    {
        await using var trader = await Trader.StartAsync(bench, venue, new());
        var flow = new Flow(trader, window: bench.Size(500, quick: 2));
        var contender = new Contender(name, round => flow.RunAsync(round, bench.IsQuick ? TimeSpan.Zero : TimeSpan.FromSeconds(1)));
        await bench.InterleaveAsync(rounds: 7, contender);
        await flow.FinishAsync();
        bench.Record(target, contender.Timing.PerSecond);
    }

    /// <summary>Keeps a window of orders on their way. They are immediate ones that meet nothing, and so end by themselves.</summary>
    private sealed class Flow(Trader trader, int window)
    {
        private readonly OrderRequest _order = Trader.Bid with { Type = OrderType.ImmediateOrCancel };
        private int _placed;
        private int _created;
        private int _ended;
        private int _overtaken;

        public async Task RunAsync(Round round, TimeSpan duration)
        {
            var (started, createdBefore) = (Stopwatch.GetTimestamp(), _created);
            while (_created == createdBefore || Stopwatch.GetElapsedTime(started) < duration)
            {
                for (; _placed - _created - _overtaken < window; _placed++)
                {
                    trader.Connector.Place(_order);
                }

                await HearAsync();
            }

            round.Add(_created - createdBefore, Stopwatch.GetElapsedTime(started).TotalNanoseconds);
        }

        public async Task FinishAsync()
        {
            while (_ended + _overtaken < _placed)
            {
                await HearAsync();
            }

            Check.Equal(_placed - _overtaken, _created, "The number of OrderCreated events");
            Check.That(_overtaken <= _placed / 100, "Over 1% of the orders were overtaken.");
        }

        private async ValueTask HearAsync()
        {
            var next = await trader.NextAsync<OrderEvent>();

            // Hyperliquid refuses a request that 100 later ones have overtaken on other connections.
            if (next is OrderFailed failed && failed.Message.Contains("nonce too low", StringComparison.Ordinal))
            {
                _overtaken++;
                return;
            }

            Trader.RequireNoFailure(next);
            _created += next is OrderCreated ? 1 : 0;
            _ended += next is OrderCancelled ? 1 : 0;
            Check.That(next is not OrderFilled, "An order below the market was filled.");
        }
    }
}
