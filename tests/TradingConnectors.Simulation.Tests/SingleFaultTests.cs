using TradingConnectors.Local;
using TradingConnectors.Simulation.World;

namespace TradingConnectors.Simulation.Tests;

/// <summary>What each fault of the local venue does when it is armed alone, on the simulation's clock and thread.</summary>
public sealed class SingleFaultTests : IAsyncDisposable
{
    private const string Pair = "ETH-USD";

    private static readonly OrderRequest Bid = new() { TradingPair = Pair, Side = Side.Buy, Type = OrderType.Limit, Amount = 1, Price = 3_000, Lifetime = TimeSpan.FromSeconds(40) };

    private readonly VirtualTime _time = new(DateTimeOffset.UnixEpoch, new Random(1));
    private readonly FaultPlan _faults = new(seed: 2);
    private readonly LocalExchange _exchange;
    private readonly Connector _connector;

    public SingleFaultTests()
    {
        _exchange = new(new() { TimeProvider = _time, SimulatedMarket = false, BlockInterval = TimeSpan.FromSeconds(1) });
        var options = new ConnectorOptions { TradingPairs = [Pair], MaxAttempts = 1 };
        var bot = new Bot(_time, () => _exchange.Venue("alice", _faults), options, new Random(1));
        bot.KeepRunning();
        Pass(0);
        _connector = bot.Connector!;
    }

    private int OnExchange => _exchange.GetOpenOrderIds("alice").Count;

    [Theory]
    [InlineData(Fault.Latency, 0, OrderState.Open)]
    [InlineData(Fault.LostRequest, 0, OrderState.Failed)]
    [InlineData(Fault.RateLimitBefore, 0, OrderState.Failed)]
    [InlineData(Fault.ServerErrorBefore, 0, OrderState.Failed)]
    [InlineData(Fault.LostReply, 1, OrderState.Open)]
    [InlineData(Fault.RateLimitAfter, 1, OrderState.Open)]
    [InlineData(Fault.ServerErrorAfter, 1, OrderState.Open)]
    public void A_request_executes_or_not_as_its_fault_says_and_the_order_is_settled(Fault fault, int executedAtOnce, OrderState settled)
    {
        _faults.ArmOnce(fault);
        var id = Place();
        Assert.Equal(executedAtOnce, OnExchange);

        Pass(10);

        Assert.Equal((settled, 1), (_connector.GetOrder(id)!.State, _faults.TimesFired(fault)));
    }

    [Theory]
    [InlineData(Fault.LostReply)]
    [InlineData(Fault.RateLimitAfter)]
    [InlineData(Fault.ServerErrorAfter)]
    public void No_answer_comes_back_from_a_request_that_executed(Fault fault)
    {
        _faults.Arm(Fault.DroppedMessage, 1);
        _faults.Arm(fault, 1);
        var id = Place();
        Pass(10);

        Assert.Equal((1, OrderState.PendingSubmit, true), (OnExchange, _connector.GetOrder(id)!.State, _connector.GetOrder(id)!.IsUnconfirmed));
    }

    [Theory]
    [InlineData(1, OrderState.Open)]
    [InlineData(0, OrderState.Failed)]
    public void A_late_request_runs_after_the_timeout_unless_settling_has_shut_it_out(int settlingLost, OrderState state)
    {
        _faults.ArmOnce(Fault.LateRequest);
        var id = Place();
        _faults.Arm(Fault.LostRequest, settlingLost);
        Pass(4.9);
        Assert.Equal(0, OnExchange);

        Pass(11);

        Assert.Equal((settlingLost, state), (OnExchange, _connector.GetOrder(id)!.State));
    }

    [Theory]
    [InlineData(Fault.RepeatedMessage, 0, true)]
    [InlineData(Fault.ReorderedMessage, 3, true)]
    [InlineData(Fault.DroppedMessage, 30, true)]
    [InlineData(Fault.CutStream, 5, false)]
    [InlineData(Fault.SilentStream, 20, true)]
    public void A_fill_that_meets_a_stream_fault_is_counted_once_in_the_end(Fault fault, int secondsLate, bool staysReady)
    {
        Place();
        _faults.ArmOnce(fault);
        Sell(0.4m);
        Assert.Equal((secondsLate == 0 ? 0.4m : 0, staysReady), (_connector.GetPosition(Pair).Amount, _connector.IsReady));

        Pass(Math.Max(secondsLate, 5));

        Assert.Equal((0.4m, true), (_connector.GetPosition(Pair).Amount, _connector.IsReady));
        Assert.Equal(0.6m, _connector.GetOrderBook(Pair)!.Bids[0].Amount);
    }

    [Fact]
    public void Lagging_queries_hide_a_fill_for_at_most_20_seconds()
    {
        _faults.ArmOnce(Fault.LaggingQueries);
        var id = Place();
        _faults.Arm(Fault.DroppedMessage, 1);
        Sell(1);
        _connector.Cancel(id);
        Pass(1.5);
        Assert.Equal((0, true), (_connector.GetOrder(id)!.ExecutedAmount, _connector.GetOrder(id)!.IsUnconfirmed));

        Pass(40);

        Assert.Equal(OrderState.Filled, _connector.GetOrder(id)!.State);
    }

    [Fact]
    public void A_halted_chain_makes_no_block_and_then_goes_on()
    {
        var height = _exchange.Height;
        _faults.ArmOnce(Fault.HaltedChain);
        Pass(2);
        Assert.Equal(height, _exchange.Height);

        Pass(40);

        Assert.True(_exchange.Height > height);
    }

    public ValueTask DisposeAsync() => _exchange.DisposeAsync();

    private ClientOrderId Place()
    {
        var id = _connector.Place(Bid);
        Pass(0);
        return id;
    }

    private void Sell(decimal amount)
    {
        _exchange.Place("bob", Bid with { Side = Side.Sell, Amount = amount });
        Pass(1);
    }

    private void Pass(double seconds) => _time.Pass(TimeSpan.FromSeconds(seconds));
}
