using TradingConnectors.Local;
using TradingConnectors.Sqlite;
using TradingConnectors.Testing;

namespace TradingConnectors.Cli.Tests;

/// <summary>A connector with a journal, on a local exchange that moves only when it is told to.</summary>
internal sealed class JournalledBot : IAsyncDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly EventSubscription _events;

    private JournalledBot(SqliteJournalOptions options)
    {
        Connector = new(Exchange.Venue("alice"), new ConnectorOptions { Journal = new SqliteJournal(Path, options), MaxQueueTime = TimeSpan.FromHours(1) });
        _events = Connector.Subscribe();
    }

    public LocalExchange Exchange { get; } = new(new LocalExchangeOptions { ManualBlocks = true, SimulatedMarket = false, MakerFeeRate = -0.0001m });

    public Connector Connector { get; }

    public string Path => _folder.PathOf("bot.db");

    /// <summary>The events that have been waited for, which are therefore in the journal.</summary>
    public List<ConnectorEvent> Published { get; } = [];

    public static async Task<JournalledBot> StartAsync(SqliteJournalOptions? options = null)
    {
        var bot = new JournalledBot(options ?? new());
        await bot.Connector.StartAsync(TestContext.Current.CancellationToken);
        return bot;
    }

    public static OrderRequest Order(Side side, decimal amount, decimal price) => new() { TradingPair = "ETH-USD", Side = side, Amount = amount, Price = price };

    /// <summary>Rests the order, and has another account take all of it.</summary>
    public async Task TradeAsync(OrderRequest order)
    {
        var id = Connector.Place(order);
        await StepUntilAsync<OrderCreated>(created => created.ClientOrderId == id);
        Take(order);
        await StepUntilAsync<OrderCompleted>(completed => completed.ClientOrderId == id);
    }

    public void Take(OrderRequest order) => Exchange.Place(
        "bob", Order(order.Side == Side.Buy ? Side.Sell : Side.Buy, order.Amount, order.Price!.Value) with { TradingPair = order.TradingPair, Type = OrderType.ImmediateOrCancel });

    /// <summary>Makes one block, and waits for an event.</summary>
    public async Task StepUntilAsync<T>(Func<T, bool> isAwaited)
    {
        await Exchange.StepAsync();
        await foreach (var next in _events.WithCancellation(TestContext.Current.CancellationToken))
        {
            Published.Add(next);
            if (next is T candidate && isAwaited(candidate))
            {
                return;
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _events.DisposeAsync();
        await Connector.DisposeAsync();
        await Exchange.DisposeAsync();
        _folder.Dispose();
    }
}
