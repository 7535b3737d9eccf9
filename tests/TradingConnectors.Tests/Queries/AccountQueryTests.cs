namespace TradingConnectors.Tests;

public sealed class AccountQueryTests : IDisposable
{
    private readonly DataVenue _venue = new(new ScriptedVenue { DataBound = TimeSpan.FromMinutes(1) });
    private readonly Rig _rig;

    public AccountQueryTests()
    {
        _rig = _venue.Connect();
    }

    private ConnectorAccount Account => _rig.Connector.Account;

    public void Dispose() => _rig.Dispose();

    [Fact]
    public void A_summary_is_read_again_after_a_failure()
    {
        var reading = Account.GetSummaryAsync(CancellationToken.None);
        _rig.Run();
        var summary = SummaryAt(Start);
        _venue.OnSummary = () => summary;
        _rig.Pass(1);

        Assert.Same(summary, _rig.Finish(reading));
    }

    [Fact]
    public void A_stale_summary_is_an_error()
    {
        _venue.OnSummary = () => SummaryAt(Start.AddMinutes(-5));

        var reading = Account.GetSummaryAsync(CancellationToken.None);
        _rig.Pass(1);

        Assert.Contains("the exchange's report of the account is 300.6 s old", Assert.Throws<ConnectorException>(() => _rig.Finish(reading)).Message);
    }

    [Fact]
    public void Fee_rates_are_asked_for_in_the_venues_spelling() => Assert.Equal(0.0004m, _rig.Finish(Account.GetFeeRatesAsync("eth-usd", CancellationToken.None)).Taker);

    [Fact]
    public void Buying_power_is_the_free_collateral_times_the_leverage_and_its_amounts_allow_for_slippage_and_fees()
    {
        _rig.Pass(2);

        var power = _rig.Finish(Account.GetBuyingPowerAsync("eth-usd", CancellationToken.None));

        // A unit bought at 3,030 takes 303 of margin, 30 of loss against the mark and 3.03 of fees; one sold at 2,970 takes 300, 30 and 3.
        Assert.Equal((Pair, "USDC", 10_000m, Start.AddSeconds(2)), (power.TradingPair, power.Asset, power.Notional, power.Timestamp));
        Assert.Equal((2.9759m, 3.003m), (power.MaxBuyAmount, power.MaxSellAmount));
    }

    [Fact]
    public void Buying_power_counts_open_orders_and_the_position_as_a_budget_does()
    {
        _rig.Venue.Positions.Add(new Position { TradingPair = Pair, Amount = 2, EntryPrice = 3000 });
        _rig.Place(Limit(1));

        var power = _rig.Finish(Account.GetBuyingPowerAsync(Pair, CancellationToken.None));

        Assert.Equal([true, false], new[] { power.MaxBuyAmount, power.MaxBuyAmount + 0.0001m }.Select(amount => IsAffordable(Side.Buy, amount)));
        Assert.Equal([true, false], new[] { power.MaxSellAmount, power.MaxSellAmount + 0.0001m }.Select(amount => IsAffordable(Side.Sell, amount)));
        Assert.True(power.MaxBuyAmount < 2.9759m && power.MaxSellAmount > 3.003m);
    }

    [Fact]
    public void Past_fills_name_the_orders_that_the_connector_knows_and_raise_no_event()
    {
        var id = _rig.Place(Limit() with { Tag = "entry" });
        _rig.Venue.Fills.AddRange(
        [
            Fill("too old", 1, "other") with { Timestamp = Start.AddDays(-3) },
            Fill("earlier run", 1, "other") with { Timestamp = Start.AddDays(-2) },
            Fill("ours", 0.4m),
            Fill("too new", 0.1m) with { Timestamp = Start.AddSeconds(1) },
        ]);

        var fills = _rig.Finish(Account.GetFillsAsync(Start.AddDays(-2), Start.AddSeconds(1), CancellationToken.None));

        Assert.Equal([("earlier run", null, null), ("ours", id, "entry")], fills.Select(fill => (fill.TradeId, fill.ClientOrderId, fill.Tag)));
        Assert.Equal((0.4m, 3000m, 0.5m, Start.AddMilliseconds(1), IdOf("w1")), (fills[1].Amount, fills[1].Price, fills[1].Fee, fills[1].TradedAt, fills[1].ExchangeOrderId));
        Assert.Equal("Created", _rig.Story(id));
    }

    private static AccountSummary SummaryAt(DateTimeOffset time) =>
        new() { Asset = "USDC", Equity = 1000, MarginUsed = 0, MaintenanceMargin = 0, FreeCollateral = 1000, Positions = [], Timestamp = time };

    private bool IsAffordable(Side side, decimal amount) =>
        _rig.Finish(_rig.Connector.Risk.GetBudgetAsync([new OrderRequest { TradingPair = Pair, Side = side, Amount = amount, Type = OrderType.Market }]))[0].IsAffordable;
}
