using Microsoft.Extensions.Logging;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>The parts that read the chain and the indexer for one subaccount. Making them contacts nothing.</summary>
internal sealed class Session : IDisposable
{
    public Session(VenueSettings settings, VenueFeed feed)
    {
        var logger = feed.LoggerFactory.CreateLogger<DydxVenue>();
        Settings = settings;
        Feed = feed;
        Logger = logger;
        Status = new StreamStatus(feed);
        Nodes = new NodePool(settings, feed.RateLimitWaited, logger);
        Indexer = new IndexerClient(settings, feed.RateLimitWaited);
        Clock = new ChainClock(Nodes, settings.TimeProvider, settings.BlockInterval);
        Markets = new MarketDirectory(logger);
        Ledger = new OrderLedger(Clock);
        Drafter = new OrderDrafter(settings, Markets, Ledger, Clock);
        Queries = new OrderQueries(settings.Subaccount, Ledger, Indexer, Nodes, Clock, logger);
        OrderLimits = new OpenOrderLimits(Nodes, Clock, settings);
        Account = new AccountQueries(Indexer, Clock, OrderLimits, logger);
        Balances = new BalanceRefresher(Account, feed);
        MarketQueries = new MarketQueries(settings, Markets, Indexer, Nodes, Clock, Status, logger);
        Fills = new FillHistory(Indexer, Clock, logger);
        FillTranslator = new FillTranslator(Ledger, Markets);
    }

    public VenueSettings Settings { get; }

    public VenueFeed Feed { get; }

    public ILogger Logger { get; }

    public StreamStatus Status { get; }

    public NodePool Nodes { get; }

    public IndexerClient Indexer { get; }

    public ChainClock Clock { get; }

    public MarketDirectory Markets { get; }

    public OrderLedger Ledger { get; }

    public OrderDrafter Drafter { get; }

    public OrderQueries Queries { get; }

    public OpenOrderLimits OrderLimits { get; }

    public AccountQueries Account { get; }

    public BalanceRefresher Balances { get; }

    public MarketQueries MarketQueries { get; }

    public FillHistory Fills { get; }

    public FillTranslator FillTranslator { get; }

    /// <summary>Hands over what is known of an order, if anything is.</summary>
    public void Report(OrderReport? report)
    {
        if (report is not null)
        {
            Feed.Report(report);
        }
    }

    /// <summary>Has the account read again, up to the block that the stream announces next.</summary>
    public void NoteAccountChange() => Balances.NoteAccountChange((Clock.Streamed?.Height ?? 0) + 1);

    /// <summary>Has whatever a refusal contradicts read again.</summary>
    public void NoteRefusal(Verdict verdict)
    {
        if (verdict.IsTierFull)
        {
            OrderLimits.Doubt();
        }
    }

    public void Dispose()
    {
        Nodes.Dispose();
        Indexer.Dispose();
    }
}
