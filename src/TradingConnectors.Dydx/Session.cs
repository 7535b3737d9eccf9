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
        Node = new NodeClient(settings.Endpoints.Node);
        Indexer = new IndexerClient(settings, feed.RateLimitWaited);
        Clock = new ChainClock(Node, settings.TimeProvider, settings.BlockInterval);
        Markets = new MarketDirectory(logger);
        Ledger = new OrderLedger(Clock);
        Drafter = new OrderDrafter(settings, Markets, Ledger, Clock);
        Queries = new OrderQueries(settings.Subaccount, Ledger, Indexer, Node, Clock, logger);
        Account = new AccountQueries(Indexer, Clock, logger);
        Fills = new FillHistory(Indexer, Clock, logger);
        FillTranslator = new FillTranslator(Ledger, Markets);
    }

    public VenueSettings Settings { get; }

    public VenueFeed Feed { get; }

    public ILogger Logger { get; }

    public NodeClient Node { get; }

    public IndexerClient Indexer { get; }

    public ChainClock Clock { get; }

    public MarketDirectory Markets { get; }

    public OrderLedger Ledger { get; }

    public OrderDrafter Drafter { get; }

    public OrderQueries Queries { get; }

    public AccountQueries Account { get; }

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

    public void Dispose()
    {
        Node.Dispose();
        Indexer.Dispose();
    }
}
