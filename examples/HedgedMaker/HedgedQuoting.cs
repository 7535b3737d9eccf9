using Microsoft.Extensions.Hosting;
using TradingConnectors;

namespace HedgedMaker;

/// <summary>Quotes and hedges. The connectors outlive it, so when the host stops it can still hedge the last fills.</summary>
internal sealed class HedgedQuoting(Connector maker, Connector hedge, string pair) : BackgroundService
{
    /// <summary>How long the last quotes may take to end and be hedged. The host's ShutdownTimeout must be longer.</summary>
    public static readonly TimeSpan WindDownLimit = TimeSpan.FromSeconds(90);

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(50);

    private readonly Quoter _quoter = new(maker, hedge, pair, TimeProvider.System);
    private readonly Hedger _hedger = new(maker, hedge, pair, TimeProvider.System);

    public bool EndedHedged { get; private set; }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        _quoter.CancelAll();
        var deadline = DateTimeOffset.UtcNow + WindDownLimit;
        while (!(EndedHedged = _hedger.IsHedged) && DateTimeOffset.UtcNow < deadline && !cancellationToken.IsCancellationRequested)
        {
            _hedger.Step(isFinal: maker.OpenOrders.All(order => order.IsExternal));
            await Task.Delay(Interval, CancellationToken.None);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            _hedger.Step(isFinal: false);
            _quoter.Step(_hedger);
        }
    }
}
