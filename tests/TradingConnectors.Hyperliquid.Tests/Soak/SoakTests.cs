using System.Globalization;
using System.Text.Json;
using TradingConnectors.Testing;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>Random trading over a bad network, held against the sandbox's own answers. A seed fixes the choices, but not the threads' timing.</summary>
[Slow]
public sealed class SoakTests : ProxyRig
{
    private const double FaultRate = 0.2;

    private static readonly int Runs = Setting("SOAK_RUNS", 2);
    private static readonly int Steps = Setting("SOAK_STEPS", 200);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, Runs)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Every_order_and_fill_is_accounted_for_whatever_the_network_loses_delays_or_repeats(int seed)
    {
        Options.SendOverWebSocket = seed % 2 == 0;
        Options.RequestWeightPerMinute = seed % 3 == 0 ? 1200 : null;
        await TradeThroughProxyAsync(seed, RandomTrader.Pairs);
        var trader = new RandomTrader(Connector, seed);

        Proxy.FaultRate = FaultRate;
        for (var step = 0; step < Steps; step++)
        {
            await RunUntilAsync(() => Connector.IsReady || step % 10 != 0);
            trader.Act();
            await PassAsync(TimeSpan.FromMilliseconds(200));
        }

        Proxy.FaultRate = 0;
        await UntilLiveOrdersAgreeAsync();
        Proxy.FaultRate = FaultRate;
        _ = Connector.CancelAllAsync(new CancelAllOptions(), Token);
        await RunUntilAsync(() => Connector.OpenOrders.Count == 0);
        Proxy.FaultRate = 0;

        // Whatever the proxy still holds arrives in this time.
        await PassAsync(TimeSpan.FromSeconds(20));
        AssertNothingIsLeftOrUnknown();
        AssertFillsAndPositionsAgree();
        AssertStoriesAreWhole();
        TestContext.Current.TestOutputHelper!.WriteLine(string.Join(", ", Events<ConnectorEvent>().CountBy(each => each.GetType().Name)));
    }

    private static int Setting(string name, int usual) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : usual;

    private IEnumerable<string> LiveOnExchange() =>
    [
        .. Elsewhere.Ask("openOrders").Rows().Concat(Elsewhere.Ask(new InfoRequest("openOrders") { Dex = "xyz" }).Rows()).Select(order => $"{order.Field("oid")}"),
        .. Twaps().Where(changes => changes.Count() == 1).Select(changes => changes.Key),
    ];

    private ILookup<string, JsonElement> Twaps() => Elsewhere.Ask("twapHistory").Rows().ToLookup(row => $"twap-{row.Field("twapId")}");

    private async Task UntilLiveOrdersAgreeAsync()
    {
        for (var looks = 0; !LiveOnExchange().Order().SequenceEqual(Connector.OpenOrders.Select(order => $"{order.ExchangeOrderId}").Order()); looks++)
        {
            Assert.True(looks < 150, $"The exchange has {string.Join(' ', LiveOnExchange())}, and the connector {string.Join('\n', Connector.OpenOrders)}");
            await PassAsync(TimeSpan.FromSeconds(2));
        }
    }

    private void AssertNothingIsLeftOrUnknown()
    {
        var accepted = Elsewhere.Ask("historicalOrders").Rows().Where(row => row.Field("status").Text() is "open" or "filled").Select(row => row.Field("order")).ToList();
        var told = Events<OrderEvent>().Select(each => $"{each.Order.ExchangeOrderId}");

        Assert.Empty(LiveOnExchange());
        Assert.Empty(accepted.Select(order => $"{order.Field("oid")}").Concat(Twaps().Select(twap => twap.Key)).Except(told));
        Assert.Distinct(accepted.DistinctBy(order => $"{order.Field("oid")}").Select(order => order.Field("cloid").Text()));
        Assert.DoesNotContain(Events<OrderEvent>(), each => each.Order.IsExternal);
    }

    private void AssertFillsAndPositionsAgree()
    {
        JsonElement[] fills = [.. Elsewhere.Ask("userFills").Rows(), .. Elsewhere.Ask("userTwapSliceFills").Rows().Select(row => row.Field("fill"))];
        var told = Events<OrderFilled>().Select(fill => (fill.TradeId, fill.Amount)).Concat(Events<ExternalFill>().Select(fill => (fill.TradeId, fill.Amount)));

        Assert.NotEmpty(fills);
        Assert.Equal(
            fills.Select(fill => ($"{fill.Field("oid")}:{fill.Field("tid")}", OtherProgram.Number(fill.Field("sz")))).Order(),
            told.Select(fill => (string.Join(':', fill.TradeId.Split(':')[^2..]), fill.Amount)).Order());

        // Now and then a small isolated position is liquidated. No other fill may be external.
        Assert.DoesNotContain(Events<ExternalFill>(), fill => fill.Origin != FillOrigin.Liquidation);
        Assert.Equal((Elsewhere.Size("ETH"), Elsewhere.Size("xyz:TSLA")), (Connector.GetPosition(Eth).Amount, Connector.GetPosition("xyz:TSLA-USD").Amount));
    }

    private void AssertStoriesAreWhole()
    {
        var fired = Elsewhere.Ask("historicalOrders").Rows().Where(row => row.Field("status").Text() == "triggered").Select(row => $"{row.Field("order").Field("oid")}");

        OrderStories.AssertWhole(Events<ConnectorEvent>());
        Assert.Empty(Events<OrderTriggered>().Select(each => $"{Connector.GetOrder(each.ClientOrderId)!.ExchangeOrderId}").Except(fired));
    }
}
