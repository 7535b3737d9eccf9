using TradingConnectors.Testing;

namespace TradingConnectors.Soak.Tests;

/// <summary>One short soak on each venue, side by side, shared by the tests.</summary>
public sealed class ShortSoaks : IAsyncLifetime
{
    private readonly Dictionary<VenueName, SoakResult> _results = [];

    internal SoakResult this[VenueName venue] => _results[venue];

    public async ValueTask InitializeAsync()
    {
        if (!SlowAttribute.IsEnabled)
        {
            return;
        }

        foreach (var result in await Task.WhenAll(Enum.GetValues<VenueName>().Select(PlayAsync)))
        {
            _results[result.Plan.Venue] = result;
        }
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    // dYdX shows a funding payment only after a minute or more, so the hour is kept away.
    private static Task<SoakResult> PlayAsync(VenueName venue) => SoakRun.PlayAsync(
        new() { Venue = venue, Seed = 1, Orders = 200, Kills = 3, Bots = 3, FundingAfter = TimeSpan.FromMinutes(55) },
        TextWriter.Null,
        TestContext.Current.CancellationToken);
}
