namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>What the exchange's rules work on, and what its answers are read from.</summary>
internal sealed class ExchangeState(SandboxOptions options, long start)
{
    /// <summary>The hash of what no transaction caused.</summary>
    public static readonly string NoHash = "0x" + new string('0', 64);

    private readonly Dictionary<Market, MarketHistory> _histories = [];

    public SandboxOptions Options => options;

    public long Start { get; } = start;

    /// <summary>Unix milliseconds. It never runs backwards.</summary>
    public long Now { get; private set; } = start;

    public Counters Counters { get; set; } = new() { LastFundingAt = start };

    public Listing Listing { get; } = new(options.Markets);

    public Registry Registry { get; } = new();

    /// <summary>The running TWAPs.</summary>
    public List<Twap> Twaps { get; } = [];

    /// <summary>What has happened since the owner last emptied this list.</summary>
    public List<ExchangeEvent> Events { get; } = [];

    /// <summary>Hears every event once, before any client can.</summary>
    public Action<ExchangeEvent>? Observer { get; set; }

    public void AdvanceTo(long time) => Now = Math.Max(Now, time);

    public Order NewOrder(Account owner, OrderTerms terms) => new(++Counters.LastOrderId, owner, Listing.FindAsset(terms.Asset)!, terms, Now);

    public decimal RequestCap(Account account) => options.Hyperliquid.RequestAllowance + decimal.Floor(account.Volume);

    public MarketHistory HistoryOf(Market market) => _histories.TryGetValue(market, out var history) ? history : _histories[market] = MarketHistory.Of(market, this);
}
