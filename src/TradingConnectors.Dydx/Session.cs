using Microsoft.Extensions.Logging;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>Builds the parts that read the chain and the indexer for one subaccount, which contacts nothing. No part is given the session itself.</summary>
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
        Queries = new OrderQueries(settings, Ledger, Indexer, Nodes, Clock, logger);
        OrderLimits = new OpenOrderLimits(Nodes, Clock, settings);
        Account = new AccountQueries(Indexer, Clock, OrderLimits, logger);
        Balances = new BalanceRefresher(Account, Clock, feed);
        MarketQueries = new MarketQueries(settings, Markets, Indexer, Nodes, Clock, Status, logger);
        History = new MarketHistory(Indexer, Clock, settings.IndexerLag);
        Margins = new MarginQueries(settings, Account, Markets, Nodes, logger);
        Fees = new FeeQueries(settings, Nodes, Clock);
        Fills = new FillHistory(Indexer, Clock, logger);
        FillTranslator = new FillTranslator(Ledger, Markets);
        ShortTermCloser = new ShortTermCloser(new DueOrders(settings, Ledger, Indexer, Clock, isShortTerm: true), Fills, FillTranslator, feed);
        StatefulCloser = new StatefulCloser(new DueOrders(settings, Ledger, Indexer, Clock, isShortTerm: false), Ledger, Queries, Clock, feed, settings.TimeProvider, logger);
        SubaccountFrames = new SubaccountFrames(feed, Clock, Ledger, FillTranslator, Balances, logger);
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

    public MarketHistory History { get; }

    public MarginQueries Margins { get; }

    public FeeQueries Fees { get; }

    public FillHistory Fills { get; }

    public FillTranslator FillTranslator { get; }

    public ShortTermCloser ShortTermCloser { get; }

    public StatefulCloser StatefulCloser { get; }

    public SubaccountFrames SubaccountFrames { get; }

    /// <summary>The readers of one socket's frames. They call <paramref name="renew"/> to ask for a pair's book afresh, or with null for the prices.</summary>
    public (StreamProtocol Protocol, MarketFrames Markets) NewStreamReaders(Action<string?> renew)
    {
        var markets = new MarketFrames(Feed, Clock, Status, Markets, Balances, Logger, renew);
        return (new StreamProtocol(Feed, Clock, Status, SubaccountFrames, markets, Logger), markets);
    }

    public void Dispose()
    {
        Nodes.Dispose();
        Indexer.Dispose();
    }
}
