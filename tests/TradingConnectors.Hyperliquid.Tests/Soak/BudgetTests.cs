using TradingConnectors.Testing;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class BudgetTests : ProxyRig
{
    // The clock runs so fast here that a busy machine would look like a silent book.
    protected override TimeSpan SilenceTimeout => TimeSpan.FromHours(1);

    [Fact]
    [Slow]
    public async Task Over_three_hundred_orders_a_minute_with_their_cancels_and_fills_fit_the_default_limit()
    {
        Setup.RateLimits = true;
        (Options.RequestWeightPerMinute, Options.MaxRateLimitWait) = (1200, TimeSpan.Zero);
        await TradeThroughProxyAsync(seed: 1, Eth);

        for (var step = 0; step < 388; step++)
        {
            var id = Connector.Place(Buy(0.01m, step % 6 == 0 ? 3100 : 2800));
            await UntilAsync(() => Connector.GetOrder(id)!.State > OrderState.PendingSubmit);
            Connector.Cancel(id);
            await RunUntilAsync(() => Connector.GetOrder(id)!.IsDone);
            await PassAsync(Time.Start + (TimeSpan.FromMilliseconds(180) * step) - Time.GetUtcNow());
        }

        TestContext.Current.TestOutputHelper!.WriteLine(string.Join(", ", Proxy.Requests.CountBy(type => type)));
        Assert.Empty(Events<OrderFailed>());
    }
}
