using static TradingConnectors.Strategies.Tests.Probe;

namespace TradingConnectors.Strategies.Tests;

public sealed class StopTests : IDisposable
{
    private readonly Rig _rig = new();

    [Fact]
    public void A_stop_loss_that_is_placed_beside_its_market_entry_outlasts_the_program_without_being_reduce_only()
    {
        _rig.Start(new Probe { Starting = p => _ = (p.Main.Buy(Eth, 1), p.Main.Place(StopLoss(1, 2_800) with { ReduceOnly = false })) });

        _rig.Test.Stop();

        Assert.Equal(1, _rig.OrdersOnExchange("local"));
    }

    [Fact]
    public void A_strategy_that_throws_loses_its_working_orders_and_keeps_its_stop_loss_also_past_the_connectors_stop()
    {
        var mistake = new DivideByZeroException();
        _rig.Start(new Probe
        {
            Starting = Protected + (p => p.Main.Place(new OrderRequest { TradingPair = Eth, Side = Side.Buy, Amount = 1, Price = 2_001, KeepOnStop = true }))
                + (p => p.Once(p.Time + Minute, () => throw new InvalidOperationException($"After {p.Main.Buy(Eth, 5)}", mistake))),
        });
        Assert.Equal(3, _rig.OrdersOnExchange("local"));

        Assert.Same(mistake, Assert.Throws<InvalidOperationException>(() => _rig.Test.Advance(Minute)).InnerException);
        Assert.Equal((1m, 1), (_rig.Position("local"), _rig.OrdersOnExchange("local")));
        _rig.Test.SetPrice(Eth, 2_790);
        Assert.Equal(0m, _rig.Position("local"));
    }

    [Fact]
    public void The_event_that_a_callback_threw_on_comes_again_with_the_state_from_before_it()
    {
        _rig.Start(new Probe { Starting = p => p.Main.Buy(Eth, 1, 2_950), Filled = (p, _) => throw new InvalidOperationException($"{p.State.Count++}") });
        Assert.Throws<InvalidOperationException>(() => _rig.Test.SetPrice(Eth, 2_940));

        var repaired = _rig.Start(new Probe { Filled = (p, _) => p.State.Count++ });

        Assert.Equal(1, repaired.State.Count);
    }

    [Fact]
    public void A_strategy_that_stops_itself_has_its_working_orders_cancelled_and_hears_of_it()
    {
        _rig.ConfigureConnector = options => options.CancelOnStop = false;
        var probe = _rig.Start(new Probe { Starting = Protected + (p => p.Once(p.Time + Minute, p.Quit)), Stopping = p => p.Say("Done.") });
        _rig.Test.Advance(2 * Minute);

        Assert.False(_rig.Test.IsRunning);
        Assert.Equal("Done.", probe.Status);
        Assert.Equal(2_000m, Assert.IsType<OrderCancelled>(probe.Own[^1]).Order.Price);
        Assert.NotNull(Assert.Single(probe.Main.OpenOrders).Request.Trigger);
        Assert.Equal(1, _rig.OrdersOnExchange("local"));
    }

    [Fact]
    public void A_stop_leaves_the_orders_if_the_options_say_so_and_the_next_run_has_them()
    {
        _rig.ConfigureConnector = options => options.CancelOnStop = false;
        _rig.ConfigureStrategy = options => options.CancelOnStop = false;
        _rig.Start(new Probe { Starting = Protected });
        _rig.Test.Stop();

        Assert.Equal(2, _rig.Start(new Probe()).Main.OpenOrders.Count);
    }

    [Fact]
    public void While_it_stops_a_market_order_goes_out_and_a_new_quote_does_not()
    {
        var probe = _rig.Start(new Probe
        {
            Starting = p => p.Main.Buy(Eth, 1, 2_000),
            AnyEvent = (p, e) => _ = e is OrderCancelled ? (p.Main.Buy(Eth, 1, 2_000), p.Main.Sell(Eth, 2)) : default,
        });
        _rig.Test.Stop();

        Assert.Equal(EndReason.Stopped, Assert.Single(probe.Own.OfType<OrderFailed>()).Reason);
        Assert.IsType<OrderCompleted>(probe.Own[^1]);
        Assert.Equal((-2m, 0), (_rig.Position("local"), _rig.OrdersOnExchange("local")));
    }

    [Fact]
    public void A_strategy_that_cannot_stop_yet_keeps_its_timers_until_it_can()
    {
        _rig.Start(new Probe
        {
            Starting = p => p.Main.Buy(Eth, 1),
            Stopping = p => p.Once(p.Time.AddSeconds(10), () => p.Main.Place(Close(1))),
            MayStop = p => p.Main.GetPosition(Eth).Amount == 0,
        });
        _rig.Test.Stop();

        Assert.Equal(0m, _rig.Position("local"));
    }

    [Fact]
    public void A_strategy_that_never_can_stop_is_stopped_after_the_timeout_with_an_error()
    {
        _rig.ConfigureConnector = options => options.CancelOnStop = false;
        _rig.Start(new Probe { Starting = Protected, MayStop = _ => false });
        var askedAt = _rig.Test.Now;

        Assert.Contains("CanStop was still false", Assert.Throws<StrategyException>(_rig.Test.Stop).Message, StringComparison.Ordinal);
        Assert.InRange((_rig.Test.Now - askedAt).TotalSeconds, 30, 32);
        Assert.Equal(1, _rig.OrdersOnExchange("local"));
    }

    [Fact]
    public void A_connector_that_stops_first_ends_the_run_and_the_working_orders_on_the_others()
    {
        using var rig = new Rig("maker", "hedge") { ConfigureConnector = options => options.CancelOnStop = false };
        rig.Start(new Probe { Starting = p => p.Main.Buy(Eth, 1, 2_000) });
        _ = rig.Test.Connectors[1].StopAsync(TestContext.Current.CancellationToken);

        Assert.Contains("'hedge' stopped", Assert.Throws<StrategyException>(rig.Test.RunUntilIdle).Message, StringComparison.Ordinal);
        Assert.Equal(0, rig.OrdersOnExchange("maker"));
    }

    public void Dispose() => _rig.Dispose();

    /// <summary>Holds a position with its stop-loss, and a bid far from the market.</summary>
    private static Action<Probe> Protected => probe =>
    {
        probe.Main.Buy(Eth, 1);
        probe.Main.Buy(Eth, 1, 2_000);
        probe.Once(probe.Time.AddMilliseconds(300), () => probe.Main.Place(StopLoss(1, 2_800)));
    };
}
