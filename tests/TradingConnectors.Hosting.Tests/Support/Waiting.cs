namespace TradingConnectors.Hosting.Tests;

internal static class Waiting
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static Task UntilAsync(Func<bool> holds) => UntilAsync(() => Task.FromResult(holds()));

    public static async Task UntilAsync(Func<Task<bool>> holds)
    {
        using var patience = new CancellationTokenSource(Patience);
        while (!await holds())
        {
            Assert.False(patience.IsCancellationRequested, "The condition never held.");
            await Task.Delay(10, Token);
        }
    }

    public static Task<InFlightOrder> EndOfAsync(this Connector connector, ClientOrderId id) => connector.WaitForEndAsync(id).WaitAsync(Patience, Token);

    public static Task InTimeAsync(this Task task) => task.WaitAsync(Patience, Token);
}
