using TradingConnectors.Simulation.Checking;

namespace TradingConnectors.Simulation.Tests;

/// <summary>One order for 2 that executed 1 and was cancelled, with one thing changed in each test.</summary>
public sealed class CheckerTests
{
    private const string Own = """ "client_order_id":"c1","exchange_order_id":"e1","tag":"a" """;
    private const string Trade = """ "trade_id":"t1","trading_pair":"ETH-USD","side":"BUY","price":"3000","amount":"1","fee":"0.3" """;
    private const string Created = $""" "type":"ORDER_CREATED",{Own},"amount":"2" """;
    private const string Filled = $""" "type":"ORDER_FILLED",{Own},{Trade}""";
    private const string Cancelled = $""" "type":"ORDER_CANCELLED",{Own},"executed_amount":"1" """;
    private const string Modified = """ "type":"ORDER_MODIFIED","client_order_id":"c1","exchange_order_id":"e2","tag":"a","price":"2990","amount":"3" """;
    private const string Failed = $""" "type":"ORDER_FAILED",{Own}""";
    private const string ExternalFill = $""" "type":"EXTERNAL_FILL","exchange_order_id":"e1",{Trade}""";

    private static readonly AccountView Account = new() { Balance = 100, Positions = new Dictionary<string, decimal> { ["ETH-USD"] = 1 } };
    private static readonly LedgerOrder Order = new() { ExchangeOrderId = "e1", Tag = "a", EndedAt = DateTimeOffset.UnixEpoch };
    private static readonly LedgerOrder Replacement = Order with { ExchangeOrderId = "e2", Replacement = new(2990, 2) };
    private static readonly LedgerFill Fill = new() { TradeId = "t1", ExchangeOrderId = "e1", TradingPair = "ETH-USD", Side = "BUY", Price = 3000, Amount = 1, Fee = 0.3m };
    private static readonly ExchangeLedger Ledger = new() { Orders = [Order], Fills = [Fill], Funding = [], Account = Account };
    private static readonly Evidence Sound = new() { Events = Log(Created, Filled, Cancelled), Placements = [new() { Tag = "a" }], Ledger = Ledger, Connector = Account };

    [Fact]
    public void A_true_story_passes() => AssertBreaks(Sound);

    [Theory]
    [InlineData(Rule.EveryFillOnce, Created, Cancelled)]
    [InlineData(Rule.EveryFillOnce, Created, Filled, Filled, Cancelled)]
    [InlineData(Rule.EveryFillOnce, Created, ExternalFill, Cancelled)]
    [InlineData(Rule.EventsInOrder, Filled, Created, Cancelled)]
    [InlineData(Rule.EventsInOrder, Created, Cancelled, Filled)]
    [InlineData(Rule.EventsInOrder, Created, Created, Filled, Cancelled)]
    [InlineData(Rule.EventsInOrder, Created, Filled, Cancelled, Cancelled)]
    [InlineData(Rule.EveryOrderSettled, Created, Filled)]
    [InlineData(Rule.TrueEnding, Created, Filled, $""" "type":"ORDER_CANCELLED",{Own},"executed_amount":"0" """)]
    [InlineData(Rule.TrueEnding, Created, Filled, $""" "type":"ORDER_COMPLETED",{Own},"executed_amount":"1" """)]
    public void A_false_story_breaks_its_rule(Rule rule, params string[] events) => AssertBreaks(Sound with { Events = Log(events) }, rule);

    [Fact]
    public void A_failure_is_false_if_the_order_executed_or_was_still_live()
    {
        var unfilled = Sound with { Events = Log(Failed), Ledger = Ledger with { Fills = [] } };

        AssertBreaks(unfilled);
        AssertBreaks(Sound with { Events = Log(Failed) }, Rule.NoFalseFailure, Rule.EveryFillOnce);
        AssertBreaks(With(unfilled, Order with { EndedAt = null }), Rule.NoFalseFailure);
        AssertBreaks(With(unfilled, Order with { EndedAt = DateTimeOffset.UnixEpoch.AddDays(1) }), Rule.NoFalseFailure);
    }

