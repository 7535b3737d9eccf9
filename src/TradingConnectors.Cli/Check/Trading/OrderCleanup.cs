namespace TradingConnectors.Cli;

/// <summary>Cancels the test order, and confirms that nothing is left of it. Ctrl+C does not end this.</summary>
internal sealed class OrderCleanup(Connector connector, PlacedOrder order, CheckHost host, CheckReport report)
{
    public async Task RunAsync()
    {
        if (!order.Snapshot.IsDone)
        {
            var cancelled = CancelAsync();
            report.Progress(report.Stopping.IsCancellationRequested
                ? "Cancelling the test order before stopping. A second Ctrl+C would leave it on the exchange."
                : "Cancelling the test order...");
            report.Add("order-cancel", await cancelled);
        }

        report.Add("order-cleanup", await ConfirmAsync());
    }

    private string Whereabouts() => $"the buy of {Figures.Number(order.Snapshot.Amount)} {order.Snapshot.TradingPair} at {Figures.Number(order.Snapshot.Price!.Value)}";

    private async Task<Finding> CancelAsync()
    {
        var start = TimeProvider.System.GetTimestamp();
        var result = await connector.CancelAsync(order.Snapshot.ClientOrderId, new CancelOptions { WaitForEnd = true, Timeout = host.CancelTimeout }, CancellationToken.None);
        return order.Snapshot switch
        {
            { State: OrderState.Cancelled } => Finding.Pass($"The exchange cancelled it in {Figures.Duration(TimeProvider.System.GetElapsedTime(start))}."),
            { State: OrderState.Failed } => Finding.Pass("The order never reached the book."),
            { State: OrderState.Filled } => Finding.Fail("The order filled before it could be cancelled.", "Close the position on the exchange's site."),
            _ => Finding.Fail($"The exchange did not confirm the cancel. {result.Message}".TrimEnd(), $"Look for {Whereabouts()} on the exchange's site, and cancel it there."),
        };
    }

    private async Task<Finding> ConfirmAsync()
    {
        var (isGone, error) = await order.UntilGoneAsync(host.SightingTimeout);
        if (order.Snapshot.ExecutedAmount is > 0 and var bought)
        {
            return Finding.Fail($"The order bought {Figures.Number(bought)} {order.Snapshot.TradingPair}.", "Sell that on the exchange's site, and cancel any rest of the order there.");
        }

        if (isGone && order.Snapshot.IsDone)
        {
            return Finding.Pass("Nothing is left: the order has ended without a fill, and the exchange does not list it.");
        }

        var fact = isGone ? "The exchange does not list the order, but has not confirmed its end." : $"The order may still be open.{error}";
        return Finding.Fail(fact, $"Look for {Whereabouts()} on the exchange's site, and cancel it there.");
    }
}
