using static TradingConnectors.Local.Tests.Requests;

namespace TradingConnectors.Local.Tests;

/// <summary>BTC and ETH have an initial margin of 2%, and a maintenance margin of 1.2%.</summary>
public sealed class AccountSummaryTests : SteppedExchangeTest
{
    private const string Eth = "ETH-USD";

    [Fact]
    public async Task The_summary_values_each_position_at_the_oracle_price()
    {
        await TradeAsync(Bid(1, 60_000));
        await TradeAsync(Ask(10, 3_000) with { TradingPair = Eth });
        Exchange.SetBalance("alice", 9_000);

        await JumpAsync(61_000);

        var summary = Exchange.GetAccountSummary("alice");
        Assert.Equal((10_000, 1_820, 1_092, 8_180), (summary.Equity, summary.MarginUsed, summary.MaintenanceMargin, summary.FreeCollateral));
        Assert.Equal(
            [(Btc, 1, 60_000, 61_000, 1_000, 6.1m), (Eth, -10, 3_000, 3_000, 0, 3)],
            summary.Positions.Select(each => (each.TradingPair, each.Amount, each.EntryPrice, each.MarkPrice, each.UnrealizedProfit, each.Leverage)));
    }

    [Theory]
    [InlineData(Side.Buy, false)]
    [InlineData(Side.Buy, true)]
    [InlineData(Side.Sell, false)]
    [InlineData(Side.Sell, true)]
    public async Task The_engine_liquidates_just_beyond_the_liquidation_price_and_not_before(Side side, bool holdsAnother)
    {
        await TradeAsync(Bid(0.7m, 60_000) with { Side = side });
        if (holdsAnother)
        {
            await TradeAsync(Ask(3, 3_000) with { TradingPair = Eth });

            // The engine may begin with either position.
            Exchange.Place("carol", LongTerm(Ask(3, 2_999.9m)) with { TradingPair = Eth });
        }

        Exchange.SetBalance("alice", 2_345.67m);
        var price = Exchange.GetAccountSummary("alice").Positions[0].LiquidationPrice!.Value;
        var beyond = side == Side.Buy ? -0.00001m : 0.00001m;
        Exchange.Place("carol", LongTerm(Bid(1, decimal.Round(price) + (side == Side.Buy ? 5 : -5))) with { Side = side });

        await JumpAsync(price - beyond);
        await Exchange.StepAsync(3);
        Assert.Empty(Seen<ExternalFill>());
        await JumpAsync(price + beyond);

        Assert.Equal(FillOrigin.Liquidation, Assert.Single(Seen<ExternalFill>()).Origin);
    }

    [Fact]
    public async Task A_long_that_is_paid_for_in_full_has_no_liquidation_price()
    {
        await TradeAsync(Bid(1, 60_000));

        Assert.Null(Assert.Single(Exchange.GetAccountSummary("alice").Positions).LiquidationPrice);
    }

    [Fact]
    public async Task Without_liquidation_a_bankrupt_position_has_no_liquidation_price_and_no_leverage()
    {
        await using var exchange = new LocalExchange(new() { ManualBlocks = true, SimulatedMarket = false, Liquidation = false, Funding = false, InitialBalance = 1_530 });
        exchange.Place("bob", Ask(1, 60_000));
        exchange.Place("alice", Bid(1, 60_000));
        exchange.SetPrice(Btc, 50_000);

        await exchange.StepAsync();

        var summary = exchange.GetAccountSummary("alice");
        Assert.Equal((-8_500, 0), (summary.Equity, summary.FreeCollateral));
        Assert.True(summary.Positions is [{ Leverage: null, LiquidationPrice: null }]);
    }
}
