namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>A connector with its default timeouts, which reaches a sandbox with a moving market through a <see cref="FaultyProxy"/>.</summary>
public abstract class ProxyRig : SandboxRig
{
    private protected FaultyProxy Proxy { get; private set; } = null!;

    protected virtual TimeSpan SilenceTimeout => new HyperliquidOptions().SilenceTimeout;

    protected override bool MayClockRun => Proxy?.IsBusy != true;

    protected async Task TradeThroughProxyAsync(int seed, params string[] watchedPairs)
    {
        var defaults = new HyperliquidOptions();
        (Options.RequestLifetime, Options.SilenceTimeout, Options.SubscribeTimeout) = (defaults.RequestLifetime, SilenceTimeout, defaults.SubscribeTimeout);
        (Setup.SimulatedMarket, Setup.Seed) = (true, seed);
        await OpenSandboxAsync();
        Proxy = new FaultyProxy(Server.Hyperliquid, Time, seed);
        await Proxy.StartAsync();
        Options.Url = Proxy.Url;
        await TradeAsync(watchedPairs);
    }

    protected Task PassAsync(TimeSpan time)
    {
        var end = Time.GetUtcNow() + time;
        return RunUntilAsync(() => Time.GetUtcNow() >= end);
    }

    protected override ConnectorOptions Patience() => new();

    protected override async ValueTask CloseExchangeAsync()
    {
        await (Proxy?.DisposeAsync() ?? ValueTask.CompletedTask);
        await base.CloseExchangeAsync();
    }
}
