using Microsoft.AspNetCore.Builder;
using TradingConnectors.Local;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>
/// Joins the exchange to the server. One lock guards the exchange and its streams, and whatever changes the
/// exchange publishes its events before the lock is left.
/// </summary>
internal sealed class HyperliquidSide
{
    private readonly Lock _gate = new();
    private readonly TimeProvider _clock;
    private readonly FaultyGateway _gateway;
    private readonly Exchange _exchange;
    private readonly RequestHandler _requests;
    private readonly StreamHub _streams;
    private readonly HyperliquidView _view;

    public HyperliquidSide(SandboxOptions options, SavedSandbox? saved, FaultyGateway gateway)
    {
        _clock = options.TimeProvider;
        _gateway = gateway;
        Accounts = [.. options.Accounts.Select(HyperliquidAccount.Derive)];
        var now = _clock.GetUtcNow().ToUnixTimeMilliseconds();
        var state = NewState(options, saved?.Hyperliquid.Start ?? now);
        saved?.Hyperliquid.Restore(state, saved.WasCutShort);
        state.AdvanceTo(now);
        _exchange = new(state);
        _requests = new(_exchange, new(gateway.Faults, Fault.LaggingQueries, Replicate), () => Committed?.Invoke());
        _streams = new(state, gateway.Faults);
        _view = new(state);
    }

    /// <summary>Raised inside the lock when an action has run or a client's order has filled, before any client can hear of it.</summary>
    public event Action? Committed;

    public IReadOnlyList<HyperliquidAccount> Accounts { get; }

    public void MapRoutes(WebApplication host)
    {
        new HyperliquidEndpoint(this, _requests, _streams, _gateway).Map(host);
        ControlRoutes.MapView(host, "hyperliquid", pair => Run(() => _view.Show(pair, _exchange.State.Now)));
    }

    public void MakeBlocks(IReadOnlyList<long> times)
    {
        lock (_gate)
        {
            foreach (var time in times)
            {
                _exchange.State.AdvanceTo(time);
                _exchange.MakeBlock();
                _view.Record(_exchange.State.Now);
                PublishChanges();
            }

            _streams.Tick();
        }
    }

    public bool Lists(string pair) => Run(() => _exchange.State.Listing.FindPair(pair) is { IsDelisted: false });

    public void SetPrice(string pair, decimal price) => Control(controls => controls.SetPrice(pair, price));

    public void Control(Action<HyperliquidControls> change) => Control(controls =>
    {
        change(controls);
        return true;
    });

    /// <summary>Makes a change that no request could, and tells the streams of it.</summary>
    public T Control<T>(Func<HyperliquidControls, T> change) => Run(() =>
    {
        var result = change(new(_exchange));
        if (_exchange.State.Events.Exists(each => each is AccountEvent))
        {
            Committed?.Invoke();
        }

        _streams.PublishChanges();
        return result;
    });

    public void DropSockets() => Run(_streams.DropAll);

    /// <summary>Works on the exchange from the inside, where no fault reaches.</summary>
    public void Operate(Action<Exchange> work) => Run(() => work(_exchange));

    public SavedExchange Save()
    {
        lock (_gate)
        {
            return SavedExchange.Of(_exchange.State);
        }
    }

    public void Run(Action work) => Run(() =>
    {
        work();
        return true;
    });

    /// <summary>Works under the lock, at the present time, and publishes what comes of it.</summary>
    public T Run<T>(Func<T> work)
    {
        // Read outside the lock: a fake clock may make blocks when it is read.
        var now = _clock.GetUtcNow().ToUnixTimeMilliseconds();
        lock (_gate)
        {
            _exchange.State.AdvanceTo(now);
            var result = work();
            _streams.PublishEvents();
            return result;
        }
    }

    private ExchangeState NewState(SandboxOptions options, long start)
    {
        var state = new ExchangeState(options, start);
        foreach (var (keys, account) in Accounts.Zip(options.Accounts))
        {
            state.Registry.Add(keys, account, options.Hyperliquid.UnifiedAccounts, state.Now);
        }

        return state;
    }

    private InfoReplica Replicate()
    {
        var copy = NewState(_exchange.State.Options, _exchange.State.Start);
        SavedExchange.Of(_exchange.State).Restore(copy, wasCutShort: false);
        return new(copy, includesBalances: _gateway.Faults.Toss(Fault.LaggingQueries));
    }

    private void PublishChanges()
    {
        if (_exchange.State.Events.Exists(each => each is OrderFilled))
        {
            Committed?.Invoke();
        }

        _streams.PublishChanges();
    }
}
