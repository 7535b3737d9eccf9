using TradingConnectors.Sandbox;
using TradingConnectors.Testing;

namespace TradingConnectors.Dydx.Tests;

/// <summary>A stepped sandbox, a proxy before its node, and connectors that share its clock.</summary>
public abstract class SandboxTest : IAsyncDisposable
{
    private protected const string Pair = ContractSession.Pair;

    private readonly List<Trader> _traders = [];
    private SteppedSandbox? _sandbox;
    private NodeProxy? _proxy;

    private protected static CancellationToken Token => TestContext.Current.CancellationToken;

    /// <summary>Takes effect if it is set before the sandbox is first used.</summary>
    private protected Action<SandboxOptions>? Configure { get; set; }

    private protected SteppedSandbox Sandbox => _sandbox ??= new SteppedSandbox(Configure);

    private protected NodeProxy Proxy => _proxy ??= new NodeProxy(Sandbox.Server.Dydx.GrpcUrl);

    public async ValueTask DisposeAsync()
    {
        foreach (var trader in _traders)
        {
            await trader.DisposeAsync();
        }

        _proxy?.Dispose();
        await (_sandbox?.DisposeAsync() ?? ValueTask.CompletedTask);
        GC.SuppressFinalize(this);
    }

    private protected async Task<Trader> StartAsync(Action<DydxOptions>? configure = null, Action<ConnectorOptions>? configureConnector = null)
    {
        var options = Sandbox.Options();
        options.GrpcUrl = Proxy.Url;
        options.TimeProvider = Sandbox.Time;
        configure?.Invoke(options);
        var connectorOptions = Trader.PatientOptions();
        connectorOptions.AttemptTimeout = connectorOptions.StopTimeout = TimeSpan.FromHours(1);
        configureConnector?.Invoke(connectorOptions);
        var trader = new Trader(options, connectorOptions) { Advance = Sandbox.AdvanceAsync };
        _traders.Add(trader);
        await trader.StartAsync();
        Sandbox.KeepInStep(trader.Venue);
        return trader;
    }

    /// <summary>Starts a connector that is long, by a trade at 3,000.</summary>
    private protected async Task<Trader> StartLongAsync(decimal amount, Action<DydxOptions>? configure = null, Action<ConnectorOptions>? configureConnector = null)
    {
        await Sandbox.OfferAsync(Side.Sell, amount, 3000);
        var trader = await StartAsync(configure, configureConnector);
        var id = trader.Place(Trader.Bid(3000, amount) with { Type = OrderType.ImmediateOrCancel });
        await trader.UntilAsync(() => trader.Order(id).State == OrderState.Filled);
        return trader;
    }

    /// <summary>Moves the clock on without waiting for orders to be sent or blocks to be heard of.</summary>
    private protected Func<Task> Pass(int milliseconds) => () => Task.Run(() => Sandbox.Time.Advance(TimeSpan.FromMilliseconds(milliseconds)));

    /// <summary>Stops the connector, and holds its events and position against the exchange's own books.</summary>
    private protected async Task AssertAccountedForAsync(Trader trader)
    {
        var stop = trader.Connector.StopAsync(Token);
        await trader.UntilAsync(() => stop.IsCompleted);
        Assert.Empty(await stop);
        OrderStories.AssertWhole(trader.Events);
        Assert.Equal(Sandbox.Position, trader.Connector.GetPosition(Pair).Amount);
    }
}
