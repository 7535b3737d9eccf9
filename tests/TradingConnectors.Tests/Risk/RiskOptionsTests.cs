using Microsoft.Extensions.Configuration;
using static TradingConnectors.Tests.LimitedRig;

namespace TradingConnectors.Tests;

public sealed class RiskOptionsTests
{
    [Fact]
    public void The_options_bind_from_configuration_also_for_a_pair_with_a_colon()
    {
        var risk = Bind(("InitialMode", "ReduceOnly"), ("MaxMarkAge", "00:00:10"), ("PairLimits:0:TradingPair", "xyz:TSLA-USD"), ("PairLimits:0:MaxPosition", "2.5"));

        Assert.Equal((TradingMode.ReduceOnly, TimeSpan.FromSeconds(10)), (risk.InitialMode, risk.MaxMarkAge));
        Assert.Equal(("xyz:TSLA-USD", 2.5m), (Assert.Single(risk.PairLimits).TradingPair, risk.PairLimits[0].MaxPosition));
    }

    [Fact]
    public void Strict_binding_refuses_a_misspelt_or_unreadable_limit()
    {
        Assert.Throws<InvalidOperationException>(() => Bind(("PairLimits:0:TradingPair", Pair), ("PairLimits:0:MaxPositon", "2")));
        Assert.Throws<InvalidOperationException>(() => Bind(("PairLimits:0:TradingPair", Pair), ("PairLimits:0:MaxPosition", "2 ETH")));
    }

    [Theory]
    [InlineData("PriceBand", "5", "Risk.PriceBand must be a fraction")]
    [InlineData("MaxOpenOrders", "-1", "Risk.MaxOpenOrders must not be negative")]
    [InlineData("MaxMarkAge", "00:00:00", "Risk.MaxMarkAge must be above zero")]
    [InlineData("InitialMode", "7", "Risk.InitialMode must be")]
    [InlineData("PairLimits:0:MaxPosition", "-1", "Risk.PairLimits[0].MaxPosition must not be negative")]
    [InlineData("PairLimits:1:MaxPosition", "1", "Risk.PairLimits[1].TradingPair must name a pair")]
    [InlineData("PairLimits:1:TradingPair", "eth-usd", "Risk.PairLimits[1].TradingPair names a pair that an earlier entry has")]
    public void A_wrong_option_is_named(string key, string value, string message)
    {
        var error = Assert.Throws<ArgumentException>(() => With(Bind(("PairLimits:0:TradingPair", Pair), (key, value))));

        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Limits_for_an_unknown_pair_fail_the_start()
    {
        var error = Assert.Throws<ConnectorException>(() => With(new PairLimits { TradingPair = "ETHUSD", MaxPosition = 1 }));

        Assert.StartsWith("Risk.PairLimits names an unknown pair. The venue scripted lists no pair 'ETHUSD'", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_later_change_of_the_options_does_not_reach_the_connector()
    {
        var limits = new PairLimits { MaxPosition = 1 };
        using var rig = With(limits);

        limits.MaxPosition = 10;

        Assert.Equal(EndReason.PositionLimit, rig.Try(Limit(2)));
    }

    private static RiskOptions Bind(params (string Key, string? Value)[] settings) => new ConfigurationBuilder()
        .AddInMemoryCollection(settings.ToDictionary())
        .Build()
        .Get<RiskOptions>(binder => binder.ErrorOnUnknownConfiguration = true)!;
}
