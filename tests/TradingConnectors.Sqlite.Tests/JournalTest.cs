using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Local;
using TradingConnectors.Testing;

namespace TradingConnectors.Sqlite.Tests;

/// <summary>Connectors with a journal on disk, on a local exchange that the test steps.</summary>
public abstract class JournalTest : IAsyncDisposable
{
    protected const string Pair = "ETH-USD";

    private readonly List<Connector> _connectors = [];

    protected JournalTest()
    {
        Exchange = new(new LocalExchangeOptions { ManualBlocks = true, SimulatedMarket = false, TimeProvider = Time });
        FilePath = Folder.PathOf("bot;'.db");
    }

    protected static CancellationToken Token => TestContext.Current.CancellationToken;

    protected TemporaryFolder Folder { get; } = new();

    protected FakeTimeProvider Time { get; } = new(new DateTimeOffset(2026, 3, 1, 12, 0, 0, TimeSpan.Zero));

    protected LocalExchange Exchange { get; }

    protected string FilePath { get; }

    /// <summary>A busy machine must not look like a stalled disk.</summary>
    protected SqliteJournalOptions Options { get; } = new() { CommitTimeout = TimeSpan.FromMinutes(2) };

    protected int MaxFinishedOrders { get; set; } = 10_000;

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(_connectors.Select(connector => connector.DisposeAsync().AsTask()));
        await Exchange.DisposeAsync();
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>The first event of a kind that the subscription has yet to give.</summary>
    protected static async Task<T> NextAsync<T>(EventSubscription events) =>
        await events.OfType<T>().FirstAsync(Token).AsTask().WaitAsync(TimeSpan.FromMinutes(2), Token);

    protected static async Task<List<ConnectorEvent>> StopAndReadAsync(Connector connector, long afterSequence = 0)
    {
        await connector.DisposeAsync();
        return await connector.Subscribe(afterSequence).ToListAsync(Token);
    }

    protected Connector Open(string account = "alice", string? path = null)
    {
        _connectors.Add(new Connector(Exchange.Venue(account), new ConnectorOptions { Journal = new SqliteJournal(path ?? FilePath, Options), CancelOnStop = false, MaxFinishedOrders = MaxFinishedOrders }));
        return _connectors[^1];
    }

    protected async Task<Connector> StartAsync(string? path = null)
    {
        var connector = Open(path: path);
        await connector.StartAsync(Token);
        return connector;
    }

    protected async Task<ClientOrderId> RestAsync(Connector connector, string? tag = null)
    {
        await using var events = connector.Subscribe();
        var id = connector.Place(new OrderRequest { TradingPair = Pair, Side = Side.Buy, Amount = 1, Price = 3000, Tag = tag });
        await Exchange.StepAsync();
        await NextAsync<OrderCreated>(events);
        return id;
    }

    protected Task SellToItAsync(decimal amount)
    {
        Exchange.Place("bob", new OrderRequest { TradingPair = Pair, Side = Side.Sell, Amount = amount, Price = 3000, Type = OrderType.ImmediateOrCancel });
        return Exchange.StepAsync();
    }

    protected SqliteConnection Connect()
    {
        var connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = FilePath, Pooling = false }.ConnectionString);
        connection.Open();
        return connection;
    }

    protected object? Sql(string sql)
    {
        using var connection = Connect();
        return JournalFile.Scalar(connection, sql);
    }
}