    [Fact]
    public void A_second_order_from_one_placement_is_a_double_unless_it_is_a_modification()
    {
        var doubled = With(Sound, Order, Order with { ExchangeOrderId = "e2" });
        var told = Log(Created, Modified, Filled, Cancelled);

        AssertBreaks(doubled, Rule.NoOrderTwice, Rule.NoUnknownOrder);
        AssertBreaks(doubled with { Events = told }, Rule.NoOrderTwice, Rule.TrueModification);
        AssertBreaks(With(Sound, Order, Replacement) with { Events = told });
    }

    [Fact]
    public void Each_replacement_is_told_once_and_with_its_price()
    {
        var told = Sound with { Events = Log(Created, Modified, Filled, Cancelled) };

        AssertBreaks(With(Sound, Order, Replacement), Rule.TrueModification, Rule.NoUnknownOrder);
        AssertBreaks(told, Rule.TrueModification);
        AssertBreaks(With(told, Order, Replacement with { Replacement = new(2991, 2) }), Rule.TrueModification);
        AssertBreaks(With(told, Order, Replacement, Replacement with { ExchangeOrderId = "e3" }), Rule.TrueModification, Rule.NoUnknownOrder);
        AssertBreaks(With(Sound, Order, Replacement with { WasTurnedAway = true }));
    }

    [Fact]
    public void A_replacement_may_not_rest_with_more_than_is_left_of_the_total()
    {
        var told = Sound with { Events = Log(Created, Modified, Filled) };

        AssertBreaks(With(told, Order, Replacement with { EndedAt = null }));
        AssertBreaks(With(told, Order, Replacement with { EndedAt = null, Replacement = new(2990, 3) }), Rule.TrueModification);
    }

    [Fact]
    public void An_order_that_was_turned_away_needs_a_story_but_no_id_and_still_counts_as_a_double()
    {
        var turnedAway = Order with { ExchangeOrderId = "e2", WasTurnedAway = true };
        var failed = Sound with { Events = Log(Failed), Ledger = Ledger with { Fills = [] } };

        AssertBreaks(With(failed, turnedAway));
        AssertBreaks(With(Sound, Order, turnedAway with { Tag = "b" }), Rule.NoUnknownOrder);
        AssertBreaks(With(Sound, Order, turnedAway), Rule.NoOrderTwice);
    }

    [Fact]
    public void A_live_order_whose_events_name_no_id_must_have_the_true_one_in_its_snapshot()
    {
        var created = """ "type":"ORDER_CREATED","client_order_id":"c1","tag":"a","amount":"2" """;
        var exit = Sound with { Events = Log(created), Ledger = Ledger with { Orders = [Order with { EndedAt = null }], Fills = [] } };

        AssertBreaks(exit, Rule.NoUnknownOrder);
        AssertBreaks(exit with { LiveIds = new Dictionary<string, string> { ["a"] = "e2" } }, Rule.NoUnknownOrder);
        AssertBreaks(exit with { LiveIds = new Dictionary<string, string> { ["a"] = "e1" } });
    }

    [Fact]
    public void An_order_placed_elsewhere_must_be_known_while_it_is_live()
    {
        AssertBreaks(With(Sound, Order, Order with { ExchangeOrderId = "e2", Tag = null }));
        AssertBreaks(With(Sound, Order, new() { ExchangeOrderId = "e2", Tag = null }), Rule.NoUnknownOrder);
    }

    [Fact]
    public void A_placement_may_vanish_only_in_a_crash_and_only_if_it_never_arrived()
    {
        var cutOff = Sound with { Placements = [.. Sound.Placements, new() { Tag = "b", WasCutOff = true }] };

        AssertBreaks(cutOff);
        AssertBreaks(With(cutOff, Order, Order with { ExchangeOrderId = "e2", Tag = "b" }), Rule.NoUnknownOrder);
        AssertBreaks(Sound with { Placements = [.. Sound.Placements, new() { Tag = "b" }] }, Rule.EveryOrderSettled);
    }

