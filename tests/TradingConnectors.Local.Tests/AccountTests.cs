using System.Globalization;
using static TradingConnectors.Local.Tests.Requests;

namespace TradingConnectors.Local.Tests;

public class AccountTests : SteppedExchangeTest
{
    [Fact]
    public async Task Makers_and_takers_pay_their_own_rates()
    {
        await TradeAsync(Bid(1, 60_000));
        Alice.Place(Ask(1, 60_000));
        await Exchange.StepAsync();
        Exchange.Place("bob", Immediate(Bid(1, 60_000)));
        await Exchange.StepAsync();

        Assert.Equal([(Liquidity.Taker, 30m, "USDC"), (Liquidity.Maker, 6m, "USDC")], Seen<OrderFilled>().Select(fill => (fill.Liquidity, fill.Fee, fill.FeeCurrency)));
        Assert.Equal(new() { Asset = "USDC", Total = 999_964, Available = 999_964 }, Alice.GetBalance("USDC"));
    }

    [Fact]
    public async Task A_new_price_changes_equity_and_margin_with_the_next_block()
    {
        await TradeAsync(Bid(1, 60_000));

        Exchange.SetPrice("btc-usd", 61_000);
        Assert.Equal(999_970, Alice.GetBalance("USDC").Total);

        await Exchange.StepAsync();
        Assert.Equal(new() { Asset = "USDC", Total = 1_000_970, Available = 1_000_970 - 1_220 }, Alice.GetBalance("USDC"));
    }

    [Fact]
    public async Task Setting_the_balance_sets_the_equity_at_once()
    {
        await TradeAsync(Bid(1, 60_000));

        Exchange.SetBalance("alice", 1_000.5m);

        Assert.Equal(new() { Asset = "USDC", Total = 1_000.5m, Available = 0 }, Alice.GetBalance("USDC"));
    }

    [Theory]
    [InlineData(1, 3, 60_100)]
    [InlineData(-1, 1, 60_000)]
    [InlineData(-2, 0, 0)]
    [InlineData(-3, -1, 60_300)]
    public async Task A_new_connector_is_told_the_position_and_its_entry_price(int traded, int amount, int entryPrice)
    {
        await TradeAsync(Bid(2, 60_000));
        await TradeAsync(traded > 0 ? Bid(traded, 60_300) : Ask(-traded, 60_300));

        await using var second = new Connector(Exchange.Venue("alice"));
        await second.StartAsync(TestContext.Current.CancellationToken);

        Assert.Equal(new() { TradingPair = Btc, Amount = amount, EntryPrice = entryPrice }, second.GetPosition(Btc));
        Assert.Equal((amount, -amount), (Exchange.GetPosition("alice", Btc).Amount, Exchange.GetPosition("bob", Btc).Amount));
    }

    [Fact]
    public async Task Prices_amounts_and_fees_carry_no_trailing_zeros()
    {
        await TradeAsync(Bid(0.0100m, 60_000.0m));

        var fill = Assert.Single(Seen<OrderFilled>());
        Assert.Equal("60000 0.01 0.3", string.Create(CultureInfo.InvariantCulture, $"{fill.Price} {fill.Amount} {fill.Fee}"));
    }

    [Fact]
    public async Task Without_margin_a_long_term_order_fails_and_a_short_term_one_ends_at_its_first_match()
    {
        Exchange.SetBalance("alice", 1_000);
        Exchange.Place("bob", Ask(1, 60_000));
        var ids = Alice.Place([LongTerm(Bid(1, 60_000)), Bid(1, 60_000)]);

        await Exchange.StepAsync();

        Assert.Equal((OrderState.Failed, EndReason.InsufficientFunds, 0), Outcome(ids[0]));
        Assert.Contains("ErrStatefulOrderCollateralizationCheckFailed, clob code 3007", Assert.Single(Seen<OrderFailed>()).Message);
        Assert.Equal((OrderState.Cancelled, EndReason.InsufficientFunds, 0), Outcome(ids[1]));
    }

    [Fact]
    public async Task A_long_term_order_whose_margin_goes_before_its_block_fails_without_being_created()
    {
        Exchange.SetBalance("alice", 2_000);
        Exchange.Place("bob", Ask(1, 60_000));
        var ids = Alice.Place([LongTerm(Bid(1, 59_999)), Immediate(Bid(1, 60_000))]);

        await Exchange.StepAsync();

        Assert.Equal((OrderState.Failed, EndReason.InsufficientFunds, 0), Outcome(ids[0]));
        Assert.Equal(ids[1], Assert.Single(Seen<OrderCreated>()).ClientOrderId);
    }

    [Fact]
    public async Task A_reduce_only_order_needs_a_position_stops_at_zero_and_cannot_rest()
    {
        var reduce = Immediate(Ask(3, 60_000)) with { ReduceOnly = true };
        var flat = Alice.Place(reduce);
        await Exchange.StepAsync();
        await TradeAsync(Bid(1, 60_000));
        Exchange.Place("bob", Bid(3, 60_000));

        var ids = Alice.Place([reduce, reduce with { Type = OrderType.Limit }]);
        await Exchange.StepAsync();

        Assert.Equal((OrderState.Failed, EndReason.ReduceOnly, 0), Outcome(flat));
        Assert.Equal((OrderState.Cancelled, EndReason.ReduceOnly, 1), Outcome(ids[0]));
        Assert.Equal((OrderState.Failed, EndReason.Unsupported, 0), Outcome(ids[1]));
        Assert.Contains("must be immediate-or-cancel", Alice.GetOrder(ids[1])!.EndMessage);
    }

    [Fact]
    public async Task An_amount_beyond_the_chains_units_is_an_invalid_order()
    {
        var id = Alice.Buy(Btc, 2_000_000_000, 1);

        await Exchange.StepAsync();

        Assert.Equal((OrderState.Failed, EndReason.InvalidOrder, 0), Outcome(id));
    }
}
