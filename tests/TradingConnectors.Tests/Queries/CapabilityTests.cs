using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

public sealed class CapabilityTests
{
    [Fact]
    public void Capabilities_follow_what_the_venues_check_refuses()
    {
        using var rig = new Rig();
        var can = rig.Connector.Capabilities;
        Assert.Equal([true, true, true, true], Orders());

        rig.Venue.OnCheck = request => request.StartsAtOnce ? null : new Refusal(EndReason.Unsupported, "No triggers or schedules.");
        Assert.Equal([false, false, false, true], Orders());

        rig.Venue.OnCheck = request => request is { ReduceOnly: true } or { Twap: not null, Type: OrderType.Limit } ? new Refusal(EndReason.InvalidOrder, "No.") : null;
        Assert.Equal([true, true, false, false], Orders());

        rig.Venue.OnCheck = _ => new Refusal(EndReason.BelowMinimum, "Only this sample is too small.");
        Assert.Equal([true, true, true, true], Orders());

        bool[] Orders() => [can.SupportsTriggerOrders, can.SupportsMarketTwap, can.SupportsLimitTwap, can.SupportsRestingReduceOnly];
    }

    [Fact]
    public void Reduce_only_is_judged_on_a_perpetual_where_there_are_spot_markets_too()
    {
        var venue = new ScriptedVenue { OnCheck = request => request.ReduceOnly && request.TradingPair.Contains('/') ? new Refusal(EndReason.Unsupported, "Not on spot.") : null };
        venue.Rules.Add(new TradingRule { TradingPair = "AAVE/USDC", PriceTick = 0.01m, AmountStep = 1 });
        using var rig = new Rig(venue: venue);

        Assert.Equal((true, true), (rig.Connector.Capabilities.SupportsSpot, rig.Connector.Capabilities.SupportsRestingReduceOnly));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void What_needs_no_trading_rules_is_known_before_the_start(bool hasAll)
    {
        using var rig = new Rig(venue: new ScriptedVenue { IsFullyFeatured = hasAll, HasOwnExpiry = hasAll }, start: false);
        var can = rig.Connector.Capabilities;

        Assert.Equal((hasAll, hasAll, hasAll), (can.SupportsModify, can.SupportsAttachedExits, can.SupportsOrderExpiry));
        Assert.Equal((AccountAccess.Trading, 0, false), (can.Access, can.CandleIntervals.Count, can.SupportsCandles(DataVenue.Minute)));
        Assert.Throws<InvalidOperationException>(() => can.SupportsTriggerOrders);
    }

    [Theory]
    [InlineData(60, true)]
    [InlineData(420, true)]
    [InlineData(90, false)]
    [InlineData(0, false)]
    [InlineData(-60, false)]
    public void An_interval_is_supported_if_it_can_be_built(int seconds, bool expected)
    {
        using var rig = new DataVenue().Connect(start: false);

        Assert.Equal(expected, rig.Connector.Capabilities.SupportsCandles(TimeSpan.FromSeconds(seconds)));
    }
}
