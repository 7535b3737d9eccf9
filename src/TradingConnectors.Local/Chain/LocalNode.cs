using System.Collections.Immutable;
using TradingConnectors.Engine;
using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>The engine with all that runs around it. Whoever uses a member that can change holds <see cref="Gate"/>.</summary>
internal sealed class LocalNode
{
    public const string StoppedMessage = "The local exchange has been disposed.";

    private readonly Dictionary<string, LocalAccount> _accounts = [];
    private readonly List<Connection> _connections = [];
    private readonly MatchingEngine _engine;
    private readonly ChainClock _clock;
    private readonly List<SimulatedMarket> _simulated = [];

    public LocalNode(LocalExchangeOptions options)
    {
        Options = options;
        _clock = new(options.TimeProvider, options.BlockInterval);
        Ledger = new(_clock);
        var genesis = new Genesis
        {
            Time = _clock.LastBlockTime,
            Fees = new((int)(options.MakerFeeRate * 1_000_000), (int)(options.TakerFeeRate * 1_000_000)),
            Markets = [.. LocalMarket.All.Select(market => market.Spec)],
        };
        _engine = new(genesis, Ledger.Enqueue);
        Drafter = new(_engine, _clock, options.BlockInterval);
        if (options.SimulatedMarket)
        {
            var seeds = new Random(options.Seed);
            _simulated.AddRange(LocalMarket.All.Select(market => new SimulatedMarket(_engine, market, seeds.Next())));
        }
    }

    public Lock Gate { get; } = new();

    public LocalExchangeOptions Options { get; }

    public OrderDrafter Drafter { get; }

    public OrderLedger Ledger { get; }

    public IReadOnlyList<Connection> Connections => _connections;

    public long Height => _engine.Height.Value;

    public bool IsStopped { get; private set; }

    /// <summary>The account of that name, which is funded at its first use.</summary>
    public LocalAccount GetAccount(string account)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(account);
        if (!_accounts.TryGetValue(account, out var found))
        {
            found = new(account);
            _accounts.Add(account, found);
            _engine.Deposit(found.Id, Usdc.ToQuantums(Options.InitialBalance));
        }

        return found;
    }

    /// <summary>Runs a drafted order. It is then open, pending or rejected.</summary>
    public void Submit(LocalOrder order)
    {
        if (_engine.Place(order.OnChain) is { } error)
        {
            order.Reject(Endings.Of(error));
        }
        else
        {
            Ledger.Admit(order);
        }

        Ledger.CatchUp(_engine.Height);
    }

    /// <summary>Cancels an order, which need not have been submitted yet.</summary>
    public CancelReply Cancel(LocalOrder order)
    {
        ThrowIfStopped();
        if (order.FinalReport is not null)
        {
            return CancelReply.NotFound;
        }

        // The cancel has the order's own expiry, so it fails only as a repeat or because there is nothing to cancel.
        var error = _engine.Cancel(Cancellation.Of(order.OnChain));
        Ledger.CatchUp(_engine.Height);
        return error is null || error == ChainError.MemClobCancelAlreadyExists || error == ChainError.StatefulOrderCancellationAlreadyExists
            ? CancelReply.Accepted
            : CancelReply.NotFound;
    }

    public void MakeBlock(DateTimeOffset due)
    {
        _simulated.ForEach(market => market.Act());
        Ledger.CatchUp(_engine.Height);
        _engine.CommitBlock(_clock.BeginBlock(due));
        Ledger.CatchUp(_engine.Height);
        foreach (var connection in _connections)
        {
            connection.PushAccount();
            connection.PushBooks();
        }
    }

    public void SetPrice(LocalMarket market, decimal price)
    {
        if (_simulated.Find(each => each.Market == market) is { } simulated)
        {
            simulated.Oracle.Anchor(price);
        }
        else
        {
            _engine.SetOraclePrice(market.Spec.Id, LocalMarket.ToOraclePrice(price));
        }
    }

    public void SetEquity(LocalAccount account, decimal usdc)
    {
        _engine.Deposit(account.Id, Usdc.ToQuantums(usdc) - GetRisk(account).NetCollateral);
        account.Connections.ForEach(connection => connection.PushAccount());
    }

    public Risk GetRisk(LocalAccount account) => _engine.GetRisk(account.Id);

    public decimal GetPosition(LocalAccount account, LocalMarket market) =>
        market.ToAmount((decimal)_engine.GetPosition(account.Id, market.Spec.Id).ToBigInteger());

    public AccountReport ReportOn(LocalAccount account) => account.ToReport(GetRisk(account), _clock.Stamp());

    public OrderBook GetOrderBook(LocalMarket market, int depth) => new()
    {
        TradingPair = market.Pair,
        Bids = GetLevels(market, OrderSide.Buy, depth),
        Asks = GetLevels(market, OrderSide.Sell, depth),
        Timestamp = _clock.Stamp(),
    };

    public Connection Connect(LocalAccount account, VenueFeed feed)
    {
        ThrowIfStopped();
        var connection = new Connection(this, account, feed);
        _connections.Add(connection);
        account.Connections.Add(connection);
        return connection;
    }

    public void Disconnect(Connection connection)
    {
        _connections.Remove(connection);
        connection.Account.Connections.Remove(connection);
    }

    public void Stop()
    {
        IsStopped = true;
        foreach (var connection in _connections.ToArray())
        {
            Disconnect(connection);
            connection.Feed.StreamLost(StoppedMessage);
        }
    }

    private void ThrowIfStopped() => ObjectDisposedException.ThrowIf(IsStopped, typeof(LocalExchange));

    private ImmutableArray<BookLevel> GetLevels(LocalMarket market, OrderSide side, int depth) =>
    [
        .. Array.ConvertAll(
            _engine.GetLevels(market.Spec.Id, side, depth),
            level => new BookLevel { Price = market.ToPrice(level.Price), Amount = market.ToAmount((decimal)level.Size) }),
    ];
}
