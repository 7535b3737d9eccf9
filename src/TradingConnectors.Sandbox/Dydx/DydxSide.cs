using Microsoft.AspNetCore.Builder;
using TradingConnectors.Local;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>Joins the chain and its indexer to the server, through their four doors.</summary>
internal sealed class DydxSide : IAsyncDisposable
{
    private static readonly TimeSpan LongestLoss = TimeSpan.FromSeconds(10);

    private readonly SandboxOptions _options;
    private readonly FaultyGateway _gateway;
    private readonly List<LocalMarket> _markets;
    private readonly Network _network;
    private readonly DydxView _view;

    public DydxSide(SandboxOptions options, SavedSandbox? saved, FaultyGateway gateway)
    {
        _options = options;
        _gateway = gateway;
        Accounts = DydxAccount.Derive(options.Accounts);
        _network = saved is null ? Begin() : Resume(saved);
        _view = new(_network.Tables);
        _markets = [.. _network.Tables.Markets.Select(market => new LocalMarket(market.Ticker, market.Spec))];
        _network.Run(() =>
        {
            _network.Node.Simulate(options.SimulatedMarket ? _markets.Where(CanBeQuoted) : [], options.Seed);
            if (saved is not null)
            {
                // Expiries and nonces count from the last block, which may be months old.
                _network.Node.MakeBlock(_network.Now);
            }
        });
        Sockets = new(_network, options.RateLimits);
    }

    /// <inheritdoc cref="Network.Committed"/>
    public event Action? Committed
    {
        add => _network.Committed += value;
        remove => _network.Committed -= value;
    }

    public IReadOnlyList<DydxAccount> Accounts { get; }

    public SocketDoor Sockets { get; }

    public void MapRoutes(WebApplication host)
    {
        new CometDoor(_network, _gateway).Map(host);
        new RestDoor(_network, _gateway, _options.RateLimits).Map(host);
        Sockets.Map(host);
        ControlRoutes.MapView(host, "dydx", pair => _network.Run(() => _view.Show(pair, _network.Now)));
    }

    /// <summary>Without TLS, a port cannot offer both HTTP/1.1 and the HTTP/2 that gRPC needs.</summary>
    public WebApplication BuildGrpcHost()
    {
        var host = LoopbackHost.BuildHttp2(_options.Dydx.GrpcPort, new GrpcDoor(_network, _gateway).Register);
        GrpcDoor.Map(host);
        return host;
    }

    public void MakeBlocks(IReadOnlyList<long> times)
    {
        foreach (var time in times)
        {
            _network.Run(() =>
            {
                _view.Record(time);
                if (!_network.Faults.Skips(time))
                {
                    _network.Node.MakeBlock(time);
                }
            });
        }

        _network.Run(() => _network.Subscribers.Tick(_network.Now));
    }

    /// <exception cref="ArgumentException">The simulated market could not quote at this price in the units of the pair.</exception>
    public void CheckPrice(string pair, decimal price)
    {
        if (_options.SimulatedMarket && FindMarket(pair) is { } market && price > ChainMarkets.HighestPrice(market) && price <= LocalMarket.MaxOraclePrice)
        {
            throw new ArgumentException(FormattableString.Invariant($"A price of {market.Pair} that dYdX's simulated market can quote is at most {ChainMarkets.HighestPrice(market):#,0}."));
        }
    }

    /// <summary>Only a block can write an oracle price, so one is made at once. A pair that the chain does not list is left alone.</summary>
    public void SetPrice(string pair, decimal price)
    {
        if (FindMarket(pair) is { } market)
        {
            _network.Run(() =>
            {
                _network.Node.SetPrice(market, price);
                _network.Node.MakeBlock(_network.Now);
            });
        }
    }

    /// <summary>Works on the node from the inside, where no fault reaches.</summary>
    public void Operate(Action<ChainNode> work) => _network.Run(() => work(_network.Node));

    public (SavedChain Chain, SavedIndexer Indexer) Save() => _network.Read(() => (SavedChain.Of(_network.Node), SavedIndexer.Of(_network.Tables)));

    public ValueTask DisposeAsync() => _network.DisposeAsync();

    // A state file can hold a price that was set with the simulated market off.
    private bool CanBeQuoted(LocalMarket market) =>
        _network.Node.GetMarkets().Any(onChain => onChain.Spec.Id == market.Id && LocalMarket.FromOraclePrice(onChain.OraclePrice) < market.MaxPrice * 0.9m);

    private Network Begin()
    {
        var markets = ChainMarkets.Of(_options.Markets);
        var node = ChainGenesis.Start(_options, markets, Accounts, _options.TimeProvider.GetUtcNow().ToUnixTimeMilliseconds());
        return new(node, new(markets.Select(market => new IndexedMarket(market.Pair, market.Spec)), node.Latest), _options.TimeProvider, _gateway.Faults);
    }

    // A sandbox that was killed went on after its last save. Its heights are skipped, since the ids of its fills derive from them.
    private Network Resume(SavedSandbox saved)
    {
        var node = saved.DydxChain.Restore(_options);
        var tables = saved.DydxIndexer.Restore(node);
        for (var skipped = TimeSpan.Zero; saved.WasCutShort && skipped < LongestLoss; skipped += _options.BlockInterval)
        {
            node.MakeBlock(node.Latest.Time);
        }

        return new(node, tables, _options.TimeProvider, _gateway.Faults);
    }

    private LocalMarket? FindMarket(string pair) => _markets.Find(market => market.Pair.Equals(pair, StringComparison.OrdinalIgnoreCase));
}
