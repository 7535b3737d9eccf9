using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Testing;
using static TradingConnectors.Local.Tests.RandomTrader;

namespace TradingConnectors.Local.Tests;

/// <summary>
/// Three accounts trade at random, and must agree with the exchange after every block. The clock stands still and blocks
/// are stepped, so nothing can time out. A seed fixes the random numbers, but not the order in which one block's requests arrive.
/// </summary>
[Slow]
public sealed class RandomTradingTests
{
    private const int Blocks = 240;
    private const int BlocksToOutliveShortTermOrders = 45;
    private const int SeedsInGroup = 6;

    // Long enough for a TWAP to run its course. The run starts just before an hour's funding.
    private static readonly TimeSpan BlockInterval = TimeSpan.FromSeconds(2);
    private static readonly DateTimeOffset Start = new(2030, 1, 1, 0, 56, 0, TimeSpan.Zero);

    private static readonly OrderType[] Types =
        [OrderType.Limit, OrderType.Limit, OrderType.Limit, OrderType.PostOnly, OrderType.ImmediateOrCancel, OrderType.Market];

    public static TheoryData<int> Groups => [.. Enumerable.Range(0, 4)];

    [Theory]
    [MemberData(nameof(Groups))]
    public async Task Every_order_has_a_whole_story_and_every_account_matches_the_exchange(int group)
    {
        List<ConnectorEvent> events = [];
        for (var seed = group * SeedsInGroup; seed < (group + 1) * SeedsInGroup; seed++)
        {
            TestContext.Current.TestOutputHelper?.WriteLine($"Seed {seed}");
            events.AddRange(await RunAsync(seed));
        }

        Assert.InRange(events.OfType<OrderFilled>().Count(), 300, int.MaxValue);
        Assert.InRange(events.OfType<OrderCancelled>().DistinctBy(cancelled => cancelled.Reason).Count(), 7, int.MaxValue);
        Assert.InRange(events.OfType<OrderFailed>().DistinctBy(failed => failed.Reason).Count(), 3, int.MaxValue);
        Assert.Contains(events, e => e is OrderCompleted { Order.Trigger: not null });
        Assert.Contains(events, e => e is OrderCancelled { Order.Twap: not null, ExecutedAmount: > 0 });
        Assert.Contains(events, e => e is OrderCompleted { Order.IsExternal: true });
        Assert.Contains(events, e => e is FundingPaid);
        Assert.Equal([FillOrigin.Liquidation, FillOrigin.Deleveraging, FillOrigin.Settlement], events.OfType<ExternalFill>().Select(fill => fill.Origin).Distinct().Order());
    }

    private static async Task<List<ConnectorEvent>> RunAsync(int seed)
    {
        await using var exchange = new LocalExchange(new LocalExchangeOptions
        {
            ManualBlocks = true,
            Seed = seed,
            SimulatedMarket = seed % 3 != 0,
            InitialBalance = seed % 2 == 0 ? 300 : 3000,
            InsuranceFund = seed % 2 == 0 ? 0 : 1_000_000,
            BlockInterval = BlockInterval,
            TimeProvider = new FakeTimeProvider(Start),
        });
        await using var alice = await StartAsync(exchange, "alice");
        await using var bob = await StartAsync(exchange, "bob");
        await using var carol = await StartAsync(exchange, "carol");
        List<RandomTrader> traders = [alice, bob, carol];

        var price = await TradeAsync(exchange, traders, new Random(seed));
        await exchange.SetStatusAsync(Pair, seed % 2 == 0 ? LocalMarketStatus.Active : LocalMarketStatus.FinalSettlement);
        traders.ForEach(trader => trader.CancelEach(_ => true));
        await exchange.StepAsync(BlocksToOutliveShortTermOrders);
        exchange.SetPrice(Pair, price);
        await exchange.StepAsync();

        traders.ForEach(trader => trader.AssertAllIsAccountedFor());
        traders.ForEach(trader => trader.AssertEventsExplainEquity(price));
        return [.. traders.SelectMany(trader => trader.Events)];
    }

    private static async Task<decimal> TradeAsync(LocalExchange exchange, List<RandomTrader> traders, Random random)
    {
        var mid = 3000m;
        for (var block = 0; block < Blocks; block++)
        {
            // Cancels come first: one that overtook its order would wait for a retry, and so for the clock.
            traders.ForEach(trader => trader.CancelEach(order => random.Next(order.Twap is null ? 12 : 150) == 0));
            for (var left = random.Next(8); left > 0; left--)
            {
                Place(exchange, traders[random.Next(traders.Count)], RandomOrder(random, mid), isDirect: random.Next(8) == 0);
            }

            if (random.Next(20) == 0)
            {
                traders[random.Next(traders.Count)].SetBalance(random.Next(2000));
            }

            var jumps = random.Next(12) == 0;
            if (jumps)
            {
                mid = random.Next(2) == 0 ? mid + random.Next(-30, 30) : random.Next(2_600, 3_400);
                exchange.SetPrice(Pair, mid);
            }

            await exchange.StepAsync();
            traders.ForEach(trader => trader.AssertMatchesExchange());
            if (jumps)
            {
                traders.ForEach(trader => trader.AssertEventsExplainEquity(mid));
            }
        }

        return mid;
    }

    private static void Place(LocalExchange exchange, RandomTrader trader, OrderRequest request, bool isDirect)
    {
        if (!isDirect)
        {
            trader.Connector.Place(request);
            return;
        }

        try
        {
            exchange.Place(trader.Name, request);
        }
        catch (InvalidOperationException)
        {
            // The chain refused it, so there is nothing to adopt.
        }
    }

    private static OrderRequest RandomOrder(Random random, decimal mid)
    {
        var type = Types[random.Next(Types.Length)];
        var isImmediate = type is OrderType.Market or OrderType.ImmediateOrCancel;
        var longestLifeInBlocks = random.Next(2) == 0 ? 5 : 60;
        var order = new OrderRequest
        {
            TradingPair = Pair,
            Side = random.Next(2) == 0 ? Side.Buy : Side.Sell,
            Type = type,
            Amount = random.Next(10, 4000) / (random.Next(10) == 0 ? 100m : 1000m),
            Price = type == OrderType.Market ? null : mid + (random.Next(-25, 25) / 10m),
            ReduceOnly = isImmediate && random.Next(2) == 0,
            Lifetime = isImmediate || random.Next(4) == 0 ? null : BlockInterval * random.Next(1, longestLifeInBlocks),
        };
        return random.Next(20) switch
        {
            < 4 => order with { Trigger = new() { Kind = (TriggerKind)random.Next(2), Price = mid + random.Next(-10, 10) } },
            4 when type is OrderType.Limit or OrderType.Market => Requests.Twap(order),
            5 when !isImmediate => order with { Term = OrderTerm.LongTerm },
            _ => order,
        };
    }
}
