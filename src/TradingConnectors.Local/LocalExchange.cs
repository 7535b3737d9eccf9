using System.Globalization;
using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>
/// An exchange in this process, with dYdX v4's matching, blocks and margin, and the perpetuals BTC-USD, ETH-USD and SOL-USD.
/// An account is any name, case-sensitive, and is funded at its first use. Every member is thread-safe.
/// </summary>
public sealed class LocalExchange : IAsyncDisposable
{
    private readonly LocalNode _node;
    private readonly BlockTimer? _timer;

    /// <summary>Starts an exchange on the system clock, with the simulated market already quoting.</summary>
    public LocalExchange()
        : this(new())
    {
    }

    /// <summary>Starts an exchange. If the simulated market is on, it is quoting when this returns.</summary>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    public LocalExchange(LocalExchangeOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        _node = new(options.ValidatedCopy());
        _timer = _node.Options.ManualBlocks ? null : new(_node);
    }

    /// <summary>The height of the last committed block. It starts at 1.</summary>
    public long Height => Read(() => _node.Height);

    /// <summary>A new venue for one connector. Several may share an account, and each hears of all its orders and fills.</summary>
    public Venue Venue(string account)
    {
        using var scope = EnterRunning();
        return new LocalVenue(_node, _node.GetAccount(account));
    }

    /// <summary>Deposits or withdraws at once, so that the account's equity, open positions included, is this much.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The amount is negative, over 10^12, or has more than 6 decimals.</exception>
    public void SetBalance(string account, decimal usdc)
    {
        if (!Usdc.IsBalance(usdc))
        {
            throw new ArgumentOutOfRangeException(nameof(usdc), usdc, $"A balance is {Usdc.BalanceRule}.");
        }

        using var scope = EnterRunning();
        _node.SetEquity(_node.GetAccount(account), usdc);
    }

    /// <summary>Has the next block set a pair's oracle price. The simulated market then quotes and wanders around it.</summary>
    /// <exception cref="ArgumentException">The pair is unknown, or the price is below its tick or over 10^9.</exception>
    public void SetPrice(string pair, decimal price)
    {
        var market = LocalMarket.Get(pair);
        if (price < market.Rule.PriceTick || price > LocalMarket.MaxOraclePrice)
        {
            var rule = string.Create(CultureInfo.InvariantCulture, $"A price of {market.Pair} is from {market.Rule.PriceTick} to {LocalMarket.MaxOraclePrice:N0}.");
            throw new ArgumentOutOfRangeException(nameof(price), price, rule);
        }

        using var scope = EnterRunning();
        _node.SetPrice(market, price);
    }

    /// <summary>Makes one block, as <see cref="StepAsync(int)"/> does.</summary>
    public Task StepAsync() => StepAsync(1);

    /// <summary>
    /// Waits until every connector has sent the orders and cancels asked of it so far, and then makes blocks. When this
    /// completes, the connectors have been told all that those blocks did. Each block moves the exchange's time on by
    /// at least the block interval.
    /// </summary>
    public async Task StepAsync(int blocks)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(blocks);
        foreach (var connection in Read(() => _node.Connections.ToArray()))
        {
            await connection.Feed.WhenSentAsync(CancellationToken.None).ConfigureAwait(false);
        }

        for (var made = 0; made < blocks; made++)
        {
            using var scope = EnterRunning();
            _node.MakeBlock(_node.Options.TimeProvider.GetUtcNow());
        }
    }

    /// <summary>
    /// Places an order without a connector, as a counterparty does, rounded by the pair's rule. An order with a short
    /// lifetime or an immediate one meets the book at once, and any other after the next block. A market order goes
    /// at most 5% through the best price, unless it has a bound of its own.
    /// </summary>
    /// <exception cref="ArgumentException">The exchange could never take such an order.</exception>
    /// <exception cref="InvalidOperationException">The exchange refused it, or a market order found the other side empty.</exception>
    public ExchangeOrderId Place(string account, OrderRequest request)
    {
        ArgumentNullException.ThrowIfNull(request);
        using var scope = EnterRunning();
        var order = _node.Drafter.Draft(_node.GetAccount(account), DirectRequest.Complete(request, _node));
        _node.Submit(order);
        return order.FinalReport is { } refused ? throw new InvalidOperationException(refused.Message) : order.Id;
    }

    /// <summary>Cancels any account's order, as if from elsewhere. It does nothing if the order has ended or is being cancelled.</summary>
    /// <exception cref="ArgumentException">The exchange knows no such order.</exception>
    public void Cancel(ExchangeOrderId id)
    {
        using var scope = EnterRunning();
        _node.Cancel(_node.Ledger.Find(id) ?? throw new ArgumentException($"The local exchange knows no order '{id}'.", nameof(id)));
    }

    /// <summary>An account's position as of the last block: positive when long, negative when short.</summary>
    public decimal GetPosition(string account, string pair) => Read(() => _node.GetPosition(_node.GetAccount(account), LocalMarket.Get(pair)));

    /// <summary>
    /// An account's orders that were admitted and have not ended, oldest first. That includes an order that waits for
    /// its block, and a cancelled short-term order until its good-til block has passed.
    /// </summary>
    public IReadOnlyList<ExchangeOrderId> GetOpenOrders(string account) =>
        Read<IReadOnlyList<ExchangeOrderId>>(() => [.. _node.GetAccount(account).LiveOrders.Values.Select(order => order.Id)]);

    /// <summary>A pair's whole book now, without what has matched since the last block.</summary>
    public OrderBook GetOrderBook(string pair) => Read(() => _node.GetOrderBook(LocalMarket.Get(pair), int.MaxValue));

    /// <summary>Stops the blocks, and tells connectors that their stream is lost. The last state can still be read.</summary>
    public ValueTask DisposeAsync()
    {
        lock (_node.Gate)
        {
            _node.Stop();
        }

        return _timer?.DisposeAsync() ?? ValueTask.CompletedTask;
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
