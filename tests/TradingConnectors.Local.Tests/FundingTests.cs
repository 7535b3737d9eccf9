using Microsoft.Extensions.Time.Testing;
using static TradingConnectors.Local.Tests.Requests;

namespace TradingConnectors.Local.Tests;

/// <summary>A block is a minute here, so sixty make an hour.</summary>
public class FundingTests() : SteppedExchangeTest(options => options.BlockInterval = TimeSpan.FromMinutes(1))
{
    [Fact]
    public async Task Each_hour_longs_pay_shorts_an_eighth_of_the_base_rate()
    {
        await TradeAsync(Bid(2, 60_000));

        await Exchange.StepAsync(58);
        Assert.Empty(Seen<FundingPaid>());
        await Exchange.StepAsync(61);

        Assert.Equal(2, Seen<FundingPaid>().Count);
        Assert.All(Seen<FundingPaid>(), paid => Assert.Equal((Btc, -1.5m, "USDC", 0.0000125m, 2m), (paid.TradingPair, paid.Amount, paid.Asset, paid.Rate, paid.PositionAmount)));
        Assert.Equal((1_000_000 - 60 - 3, 1_000_000 - 12 + 3), (Alice.GetBalance("USDC").Total, Exchange.GetBalance("bob").Total));
    }

    [Fact]
    public async Task A_book_below_the_oracle_price_makes_shorts_pay()
    {
        await TradeAsync(Bid(2, 60_000));
        Exchange.Place("carol", LongTerm(Ask(1, 59_940)));
        await Exchange.StepAsync(119);

        // In the second hour every sample is -1,000 ppm, and the base rate is 100.
        Assert.Equal((-0.0001125m, 13.5m), (Seen<FundingPaid>()[1].Rate, Seen<FundingPaid>()[1].Amount));
    }

    [Fact]
    public async Task Payments_during_a_cut_stream_are_caught_up_once()
    {
        await TradeAsync(Ask(2, 60_000));
        await Exchange.StepAsync(60);
        Network.MuteStream();
        await Exchange.StepAsync(120);

        await ReconnectAsync(() => Seen<FundingPaid>().Count >= 3);

        Assert.Equal([1, 2, 3], Seen<FundingPaid>().Select(paid => paid.PaidAt.Hour));
    }

    [Fact]
    public async Task Switched_off_it_charges_nothing()
    {
        await using var exchange = new LocalExchange(
            new() { TimeProvider = new FakeTimeProvider(), ManualBlocks = true, SimulatedMarket = false, BlockInterval = TimeSpan.FromHours(1), Funding = false });
        exchange.Place("bob", Ask(1, 60_000));
        exchange.Place("alice", Bid(1, 60_000));

        await exchange.StepAsync(5);

        Assert.Equal(999_970, exchange.GetBalance("alice").Total);
    }
}
