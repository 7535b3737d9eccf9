using System.Text.Json.Serialization;
using static TradingConnectors.Strategies.Tests.Probe;

namespace TradingConnectors.Strategies.Tests;

public sealed partial class StateTests : IDisposable
{
    private readonly Rig _rig = new();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Ids_fields_and_collections_come_back_by_reflection_and_from_a_generated_context(bool isGenerated)
    {
        var id = new ClientOrderId("a-1");
        _rig.Start(Keeping(state => (state.Levels[id], state.Last, state.Field, state.Side, state.Text) = (1.50m, new("7"), double.NaN, Side.Sell, "é\"<😀")));
        _rig.Crash();

        var state = _rig.Start(Keeping(_ => { })).State;

        Assert.Equal((1.50m, new ExchangeOrderId("7"), double.NaN, Side.Sell, "é\"<😀"), (state.Levels[id], state.Last!.Value, state.Field, state.Side, state.Text));

        Keeper<Rich> Keeping(Action<Rich> change) => isGenerated ? new(change, RichJson.Default) : new(change);
    }

    [Fact]
    public void State_that_no_longer_fits_its_class_is_refused_and_left_as_it_is()
    {
        _rig.Start(new Probe { Starting = p => p.State.Count = 7 });
        _rig.Test.Stop();
        var saved = _rig.Checkpoint;

        Assert.Matches("does not fit its class.*'Count'.*remove the key 'strategy/probe'", Assert.Throws<StrategyException>(() => _rig.Start(new Keeper<Rich>(_ => { }))).Message);
        Assert.Contains("has no state any more", Assert.Throws<StrategyException>(() => _rig.Start(new Stateless())).Message, StringComparison.Ordinal);
        Assert.Equal(saved, _rig.Checkpoint);
        Assert.Equal(7, _rig.Start(new Probe()).State.Count);
    }

    [Fact]
    public void State_that_would_not_come_back_is_refused_when_it_is_first_saved()
    {
        var error = Assert.Throws<StrategyException>(() => _rig.Start(new Keeper<Unreadable>(state => state.Prices.Add(1))));

        Assert.Contains("State.Prices would come back changed", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void State_that_is_too_large_ends_the_run_without_its_order_and_leaves_the_last_one_stored()
    {
        _rig.Start(new Probe { Starting = p => _ = (p.State.Count = 7, p.Once(p.Time + Minute, () => _ = (p.State.Text = new('x', 1_000_000), p.Main.Buy(Eth, 1)))) });

        Assert.Contains("over the limit of 1,000,000", Assert.Throws<StrategyException>(() => _rig.Test.Advance(Minute)).Message, StringComparison.Ordinal);
        var state = _rig.Start(new Probe()).State;
        Assert.Equal((7, null, 0m), (state.Count, state.Text, _rig.Position("local")));
    }

    [Theory]
    [InlineData("", "is damaged")]
    [InlineData("[]", "is damaged")]
    [InlineData("""{"Version":1}""", "is damaged")]
    [InlineData("""{"Version":1,"Connectors":[null]}""", "is damaged")]
    [InlineData("""{"Version":2,"Connectors":7}""", "newer version")]
    public void A_checkpoint_that_cannot_be_read_is_refused_and_left_as_it_is(string text, string cause)
    {
        Plant(_ => text);

        Assert.Contains(cause, Assert.Throws<StrategyException>(() => _rig.Start(new Probe())).Message, StringComparison.Ordinal);
        Assert.Equal(text, _rig.Checkpoint);
    }

    [Fact]
    public void A_checkpoint_of_version_1_opens_and_its_positions_give_way_to_those_of_a_new_exchange()
    {
        var stored = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Loop", "version-1.json"));
        Plant(connector => stored.Replace("STREAM", connector.StreamId, StringComparison.Ordinal));
        _rig.Test.Advance(Minute);
        (decimal, decimal, int) atStart = default;

        var probe = _rig.Start(new Probe { Starting = p => atStart = (p.Main.GetPosition(Eth).Amount, p.Main.GetBalance("USDC").Total, p.Main.OpenOrders.Count) });

        Assert.Equal((1.5m, 999_000m, 3), atStart);
        Assert.Empty(probe.Main.Positions);
        Assert.Equal((7, "probe:run-1"), (probe.State.Count, probe.State.Order.ToString()));
        Assert.Equal([EndReason.CancelledBeforeSending, EndReason.CancelledBeforeSending], probe.Own.OfType<OrderFailed>().Select(failed => failed.Reason));
        Assert.Equal(2_800m, Assert.Single(probe.Main.OpenOrders).Request.Trigger?.Price);
        Assert.Contains("\"OpenTime\":\"2025-12-31T23:59:00+00:00\"", _rig.Checkpoint, StringComparison.Ordinal);
    }

    [Fact]
    public void Callbacks_that_change_nothing_cost_no_commit()
    {
        var books = 0;
        _rig.ConfigureConnector = options => options.ReconcileInterval = TimeSpan.FromHours(1);
        _rig.Start(new Probe { Starting = p => _ = (p.Main.Buy(Eth, 1, 2_000), p.Repeat(TimeSpan.FromSeconds(1), () => p.Main.WatchOrderBook(Eth))), Book = (p, _) => p.Say($"{++books}") });
        _rig.Test.Advance(TimeSpan.FromSeconds(10));
        var commits = 0;
        _rig.Journals["local"]!.AfterCommit = () => Task.FromResult(commits++);

        Enumerable.Range(3_001, 20).ToList().ForEach(price => _rig.Test.SetPrice(Eth, price));

        Assert.Equal((21, 0), (books, commits));
    }

    public void Dispose() => _rig.Dispose();

    private void Plant(Func<Connector, string> checkpoint)
    {
        _rig.Start(new Stateless());
        _rig.Test.Connector.SavedState.Set("strategy/probe", checkpoint(_rig.Test.Connector));
        _rig.Test.Advance(TimeSpan.Zero);
        _rig.Crash();
    }

    internal sealed class Rich
    {
        public double Field;

        public Dictionary<ClientOrderId, decimal> Levels { get; set; } = [];

        public ExchangeOrderId? Last { get; set; }

        public Side Side { get; set; }

        public string Text { get; set; } = "";

        public bool IsEmpty => Levels.Count == 0;
    }

    private sealed class Unreadable
    {
        public List<decimal> Prices { get; } = [];
    }

    private sealed class Stateless : Strategy;

    private sealed class Keeper<TState> : Strategy<TState>
        where TState : class, new()
    {
        private readonly Action<TState> _change;

        public Keeper(Action<TState> change) => _change = change;

        public Keeper(Action<TState> change, JsonSerializerContext json)
            : base(json) => _change = change;

        protected override void OnStart() => _change(State);
    }

    [JsonSerializable(typeof(Rich))]
    private sealed partial class RichJson : JsonSerializerContext;
}
