using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>
/// An exchange in this process, with dYdX v4's orders, blocks, margin, funding and liquidation. It starts with the perpetuals
/// BTC-USD, ETH-USD and SOL-USD. An account is any name, case-sensitive, and is funded at its first use. Every member is thread-safe.
/// </summary>
public sealed class LocalExchange : IAsyncDisposable
{
    private readonly Lock _saving = new();
    private readonly LocalNode _node;
    private readonly BlockTimer? _timer;

    /// <summary>Starts an exchange on the system clock, with the simulated market already quoting.</summary>
    public LocalExchange()
        : this(new LocalExchangeOptions())
    {
    }

    /// <summary>Starts an exchange. If the simulated market is on, it is quoting when this returns.</summary>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    public LocalExchange(LocalExchangeOptions options)
        : this(LocalNode.Start((options ?? throw new ArgumentNullException(nameof(options))).ValidatedCopy()))
    {
    }

    private LocalExchange(LocalNode node)
    {
        _node = node;
        _timer = _node.Options.ManualBlocks ? null : new(_node);
    }

    /// <summary>The height of the last committed block. It starts at 1.</summary>
    public long Height => Read(() => _node.Engine.Height.Value);

    /// <summary>The USDC in the insurance fund, which takes the liquidation fees and covers liquidations below the bankruptcy price.</summary>
    public decimal InsuranceFund => Read(() => Usdc.FromQuantums(_node.Engine.InsuranceFund));

    /// <summary>
    /// The orders that were open when this exchange was saved and that the restart ended: the short-term ones, and those
    /// that still waited for their block. It is empty unless the exchange was loaded.
    /// </summary>
    public IReadOnlyList<ExchangeOrderId> LostOrderIds => [.. _node.LostOrders];

    /// <summary>Starts an exchange from a file with the default options, as <see cref="Load(string, LocalExchangeOptions)"/> does.</summary>
    public static LocalExchange Load(string path) => Load(path, new());

    /// <summary>
    /// Starts an exchange from a file that <see cref="Save"/> wrote, and leaves the file as it is. Fees, funding,
    /// liquidation, the insurance fund and the limits are the saved ones; the other options apply. Unless blocks are
    /// manual and the file is at most 5 days old, it has made its first block when this returns.
    /// </summary>
    /// <exception cref="InvalidDataException">The file is damaged, truncated, too large, of another kind or of a newer version.</exception>
    /// <exception cref="IOException">The file is missing or cannot be read.</exception>
    public static LocalExchange Load(string path, LocalExchangeOptions options)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        ArgumentNullException.ThrowIfNull(options);
        var node = SavedFile.Load(path, options.ValidatedCopy());
        if (!node.Options.ManualBlocks || node.Drafter.IsLastBlockStale)
        {
            // Expiries count from the last block, which may be months old.
            node.MakeBlock();
        }