    [Fact]
    public void A_live_order_passes_unless_it_is_unconfirmed_or_was_cancelled()
    {
        var live = With(Sound with { Events = Log(Created, Filled) }, Order with { EndedAt = null });

        AssertBreaks(live);
        AssertBreaks(live with { Unconfirmed = ["c1"] }, Rule.EveryOrderSettled);
        AssertBreaks(live with { IsAllCancelled = true }, Rule.EveryOrderSettled);
        AssertBreaks(live with { Placements = [new() { Tag = "a", WasCancelled = true }] }, Rule.EveryOrderSettled);
    }

    [Fact]
    public void An_order_that_executes_more_than_its_amount_under_one_id_is_a_double()
    {
        var small = $""" "type":"ORDER_CREATED",{Own},"amount":"0.5" """;
        var completed = $""" "type":"ORDER_COMPLETED",{Own},"executed_amount":"1" """;

        AssertBreaks(Sound with { Events = Log(small, Filled, completed) }, Rule.NoOrderTwice);
    }

    [Fact]
    public void The_last_event_about_a_position_has_to_be_true()
    {
        static string Position(int amount) => $""" "type":"POSITION_CHANGED","trading_pair":"ETH-USD","amount":"{amount}" """;

        AssertBreaks(Sound with { Events = Log(Created, Position(2), Filled, Position(1), Cancelled) });
        AssertBreaks(Sound with { Events = Log(Created, Position(1), Filled, Position(2), Cancelled) }, Rule.SameAccount);
    }

    [Fact]
    public void A_wrong_fee_payment_position_or_balance_is_caught()
    {
        AssertBreaks(Sound with { Ledger = Ledger with { Fills = [Fill with { Fee = 0.4m }] } }, Rule.EveryFillOnce);
        AssertBreaks(Sound with { Ledger = Ledger with { Funding = [-0.1m] } }, Rule.EveryPaymentOnce);
        AssertBreaks(Sound with { Connector = Account with { Positions = new Dictionary<string, decimal>() } }, Rule.SameAccount);
        AssertBreaks(Sound with { Connector = Account with { Balance = 99 } }, Rule.SameAccount);
    }

    [Fact]
    public void A_failed_exit_needs_an_obstacle_of_the_right_kind_on_its_pair_while_it_was_live()
    {
        var failure = $""" {Failed},"trading_pair":"ETH-USD","reason":"RATE_LIMITED" """;
        var refused = Sound with { Events = Log(failure), Ledger = Ledger with { Fills = [] }, Placements = [new() { Tag = "a", ExitPlacedAt = DateTimeOffset.UnixEpoch }] };
        var full = new Obstacle(ObstacleKind.NoRoom, "ETH-USD", DateTimeOffset.UnixEpoch);

        AssertBreaks(refused with { Obstacles = [full] });
        AssertBreaks(refused with { Placements = [new() { Tag = "a" }] });
        AssertBreaks(refused with { Obstacles = [full with { Kind = ObstacleKind.NoPrice }, full with { TradingPair = "BTC-USD" }, full with { At = full.At.AddSeconds(-1) }] }, Rule.WayOutOpen);
    }

    [Fact]
    public void A_reading_may_be_as_old_as_its_bound_and_no_older()
    {
        var reading = new Reading("the book", DateTimeOffset.UnixEpoch.AddSeconds(3), DateTimeOffset.UnixEpoch, TimeSpan.FromSeconds(3));

        AssertBreaks(Sound with { Readings = [reading] });
        AssertBreaks(Sound with { Readings = [reading with { At = reading.At.AddTicks(1) }] }, Rule.NothingStale);
    }

    [Fact]
    public void A_gap_in_the_sequence_is_caught() =>
        AssertBreaks(Sound with { Events = [.. Log(Created, Created, Filled, Cancelled).Skip(1)] }, Rule.UnbrokenSequence);

    private static string[] Log(params string[] events) =>
        [.. events.Select((keys, index) => $$"""{"sequence":{{index + 1}},"timestamp":1000,"stream_id":"s",{{keys}}}""")];

    private static Evidence With(Evidence evidence, params LedgerOrder[] orders) => evidence with { Ledger = evidence.Ledger with { Orders = orders } };

    private static void AssertBreaks(Evidence evidence, params Rule[] rules) =>
        Assert.Equal(rules.Order(), Checker.Check(evidence).Select(violation => violation.Rule).Distinct().Order());
}
