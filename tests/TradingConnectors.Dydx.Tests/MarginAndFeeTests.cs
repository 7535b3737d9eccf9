using System.Text.Json;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Dydx.Protos.FeeTiers;
using static TradingConnectors.Dydx.Tests.MockIndexer;

namespace TradingConnectors.Dydx.Tests;

/// <summary>The chain's rules that the sandbox lacks: margins that grow with open interest, a chosen leverage, and discounts.</summary>
public sealed class MarginAndFeeTests : MockedExchange
{
    private const string Pair = "ETH-USD";

    private readonly FakeTimeProvider _time;

    public MarginAndFeeTests()
    {
        _time = UseFakeTime();
        var market = new
        {
            ticker = Pair,
            clobPairId = "1",
            status = "ACTIVE",
            atomicResolution = -9,
            quantumConversionExponent = -9,
            stepBaseQuantums = 1_000_000,
            subticksPerTick = 100_000,
            oraclePrice = "1000",
            initialMarginFraction = "0.2",
            maintenanceMarginFraction = "0.1",
            openInterest = "0",
            baseOpenInterest = "99999",
            openInterestLowerCap = "1000000",
            openInterestUpperCap = "2000000",
        };
        Session.Markets.Load(new WireMarkets(new() { [Pair] = JsonElement.Parse(ToJson(market)) }));
        Indexer.Answer("addresses", """
            {"subaccount":{"equity":"1500","freeCollateral":"1100","updatedAtHeight":"900","latestProcessedBlockHeight":"1000",
            "openPerpetualPositions":{"ETH-USD":{"market":"ETH-USD","size":"-2","entryPrice":"900","unrealizedPnl":"-200"}}}}
            """);
        Node.Answers["UserFeeTier"] = () => new QueryUserFeeTierResponse { Tier = new() { MakerFeePpm = -110, TakerFeePpm = 450 } };
    }

    [Theory]
    [InlineData(1000, 400, 1100)]
    [InlineData(1500, 1200, 300)]
    [InlineData(2000, 2000, 0)]
    [InlineData(9000, 2000, 0)]
    public async Task The_initial_margin_follows_the_open_interest_on_the_stream_and_the_maintenance_margin_does_not(int openInterest, int marginUsed, int free)
    {
        Frames.Read(ToJson(new { type = "channel_data", channel = "v4_markets", contents = new { trading = new Dictionary<string, object> { [Pair] = new { openInterest } } } }));

        var summary = await Session.Margins.GetSummaryAsync(Token);

        Assert.Equal((1500, marginUsed, 200, free), (summary.Equity, summary.MarginUsed, summary.MaintenanceMargin, summary.FreeCollateral));
        Assert.Equal(marginUsed / 2000m, (await Session.Margins.GetCollateralTermsAsync(Pair, Token)).InitialMarginRate);
    }

    [Fact]
    public async Task A_leverage_that_the_owner_chose_raises_the_margin_and_is_remembered_while_the_node_is_down()
    {
        Node.Answers["Leverage"] = () => new QueryLeverageResponse { ClobPairLeverage = { new ClobPairLeverageInfo { ClobPairId = 1, CustomImfPpm = 500_000 } } };
        var first = await Session.Margins.GetSummaryAsync(Token);
        Node.Answers["Leverage"] = () => throw new RpcException(new Status(StatusCode.Unavailable, "down"));
        _time.Advance(TimeSpan.FromMinutes(1));

        var second = await Session.Margins.GetSummaryAsync(Token);

        Assert.Equal((1000, 1000, 2), (first.MarginUsed, second.MarginUsed, Node.Asked.Count(method => method == "Leverage")));
    }

    [Fact]
    public async Task A_summary_does_not_stand_in_for_the_report_that_a_fill_has_made_due()
    {
        await Session.Margins.GetSummaryAsync(Token);

        Assert.Null(Session.Account.Latest);
    }

    [Fact]
    public async Task Fees_take_the_markets_discount_while_it_runs_and_the_staking_discount_spares_a_rebate()
    {
        var now = _time.GetUtcNow();
        PerMarketFeeDiscountParams Discount(uint market, uint charge) =>
            new() { ClobPairId = market, ChargePpm = charge, StartTime = now.AddSeconds(10).ToTimestamp(), EndTime = now.AddSeconds(20).ToTimestamp() };
        Node.Answers["UserStakingTier"] = () => new QueryUserStakingTierResponse { DiscountPpm = 250_000 };
        Node.Answers["AllMarketFeeDiscountParams"] = () => new QueryAllMarketFeeDiscountParamsResponse { Params = { Discount(0, 0), Discount(1, 500_000) } };
        var rates = new List<(decimal, decimal)>();

        for (var step = 0; step < 3; step++)
        {
            var fees = await Session.Fees.GetRatesAsync(Session.Markets[Pair], Token);
            rates.Add((fees.Maker, fees.Taker));
            _time.Advance(TimeSpan.FromSeconds(10));
        }

        Assert.Equal([(-0.00011m, 0.000337m), (-0.000055m, 0.000168m), (-0.00011m, 0.000337m)], rates);
        Assert.Single(Node.Asked, "UserFeeTier");
    }

    [Fact]
    public async Task A_chain_from_before_the_discounts_gives_the_tier_but_a_discount_that_cannot_be_read_fails()
    {
        Node.Answers["UserStakingTier"] = Node.Answers["AllMarketFeeDiscountParams"] = () => throw new RpcException(new Status(StatusCode.Unimplemented, "unknown method"));
        Assert.Equal(new FeeRates { Maker = -0.00011m, Taker = 0.00045m }, await Session.Fees.GetRatesAsync(Session.Markets[Pair], Token));

        Node.Answers["UserStakingTier"] = () => throw new RpcException(new Status(StatusCode.Internal, "broken"));
        _time.Advance(TimeSpan.FromMinutes(1));

        await Assert.ThrowsAsync<IOException>(() => Session.Fees.GetRatesAsync(Session.Markets[Pair], Token));
    }
}