        return new(node);
    }

    /// <summary>
    /// Writes the state as of the last block to a file, atomically. The exchange goes on unchanged, and may also have
    /// been disposed. A file that is there is replaced only if it is a saved exchange that could be loaded.
    /// </summary>
    /// <exception cref="InvalidDataException">The path holds something else, which is left untouched.</exception>
    /// <exception cref="IOException">The file is read-only, cannot be written, or would be over 256 MiB. An earlier one is left untouched.</exception>
    public void Save(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);

        // Saves take turns, so that an older state never replaces a newer one. Blocks wait only for the copy.
        lock (_saving)
        {
            SavedFile.Save(path, Read(() => NodeSaver.Capture(_node)));
        }
    }

    /// <summary>A new venue for one connector. Several may share an account, and each hears of all its orders and fills.</summary>
    public Venue Venue(string account)
    {
        using var scope = EnterRunning();
        return new LocalVenue(_node, _node.Accounts.Get(account), AccountAccess.Trading);
    }

    /// <summary>
    /// A new venue whose requests and stream suffer the plan's faults, on the exchange's clock. A halted chain stops
    /// the clock's blocks for every account, and never a step.
    /// </summary>
    public Venue Venue(string account, FaultPlan faults)
    {
        ArgumentNullException.ThrowIfNull(faults);
        using var scope = EnterRunning();
        return new FaultyLocalVenue(_node, _node.Accounts.Get(account), faults);
    }

    /// <summary>A new venue that reports an account's orders, fills and balances, and sends nothing, like one that has an address and no key.</summary>
    public Venue WatchOnlyVenue(string account)
    {
        using var scope = EnterRunning();
        return new LocalVenue(_node, _node.Accounts.Get(account), AccountAccess.WatchOnly);
    }

    /// <summary>A new venue that has no account, and serves only market data.</summary>
    public Venue MarketDataVenue()
    {
        using var scope = EnterRunning();
        return new LocalVenue(_node, LocalAccount.Nobody(), AccountAccess.MarketDataOnly);
    }

    /// <summary>Deposits or withdraws at once, so that the account's equity, open positions included, is this much.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The amount is negative, over 10^12, or has more than 6 decimals.</exception>
    public void SetBalance(string account, decimal amount)
    {
        if (!Usdc.IsBalance(amount))
        {
            throw new ArgumentOutOfRangeException(nameof(amount), amount, $"A balance is {Usdc.BalanceRule}.");
        }

        using var scope = EnterRunning();
        _node.SetEquity(_node.Accounts.Get(account), amount);
    }

    /// <summary>Has the next block set a pair's oracle price. The simulated market then quotes and wanders around it.</summary>
    /// <exception cref="ArgumentException">The pair is unknown, or the price is below its tick or over 10^9.</exception>
    public void SetPrice(string tradingPair, decimal price)
    {
        var market = _node.Markets.Get(tradingPair);
        market.RequirePrice(price);
        using var scope = EnterRunning();
        _node.SetPrice(market, price);
    }

    /// <summary>
    /// Replaces a pair's candles as <see cref="SetCandles(IEnumerable{Candle})"/> does, with one for each closing price, oldest first.
    /// Each opens at the close before it and has a volume of 1. The last one ends where the current interval began.
    /// </summary>
    /// <exception cref="ArgumentException">The pair is unknown, the interval is not whole seconds, a price is out of range, or there are not 1 to 5,000.</exception>
    public void SetCandles(string tradingPair, TimeSpan interval, IEnumerable<decimal> closes)
    {
        var market = _node.Markets.Get(tradingPair);
        var prices = GivenCandles.Read(closes, nameof(closes));
        SetCandles(GivenCandles.FromCloses(market.Pair, interval, prices, Read(() => _node.Tape.HistoryOf(market).Now)));
    }

    /// <summary>
    /// Replaces all of one pair's candles, of every interval, with these closed ones, oldest first. For other intervals, each
    /// counts as traded at its open time. Call it before candles are watched. It moves neither the oracle price nor the book.
    /// </summary>
    /// <exception cref="ArgumentException">The pair is unknown, a candle is invalid, out of order or not closed yet, or there are not 1 to 5,000.</exception>
    public void SetCandles(IEnumerable<Candle> candles)
    {
        var given = GivenCandles.Read(candles, nameof(candles));
        var market = _node.Markets.Get(given[0]?.TradingPair ?? throw new ArgumentException("The first candle is null, or has no pair.", nameof(candles)));
        using var scope = EnterRunning();
        var history = _node.Tape.HistoryOf(market);
        history.Replace(GivenCandles.ToBars(given, market.Pair, history.Now));
    }

    /// <summary>
    /// Has the next block end with a public trade that no account made, to shape a candle. The side is the taker's. It shows in
    /// candles and among the watched trades, and touches no book, position, trigger or oracle price.
    /// </summary>
    /// <exception cref="ArgumentException">The pair is unknown, the price is below its tick or over 10^9, or the amount is not above 0 and at most 10^12.</exception>
    /// <exception cref="InvalidOperationException">10,000 trades already wait for the next block.</exception>
    public void AddTrade(string tradingPair, Side side, decimal price, decimal amount)
    {
        var market = _node.Markets.Get(tradingPair);
        using var scope = EnterRunning();
        _node.Tape.Add(market, side, price, amount);
    }

    /// <summary>Makes one block, as <see cref="StepAsync(int)"/> does.</summary>
    public Task StepAsync() => StepAsync(1);

    /// <summary>
    /// Waits until every connector has sent the orders and cancels asked of it so far, and has tried to catch up after
    /// a reconnect, and then makes blocks. When this completes, the connectors have been told all that those blocks did.
    /// Each block moves the exchange's time on by at least the block interval.
    /// </summary>
    public async Task StepAsync(int blocks)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(blocks);
        await WhenSentAsync().ConfigureAwait(false);
        for (var made = 0; made < blocks; made++)
        {
            using var scope = EnterRunning();
            _node.MakeBlock();
        }
    }

    /// <summary>
    /// Lists a market, in a block that this makes as <see cref="StepAsync()"/> does. A connector that starts afterwards
    /// can trade it, and a running one is told to read the rules again.
    /// </summary>
    /// <exception cref="ArgumentException">An option is out of range, or the pair is listed already.</exception>
    public async Task AddMarketAsync(LocalMarketOptions market)
    {
        ArgumentNullException.ThrowIfNull(market);
        var terms = market.ValidatedCopy();
        await WhenSentAsync().ConfigureAwait(false);
        using var scope = EnterRunning();
        if (_node.Markets.Find(terms.TradingPair) is { } listed)
        {
            throw new ArgumentException($"The local exchange lists {listed.Pair} already.", nameof(market));
        }

        var added = Listings.Of(terms, new(_node.Markets.All.Max(each => each.Id.Value) + 1));
        _node.Engine.AddMarket(added.Spec);
        _node.MakeBlock();
        _node.List(added);
    }

    /// <summary>Changes a market's status, in a block that this makes as <see cref="StepAsync()"/> does.</summary>
    /// <exception cref="ArgumentException">The pair is unknown.</exception>
    /// <exception cref="InvalidOperationException">The chain does not allow that change, and the market keeps its status.</exception>
    public async Task SetStatusAsync(string tradingPair, LocalMarketStatus status)
    {
        var market = _node.Markets.Get(tradingPair);
        var wanted = Listings.ToChain(status);
        await WhenSentAsync().ConfigureAwait(false);
        using var scope = EnterRunning();
        _node.Engine.SetStatus(market.Id, wanted);
        _node.MakeBlock();
        if (_node.Engine.FindMarket(market.Id)!.Status is var kept && kept != wanted)
        {
            throw new InvalidOperationException($"The chain does not let {market.Pair} change from {kept} to {status}.");
        }
    }

    /// <summary>
    /// Places an order without a connector, as a counterparty does, rounded by the pair's rule. A short-term order
    /// meets the book at once, and any other is stored by the next block. A market order goes at most 5% through the
    /// best price, its trigger price or, as a TWAP, the oracle price, unless it has a bound of its own.
    /// </summary>
    /// <exception cref="ArgumentException">The exchange could never take such an order.</exception>
    /// <exception cref="InvalidOperationException">The exchange refused it, or a market order found the other side empty.</exception>
    public ExchangeOrderId Place(string account, OrderRequest request)
    {
        ArgumentNullException.ThrowIfNull(request);
        using var scope = EnterRunning();
        var order = _node.Drafter.Draft(_node.Accounts.Get(account), DirectRequest.Complete(request, _node));
        _node.SubmitDirectly(order);
        return order.FinalReport is { } refused ? throw new InvalidOperationException(refused.Message) : order.Id;
    }

    /// <summary>Cancels any account's order, as if from elsewhere. It does nothing if the order has ended or is being cancelled.</summary>
    /// <exception cref="ArgumentException">The exchange knows no such order.</exception>
    /// <exception cref="InvalidOperationException">The account's rate limit is used up.</exception>
    public void Cancel(ExchangeOrderId id)
    {
        using var scope = EnterRunning();
        var reply = _node.Cancel(_node.Ledger.Find(id) ?? throw new ArgumentException($"The local exchange knows no order '{id}'.", nameof(id)));
        if (reply.RefusedBecause is { } refusal)
        {
            throw new InvalidOperationException(refusal);
        }
    }

    /// <summary>An account's position as of the last block; its amount is zero if the account is flat.</summary>
    /// <exception cref="ArgumentException">The pair is unknown.</exception>
    public Position GetPosition(string account, string tradingPair) => Read(() => _node.GetPosition(_node.Accounts.Get(account), _node.Markets.Get(tradingPair)));

    /// <summary>An account's USDC as of the last block: its equity, and what its positions' initial margin leaves of that.</summary>
    public Balance GetBalance(string account) => Read(() => _node.ReportOn(_node.Accounts.Get(account)).Balances[0]);

    /// <summary>An account's equity, margins and liquidation prices as of the last block.</summary>
    public AccountSummary GetAccountSummary(string account) => Read(() => AccountValuation.Summarize(_node, _node.Accounts.Get(account)));

    /// <summary>
    /// An account's orders that were admitted and have not ended, oldest first. That includes an order that waits for
    /// its block, and a cancelled short-term order until its good-til block has passed.
    /// </summary>
    public IReadOnlyList<ExchangeOrderId> GetOpenOrderIds(string account) =>
        Read<IReadOnlyList<ExchangeOrderId>>(() => [.. _node.Accounts.Get(account).LiveOrders.Values.Select(order => order.Id)]);

    /// <summary>A pair's whole book now, without what has matched since the last block. It has that block's time.</summary>
    public OrderBook GetOrderBook(string tradingPair) => Read(() => _node.MarketView.GetOrderBook(_node.Markets.Get(tradingPair), int.MaxValue));

    /// <summary>Stops the blocks, and tells connectors that their stream is lost. The last state can still be read.</summary>
    public ValueTask DisposeAsync()
    {
        lock (_node.Gate)
        {
            _node.Stop();
        }

        return _timer?.DisposeAsync() ?? ValueTask.CompletedTask;
    }

    internal decimal GetOraclePrice(string tradingPair) => Read(() => _node.MarketView.GetOraclePrice(_node.Markets.Get(tradingPair)));

    private async Task WhenSentAsync()
    {
        foreach (var connection in Read(() => _node.Connections.ToArray()))
        {
            await connection.Feed.WhenSentAsync(CancellationToken.None).ConfigureAwait(false);
        }
    }

    private Lock.Scope EnterRunning()
    {
        var scope = _node.Gate.EnterScope();
        if (_node.IsStopped)
        {
            scope.Dispose();
            throw new ObjectDisposedException(nameof(LocalExchange));
        }

        return scope;
    }

    private T Read<T>(Func<T> query)
    {
        lock (_node.Gate)
        {
            return query();
        }
    }
}
