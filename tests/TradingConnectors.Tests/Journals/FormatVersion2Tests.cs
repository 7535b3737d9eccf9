namespace TradingConnectors.Tests;

/// <summary>The file has all that version 2 added. It must stay readable, so it is never made anew.</summary>
public sealed class FormatVersion2Tests : IDisposable
{
    private static readonly JournalFixture Fixture = new("version-2");

    private readonly Rig _rig = new(options => (options.Journal, options.Risk.KeepModeAcrossRestarts) = (Fixture.InMemory(), true), start: false);

    public void Dispose() => _rig.Dispose();

    [Fact]
    public async Task Its_events_are_read_as_they_were_published()
    {
        var read = await _rig.Connector.Subscribe(0).Take(Fixture.Published.Length).ToListAsync(TestContext.Current.CancellationToken);

        Assert.Equal(Fixture.Published, read.Select(e => e.ToJson()));
        Assert.Equal([(OrderState.Filled, false, 0), (OrderState.Cancelled, true, 0), (OrderState.PartiallyFilled, false, 0.75m)], read.OfType<OrderFilled>().Select(Describe));

        static (OrderState, bool, decimal) Describe(OrderFilled fill) => (fill.Order.State, fill.IsLate, fill.Order.MissingFillAmount);
    }

    [Fact]
    public void Its_mode_its_kept_stop_and_its_marked_order_go_on_from_where_they_were()
    {
        _ = _rig.Connector.StartAsync(CancellationToken.None);
        _rig.Run();

        Assert.Equal((TradingMode.ReduceOnly, "Cancelled 0.25 Abandoned"), (_rig.Connector.Risk.Mode, _rig.Story(new ClientOrderId("marked"))));
        Assert.Equal(("stop", true), _rig.Connector.OpenOrders.Select(order => ($"{order.ClientOrderId}", order.KeepOnStop)).Single());
    }
}
