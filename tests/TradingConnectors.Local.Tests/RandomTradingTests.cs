using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Testing;

namespace TradingConnectors.Local.Tests;

/// <summary>
/// Three accounts trade at random, and must agree with the exchange after every block. The clock stands still and blocks
/// are stepped, so nothing can time out. A seed fixes the random numbers, but not the order in which one block's requests arrive.
/// </summary>
public sealed class RandomTradingTests
{
    private const string Pair = "ETH-USD";
    private const int Blocks = 200;
    private const int BlocksToOutliveShortTermOrders = 45;

    private static readonly OrderType[] Types =
        [OrderType.Limit, OrderType.Limit, OrderType.Limit, OrderType.PostOnly, OrderType.ImmediateOrCancel, OrderType.Market];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 20)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Every_order_has_a_whole_story_and_every_account_matches_the_exchange(int seed)
    {
        await using var exchange = new LocalExchange(new LocalExchangeOptions
        {
            ManualBlocks = true,
            Seed = seed,
            SimulatedMarket = seed % 3 != 0,
            InitialBalance = seed % 2 == 0 ? 300 : 3000,
            TimeProvider = new FakeTimeProvider(),
        });
        await using var alice = await Trader.StartAsync(exchange, "alice");
        await using var bob = await Trader.StartAsync(exchange, "bob");
        await using var carol = await Trader.StartAsync(exchange, "carol");
        List<Trader> traders = [alice, bob, carol];

        await TradeAsync(exchange, traders, new Random(seed));
        traders.ForEach(trader => trader.CancelEach(_ => true));
        await exchange.StepAsync(BlocksToOutliveShortTermOrders);

        traders.ForEach(trader => trader.AssertAllIsAccountedFor());
        var events = traders.SelectMany(trader => trader.Events).ToList();
        Assert.InRange(events.OfType<OrderFilled>().Count(), 50, int.MaxValue);
        Assert.InRange(events.OfType<OrderCompleted>().Count(), 20, int.MaxValue);
        Assert.InRange(events.OfType<OrderCancelled>().DistinctBy(cancelled => cancelled.Reason).Count(), 4, int.MaxValue);
        Assert.InRange(events.OfType<OrderFailed>().DistinctBy(failed => failed.Reason).Count(), 2, int.MaxValue);
    }

    private static async Task TradeAsync(LocalExchange exchange, List<Trader> traders, Random random)
    {
        var mid = 3000m;
        for (var block = 0; block < Blocks; block++)
        {
            // Cancels come first: one that overtook its order would wait for a retry, and so for the clock.
            traders.ForEach(trader => trader.CancelEach(_ => random.Next(12) == 0));
            for (var left = random.Next(8); left > 0; left--)
            {
                traders[random.Next(traders.Count)].Connector.Place(RandomOrder(random, mid));
            }

            if (random.Next(30) == 0)
            {
                mid += random.Next(-30, 30);
                exchange.SetPrice(Pair, mid);
            }

            if (random.Next(20) == 0)
            {
                exchange.SetBalance(traders[random.Next(traders.Count)].Name, random.Next(2000));
            }

            await exchange.StepAsync();
            traders.ForEach(trader => trader.AssertMatchesExchange());
        }
    }

    private static OrderRequest RandomOrder(Random random, decimal mid)
    {
        var type = Types[random.Next(Types.Length)];
        var isImmediate = type is OrderType.Market or OrderType.ImmediateOrCancel;
        var longestLifeInBlocks = random.Next(2) == 0 ? 5 : 60;
        return new OrderRequest
        {
            TradingPair = Pair,
            Side = random.Next(2) == 0 ? Side.Buy : Side.Sell,
            Type = type,
            Amount = random.Next(1, 4000) / (random.Next(10) == 0 ? 100m : 1000m),
            Price = type == OrderType.Market ? null : mid + (random.Next(-25, 25) / 10m),
            ReduceOnly = isImmediate && random.Next(2) == 0,
            Lifetime = isImmediate || random.Next(4) == 0 ? null : TimeSpan.FromMilliseconds(250 * random.Next(1, longestLifeInBlocks)),
        };
    }

    private sealed class Trader : IAsyncDisposable
    {
        private readonly LocalExchange _exchange;
        private readonly EventSubscription _subscription;

        private Trader(LocalExchange exchange, string name)
        {
            _exchange = exchange;
            Name = name;
            Connector = new Connector(exchange.Venue(name));
            _subscription = Connector.Subscribe();
        }

        public string Name { get; }

        public Connector Connector { get; }

        public List<ConnectorEvent> Events { get; } = [];

        public static async Task<Trader> StartAsync(LocalExchange exchange, string name)
        {
            var trader = new Trader(exchange, name);
            await trader.Connector.StartAsync(TestContext.Current.CancellationToken);
            return trader;
        }

        public void CancelEach(Func<InFlightOrder, bool> chosen)
        {
            foreach (var order in Connector.ActiveOrders.Where(chosen))
            {
                Connector.Cancel(order.ClientOrderId);
            }
        }

        public void AssertMatchesExchange()
        {
            Assert.Equal(_exchange.GetPosition(Name, Pair), Connector.GetPosition(Pair).Amount);
            Assert.Equal(
                _exchange.GetOpenOrders(Name).Select(id => id.ToString()).Order(),
                Connector.ActiveOrders.Select(order => order.ExchangeOrderId.ToString()).Order());
        }

        public void AssertAllIsAccountedFor()
        {
            while (_subscription.TryRead(out var next))
            {
                Events.Add(next);
            }

            AssertMatchesExchange();
            Assert.Empty(Connector.ActiveOrders);
            OrderStories.AssertWhole(Events);
            Assert.Empty(Events.OfType<ExternalFill>());
            Assert.Equal(_exchange.GetPosition(Name, Pair), Events.OfType<OrderFilled>().Sum(fill => fill.Side == Side.Buy ? fill.Amount : -fill.Amount));
        }

        public ValueTask DisposeAsync() => Connector.DisposeAsync();
    }
}
