using System.Text.Json.Nodes;
using TradingConnectors.Testing;

namespace TradingConnectors.Examples.Tests;

/// <summary>
/// The folder <c>first-release</c> holds what <see cref="TradeAsync"/> left with that release: a sandbox's state file, a journal
/// for each exchange, and the events that were published. Users have such files, so they are never made anew.
/// </summary>
public sealed class StoredFilesTests : IDisposable
{
    private const string Pair = "ETH-USD";

    private static readonly string[] Exchanges = ["hyperliquid", "dydx"];

    private readonly TemporaryFolder _folder = new();
    private readonly CancellationTokenSource _patience = new(TimeSpan.FromMinutes(3));

    private CancellationToken Token => _patience.Token;

    public void Dispose()
    {
        _patience.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task The_files_of_the_first_release_open_whole_and_their_orders_carry_on()
    {
        foreach (var file in Directory.GetFiles(Path.Combine(SharedData.RepositoryRoot, "tests", "TradingConnectors.Examples.Tests", "Stored", "first-release")))
        {
            File.Copy(file, _folder.PathOf(Path.GetFileName(file)));
        }

        await OnEachExchangeAsync(hour: 2, AssertCarriesOnAsync);
    }

    [Fact]
    public async Task So_do_the_files_that_this_version_writes()
    {
        await OnEachExchangeAsync(hour: 0, TradeAsync);

        await OnEachExchangeAsync(hour: 2, AssertCarriesOnAsync);
    }

    private static OrderRequest Bid(string id, decimal amount, decimal price) =>
        new() { ClientOrderId = new(id), TradingPair = Pair, Side = Side.Buy, Amount = amount, Price = price, Tag = $"tag of {id}" };

    private static string Describe(InFlightOrder order) => FormattableString.Invariant($"{order.State} {order.ExecutedAmount:0.#}/{order.Amount:0.#}");

    private async Task OnEachExchangeAsync(int hour, Func<TradingDesk, string, Task> work)
    {
        await using var desk = await TradingDesk.OpenAsync(_folder, hour);
        await Task.WhenAll(Exchanges.Select(exchange => work(desk, exchange)));
    }

    private async Task TradeAsync(TradingDesk desk, string exchange)
    {
        var (bot, other) = (await desk.StartBotAsync(exchange), await desk.StartCounterpartyAsync(exchange));
        await using var published = bot.Subscribe(afterSequence: 0);
        await using var events = bot.Subscribe();
        await PlaceAsync(Bid("filled", 1, 3000));
        await PlaceAsync(Bid("partial", 2, 2990));
        await PlaceAsync(Bid("cancelled", 1, 2500));
        await bot.CancelAsync(new ClientOrderId("cancelled"), new CancelOptions { WaitForEnd = true, Timeout = TimeSpan.FromMinutes(3) }, Token);
        bot.Place(Bid("failed", 0.000001m, 3000));
        other.Sell(Pair, 1.5m, 2990);
        await events.OfType<OrderFilled>().Take(2).ToListAsync(Token);
        await PlaceAsync(Bid("stop", 1, 0) with { Side = Side.Sell, Type = OrderType.Market, Price = null, ReduceOnly = true, Trigger = OrderTrigger.StopLoss(2000) });
        await bot.StopAsync(Token);
        await File.WriteAllLinesAsync(_folder.PathOf($"{exchange}.jsonl"), await published.Select(next => next.ToJson()).ToListAsync(Token), Token);

        async Task PlaceAsync(OrderRequest request)
        {
            var id = bot.Place(request);
            Assert.IsType<OrderCreated>(await events.OfType<OrderEvent>().FirstAsync(next => next.ClientOrderId == id && next is OrderCreated or OrderFailed, Token));
        }
    }

    private async Task AssertCarriesOnAsync(TradingDesk desk, string exchange)
    {
        var (bot, other) = (await desk.StartBotAsync(exchange), await desk.StartCounterpartyAsync(exchange));
        await AssertEventsAreAsPublishedAsync(bot, exchange);
        string[] ids = ["filled", "partial", "cancelled", "failed", "stop"];
        Assert.Equal(["Filled 1/1", "PartiallyFilled 0.5/2", "Cancelled 0/1", "Failed 0/0", "Open 0/1"], ids.Select(id => Describe(bot.GetOrder(new ClientOrderId(id))!)));
        Assert.Equal((1.5m, -1.5m, 2), (bot.GetPosition(Pair).Amount, other.GetPosition(Pair).Amount, bot.OpenOrders.Count));

        other.Sell(Pair, 1.5m, 2990);
        bot.Cancel(new("stop"));

        var partial = await bot.WaitForEndAsync(new("partial"), Token);
        Assert.Equal(("Filled 2/2", "tag of partial", 3), (Describe(partial), partial.Tag, bot.GetPosition(Pair).Amount));
        Assert.Equal(EndReason.CancelRequested, (await bot.WaitForEndAsync(new("stop"), Token)).EndReason);
    }

    // A later version may add keys.
    private async Task AssertEventsAreAsPublishedAsync(Connector bot, string exchange)
    {
        var published = await File.ReadAllLinesAsync(_folder.PathOf($"{exchange}.jsonl"), Token);
        await using var events = bot.Subscribe(afterSequence: 0);
        var read = await events.Take(published.Length).Select(next => JsonNode.Parse(next.ToJson())!).ToListAsync(Token);

        Assert.Contains(read, next => (string?)next["type"] == "ORDER_FILLED");
        Assert.All(published.Zip(read), pair => Assert.All(JsonNode.Parse(pair.First)!.AsObject(), key => Assert.Equal(key.Value?.ToJsonString(), pair.Second[key.Key]?.ToJsonString())));
    }
}
