using TradingConnectors;

namespace ExampleHost;

/// <summary>Runs a strategy in the loop, and passes its status on.</summary>
internal static class StrategyRun
{
    /// <summary>Within the example's grace period. The connector's own stop waits for the orders that take longer to end.</summary>
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(3);

    public static async Task RunAsync(Strategy strategy, Connector connector, Action<string> show, CancellationToken stop)
    {
        var name = strategy.GetType().Name;
        CancelOrdersOfOtherPrograms(connector, name);
        var running = new StrategyRunner(strategy, [connector], new StrategyOptions { Name = name, StopTimeout = StopTimeout }).RunAsync(stop);
        var shown = "";
        do
        {
            await Task.WhenAny(running, Task.Delay(Display.Frame, CancellationToken.None));
            if (strategy.Status != shown)
            {
                shown = strategy.Status;
                show(shown);
            }
        }
        while (!running.IsCompleted);

        await running;
    }

    // A journal can restore the quotes of another example, or of an older version of this one. The strategy does not see them.
    private static void CancelOrdersOfOtherPrograms(Connector connector, string name)
    {
        foreach (var order in connector.OpenOrders.Where(order => order is { IsExternal: false, KeepOnStop: false }))
        {
            if (!order.ClientOrderId.ToString().StartsWith(name, StringComparison.Ordinal))
            {
                connector.Cancel(order.ClientOrderId);
            }
        }
    }
}
