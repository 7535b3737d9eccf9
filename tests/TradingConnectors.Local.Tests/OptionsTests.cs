using Microsoft.Extensions.Time.Testing;
using static TradingConnectors.Local.Tests.Requests;

namespace TradingConnectors.Local.Tests;

public class OptionsTests
{
    private static readonly Dictionary<string, LocalExchangeOptions> BadOptions = new()
    {
        ["TimeProvider null"] = new() { TimeProvider = null! },
        ["BlockInterval zero"] = new() { BlockInterval = TimeSpan.Zero },
        ["BlockInterval fractional"] = new() { BlockInterval = TimeSpan.FromMicroseconds(1_500) },
        ["BlockInterval long"] = new() { BlockInterval = TimeSpan.MaxValue },
        ["InitialBalance negative"] = new() { InitialBalance = -1 },
        ["InitialBalance huge"] = new() { InitialBalance = decimal.MaxValue },
        ["MakerFeeRate fine"] = new() { MakerFeeRate = 0.0000001m },
        ["MakerFeeRate percent"] = new() { MakerFeeRate = 1 },
        ["TakerFeeRate negative"] = new() { TakerFeeRate = -0.0001m },
    };

    public static TheoryData<string> Faults => [.. BadOptions.Keys];

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_bad_option_is_refused_by_name(string fault) =>
        Assert.Contains($"{fault.Split(' ')[0]} must be", Assert.Throws<ArgumentException>(() => new LocalExchange(BadOptions[fault])).Message);

    [Fact]
    public async Task The_balance_and_the_rates_are_those_that_the_options_had_at_the_start()
    {
        var options = new LocalExchangeOptions { ManualBlocks = true, SimulatedMarket = false, InitialBalance = 5_000, MakerFeeRate = -0.0002m };
        await using var exchange = new LocalExchange(options);
        options.InitialBalance = 0;
        exchange.Place("alice", Bid(1, 60_000));
        exchange.Place("bob", Ask(1, 60_000));
        await exchange.StepAsync();

        await using var alice = new Connector(exchange.Venue("alice"));
        await alice.StartAsync(TestContext.Current.CancellationToken);

        Assert.Equal(5_012, alice.GetBalance("USDC").Total);
        Assert.Equal(
            [("BTC-USD", 1m, 0.0001m), ("ETH-USD", 0.1m, 0.001m), ("SOL-USD", 0.01m, 0.1m)],
            alice.TradingRules.Select(rule => (rule.TradingPair, rule.PriceTick, rule.AmountStep)).Order());
    }

    [Theory]
    [InlineData(false, 4)]
    [InlineData(true, 0)]
    public async Task Advancing_a_fake_clock_makes_the_blocks_that_fall_due_unless_blocks_are_manual(bool manual, int blocks)
    {
        var clock = new FakeTimeProvider();
        var exchange = new LocalExchange(new() { TimeProvider = clock, ManualBlocks = manual, BlockInterval = TimeSpan.FromMilliseconds(500) });

        clock.Advance(TimeSpan.FromMilliseconds(2_499));
        await exchange.DisposeAsync();
        clock.Advance(TimeSpan.FromSeconds(10));

        Assert.Equal(1 + blocks, exchange.Height);
    }

    [Fact]
    public async Task A_leap_of_the_clock_does_not_expire_orders_ahead_of_their_blocks()
    {
        var clock = new FakeTimeProvider();
        await using var exchange = new LocalExchange(new() { TimeProvider = clock, SimulatedMarket = false });
        exchange.Place("alice", Bid(2, 60_000) with { Lifetime = TimeSpan.FromMinutes(1) });
        exchange.Place("bob", LongTerm(Ask(1, 60_000)));

        clock.Advance(TimeSpan.FromMinutes(2));

        Assert.Equal(1, exchange.GetPosition("alice", Btc).Amount);
        Assert.Empty(exchange.GetOpenOrderIds("alice"));
    }

    [Fact]
    public async Task The_default_exchange_fills_a_bid_at_the_starting_price_on_the_system_clock()
    {
        await using var exchange = new LocalExchange();
        await using var connector = new Connector(exchange.Venue("alice"));
        await connector.StartAsync(TestContext.Current.CancellationToken);

        var order = await connector.WaitForEndAsync(connector.Buy(Btc, 0.01m, 60_000m), TestContext.Current.CancellationToken);

        Assert.Equal(OrderState.Filled, order.State);
    }
}
