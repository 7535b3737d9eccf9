using Microsoft.AspNetCore.Builder;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>Joins the chain and its indexer to the server, through their four endpoints.</summary>
internal sealed class DydxSide : IAsyncDisposable
{
    private static readonly TimeSpan LongestLoss = TimeSpan.FromSeconds(10);

    private readonly SandboxOptions _options;
    private readonly FaultyGateway _gateway;
    private readonly MinuteBudget _nodeCalls;
    private readonly Network _network;
    private readonly DydxView _view;

    public DydxSide(SandboxOptions options, SavedSandbox? saved, FaultyGateway gateway)
    {
        _options = options;
        _gateway = gateway;
        Accounts = DydxAccount.Derive(options.Accounts);
        _network = saved is null ? Begin() : Resume(saved);
        _view = new(_network.Tables);
        _nodeCalls = new(options.Dydx.NodeCallsPerMinute.GetValueOrDefault(), isEnforced: options.Dydx.NodeCallsPerMinute is not null);
        Controls = new(_network, options);
        Controls.Start(isResumed: saved is not null);
        Sockets = new(_network, options.RateLimits);
    }

    /// <inheritdoc cref="Network.Committed"/>
    public event Action? Committed
    {
        add => _network.Committed += value;
        remove => _network.Committed -= value;
    }

    public IReadOnlyList<DydxAccount> Accounts { get; }

    public SocketEndpoint Sockets { get; }

    public DydxControls Controls { get; }

    public void MapRoutes(WebApplication host)
    {
        new CometEndpoint(_network, _gateway, _nodeCalls).Map(host);
        new RestEndpoint(_network, _gateway, _options.RateLimits).Map(host);
        Sockets.Map(host);
        ControlRoutes.MapView(host, "dydx", pair => _network.Run(() => _view.Show(pair, _network.Now)));
    }

    /// <summary>Without TLS, a port cannot offer both HTTP/1.1 and the HTTP/2 that gRPC needs.</summary>
    public WebApplication BuildGrpcHost()
    {
        var host = LoopbackHost.BuildHttp2(_options.Dydx.GrpcPort, new GrpcEndpoint(_network, _gateway, _nodeCalls).Register);
        GrpcEndpoint.Map(host);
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

    /// <summary>Whether the pair is listed and has not been delisted.</summary>
    public bool Lists(string pair) => Controls.Lists(pair);

    /// <inheritdoc cref="DydxControls.CheckPrice(string, decimal)"/>
    public void CheckPrice(string pair, decimal price) => Controls.CheckPrice(pair, price);

    /// <summary>A pair that the chain does not list is left alone.</summary>
    public void SetPrice(string pair, decimal price)
    {
        if (Lists(pair))
        {
            Controls.SetPrice(pair, price);
        }
    }

    /// <summary>Works on the node from the inside, where no fault reaches.</summary>
    public void Operate(Action<ChainNode> work) => _network.Run(() => work(_network.Node));

    public (SavedChain Chain, SavedIndexer Indexer) Save() => _network.Read(() => (SavedChain.Of(_network.Node), SavedIndexer.Of(_network.Tables)));

    public ValueTask DisposeAsync() => _network.DisposeAsync();

    private Network Begin()
    {
        var markets = ChainMarkets.Of(_options.Markets);
        var node = ChainGenesis.Start(_options, markets, Accounts, _options.TimeProvider.GetUtcNow().ToUnixTimeMilliseconds());
        return Connect(node, new(markets.Select(market => new IndexedMarket(market.Pair, market.Spec)), node.Latest));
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

        return Connect(node, tables);
    }

    // A market that is listed later has no past, as on the exchange.
    private Network Connect(ChainNode node, IndexerTables tables)
    {
        foreach (var listing in _options.SimulatedMarket ? ChainMarkets.Of(_options.Markets) : [])
        {
            if (tables.FindMarket(listing.Pair) is { } market)
            {
                MarketPast.Attach(market, listing, _options.Seed, node.Latest.Time);
            }
        }

        return new(node, tables, _options.TimeProvider, _gateway.Faults);
    }
}
