using Microsoft.Extensions.Logging;

namespace TradingConnectors.Dydx;

/// <summary>The parts that read the chain and the indexer for one subaccount. Making them contacts nothing.</summary>
internal sealed class Session : IDisposable
{
    public Session(VenueSettings settings, ILogger logger)
    {
        Settings = settings;
        Logger = logger;
        Node = new NodeClient(settings.Endpoints.Node);
        Indexer = new IndexerClient(settings);
        Clock = new ChainClock(Node, settings.TimeProvider, settings.BlockInterval);
        Markets = new MarketDirectory(logger);
        Ledger = new OrderLedger(Clock);
        Drafter = new OrderDrafter(settings, Markets, Ledger, Clock);
        Queries = new OrderQueries(settings.Subaccount, Ledger, Indexer, Node, Clock, logger);
        Account = new AccountQueries(Indexer, Clock, logger);
        Fills = new FillHistory(Indexer, logger);
        FillTranslator = new FillTranslator(Ledger, Markets);
    }

    public VenueSettings Settings { get; }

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

    public void Dispose()
    {
        Node.Dispose();
        Indexer.Dispose();
    }
}
