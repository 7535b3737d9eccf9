using static TradingConnectors.Cli.Tests.Script;

namespace TradingConnectors.Cli.Tests;

public class OrderHistoryTests
{
    private const string Immediate = """ "timeInForce":"ioc","goodTilBlock":20 """;
    private const string Settle = """ "status":{"0":"finalSettlement"} """;

    [Fact]
    public Task A_replaced_order_comes_back_with_the_fills_of_its_id_once_its_replacement_has_filled() => AssertEndsAsync(
        "old open 50; new filled 50",
        Buy("old", 100), Sell("_a", 20), Buy("new", 50, Until(21)), Sell("_b", 30, id: 1), Block());

    [Fact]
    public Task A_replaced_order_keeps_its_own_total_while_its_replacement_lives() => AssertEndsAsync(
        "old removed REPLACED 20; new open 30",
        Buy("old", 100), Sell("_a", 20), Buy("new", 50, Until(21)), Sell("_b", 10, id: 1), Block());

    [Fact]
    public Task An_order_dropped_for_self_trade_comes_back_if_it_traded_in_that_block() => AssertEndsAsync(
        "bid open 20",
        Buy("bid", 100), Sell("_a", 20), Place("_own", "alice/0", "sell", 5, Immediate, id: 1), Block());

    [Fact]
    public Task A_refused_replacement_has_no_fills_and_leaves_the_old_order_alone() => AssertEndsAsync(
        "old open 20; new rejected 0",
        Buy("old", 100), Sell("_a", 20), Buy("new", 50, Until(19)));

    [Fact]
    public Task Pruning_resets_an_open_order_and_not_an_ended_one() => AssertEndsAsync(
        "old removed EXPIRED 20; new open 0",
        Buy("old", 100, Until(5)), Sell("_a", 20), Block("\"count\":9"), Buy("new", 100, Until(50)), Block("\"count\":35"));

    [Fact]
    public Task An_order_that_expires_as_its_fills_are_pruned_keeps_them_through_a_restart() => AssertEndsAsync(
        "new removed EXPIRED 20",
        Buy("_old", 100, Until(5)), Sell("_a", 20), Block("\"count\":9"), Buy("new", 100, Until(45)), Block("\"count\":35"), Restart);

    [Fact]
    public Task A_restart_takes_lost_fills_from_every_label_that_counted_them() => AssertEndsAsync(
        "first removed REPLACED 10; second removed RESTART 10; third removed RESTART 10; kept filled 10; lost removed RESTART 0",
        Buy("first", 100), Sell("kept", 10), Block(), Buy("second", 30, Until(21)), Sell("lost", 20, id: 1), Buy("third", 60, Until(22)), Sell("_a", 5, id: 2), Restart);

    [Fact]
    public Task An_immediate_order_keeps_its_reason_when_a_restart_loses_its_fill() => AssertEndsAsync(
        "ioc removed IMMEDIATE_OR_CANCEL_WOULD_REST_ON_BOOK 0",
        Sell("_a", 10), Buy("ioc", 30, Immediate), Restart);

    [Fact]
    public Task A_stored_order_whose_fill_a_restart_loses_is_open_again() => AssertEndsAsync(
        "bid open 10 stored",
        Buy("bid", 30, LongTerm), Block(), Sell("_a", 10), Block(), Sell("_b", 20, id: 1), Restart);

    [Fact]
    public Task A_stored_order_whose_removal_a_restart_loses_is_open_again() => AssertEndsAsync(
        "bid open 0 stored",
        Buy("bid", 30, LongTerm), Block(), Place("_own", "alice/0", "sell", 5), Restart);

    [Fact]
    public Task Two_labels_of_one_stored_id_each_have_their_own_story() => AssertEndsAsync(
        "first filled 10; twin rejected 0; second open 0 stored",
        Buy("first", 10, LongTerm), Block(), Sell("_a", 10), Buy("twin", 10, LongTerm), Block(), Buy("second", 10, LongTerm), Block());

    [Fact]
    public Task A_triggered_order_with_nothing_to_reduce_keeps_that_reason_after_it_expires() => AssertEndsAsync(
        "stop removed REDUCE_ONLY_RESIZE 0",
        Sell("stop", 10, """ "kind":"conditional","condition":"stopLoss","triggerSubticks":100,"reduceOnly":true,"timeInForce":"ioc","goodTilBlockTime":5 """),
        Block("\"count\":9"));

    [Fact]
    public Task A_twap_sums_its_legs_and_forgets_one_that_a_restart_loses() => AssertEndsAsync(
        "twap open 10 stored",
        Buy("twap", 30, Twap), Block(), Sell("_a", 10), Block(), Block("\"seconds\":99"), Sell("_b", 4, id: 1), Restart);

    [Fact]
    public Task A_cancelled_twap_keeps_its_sum_and_the_next_under_its_id_starts_afresh() => AssertEndsAsync(
        "first removed USER_CANCELED 4; second open 0 stored",
        Buy("first", 30, Twap), Block(), Sell("_a", 4), Cancel("first", "\"goodTilBlockTime\":1000"), Block(), Buy("second", 30, Twap), Block());

    [Fact]
    public Task Final_settlement_ends_each_kind_in_its_own_way() => AssertEndsAsync(
        "stored removed FINAL_SETTLEMENT 0; twap open 0 stored; traded removed INTERNAL_ERROR 5; untouched open 0",
        Buy("traded", 10), Buy("untouched", 10, id: 1), Buy("stored", 10, LongTerm), Buy("twap", 30, Twap), Block(), Sell("_a", 5), Block(Settle));

    [Fact]
    public Task A_twap_in_a_settled_market_ends_with_its_next_leg() => AssertEndsAsync(
        "twap removed UNSPECIFIED 0",
        Buy("twap", 30, Twap), Block(), Block(Settle), Block("\"seconds\":99"));

    /// <summary>Compares the last line's orders, but for the supporting ones whose label begins with an underscore.</summary>
    private static async Task AssertEndsAsync(string expected, params string[] steps)
    {
        var run = await ToolRun.ReplayAsync(Of(steps));

        Assert.Equal("", run.Errors);
        var stories =
            from order in run.Lines[^1].GetProperty("orders").EnumerateObject()
            where !order.Name.StartsWith('_')
            let state = order.Value
            let stored = state.GetProperty("stored").GetBoolean() ? " stored" : ""
            select $"{order.Name} {state.GetProperty("status")} {state.GetProperty("reason")} {state.GetProperty("filled")}{stored}".Replace("  ", " ");
        Assert.Equal(expected.Split("; ").Order(), stories.Order());
    }
}
