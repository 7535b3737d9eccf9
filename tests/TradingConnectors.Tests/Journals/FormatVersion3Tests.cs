namespace TradingConnectors.Tests;

/// <summary>The file has all that version 3 added. It must stay readable, so it is never made anew.</summary>
public sealed class FormatVersion3Tests : IDisposable
{
    private static readonly JournalFixture Fixture = new("version-3");

    private readonly Rig _rig = new(options => (options.Journal, options.Risk.MaxLoss) = (Fixture.InMemory(), 100), start: false);

    public void Dispose() => _rig.Dispose();

    [Fact]
    public async Task Its_events_are_read_as_they_were_published()
    {
        var read = await _rig.Connector.Subscribe(0).Take(Fixture.Published.Length).ToListAsync(TestContext.Current.CancellationToken);

        Assert.Equal(Fixture.Published, read.Select(e => e.ToJson()));
        Assert.Equal([2, 1], read.OfType<OrderFilled>().Select(fill => fill.Position!.Amount));
        Assert.Equal([false, false, true], read.OfType<PositionChanged>().Select(changed => changed.IsCorrection));
        Assert.Equal([EndReason.OrderRateLimit, EndReason.ReadOnly], read.OfType<OrderFailed>().Select(failed => failed.Order.EndReason));
    }

    [Fact]
    public void Its_profit_its_loss_limit_and_its_saved_state_go_on_from_where_they_were()
    {
        var (connector, profit) = (_rig.Connector, _rig.Connector.Profit);

        Assert.Equal(((1.5m, 100, null, 1, -0.0375m, 9100), 0.5m, true), (profit.ForPair(Pair).Figures(), profit.Total.OtherFees["HYPE"], profit.Total.IsEstimated));
        Assert.Equal([(null, 0.5m), ("trend", 1)], profit.ByTag.Select(row => (row.Tag, row.Position)));
        Assert.Equal((TradingMode.ReduceOnly, """{"side":"long"}"""), (connector.Risk.Mode, connector.SavedState.Get("trend")));
    }
}
