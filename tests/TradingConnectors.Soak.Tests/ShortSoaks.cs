using TradingConnectors.Testing;

namespace TradingConnectors.Soak.Tests;

/// <summary>One short soak on each venue and a rationed one, side by side, shared by the tests.</summary>
public sealed class ShortSoaks : IAsyncLifetime
{
    private SoakResult[] _results = [];

    internal SoakResult this[VenueName venue, bool isRationed = false] => _results.Single(result => (result.Plan.Venue, result.Plan.IsRationed) == (venue, isRationed));

    public async ValueTask InitializeAsync()
    {
        if (!SlowAttribute.IsEnabled)
        {
            return;
        }

        var plans = Enum.GetValues<VenueName>().SelectMany(venue => PlanFor(venue).WithRationed());
        _results = await Task.WhenAll(plans.Select(plan => SoakRun.PlayAsync(plan, TextWriter.Null, TestContext.Current.CancellationToken)));
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    // dYdX shows a funding payment only after a minute or more, so the hour is kept away.
    internal static SoakPlan PlanFor(VenueName venue) =>
        new() { Venue = venue, Seed = 1, Orders = 200, Kills = 3, Bots = 3, FundingAfter = TimeSpan.FromMinutes(55), MaxQueueTime = TimeSpan.FromSeconds(20) };
}
