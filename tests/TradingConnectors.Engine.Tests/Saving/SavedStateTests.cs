using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using static TradingConnectors.Engine.Tests.TestChain;

namespace TradingConnectors.Engine.Tests;

public class SavedStateTests
{
    // Written by version 1 from the chain that Busy makes. It must open for ever, so never write it again.
    private static readonly byte[] Version1 = File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Saving", "version-1.json"));

    private static readonly Dictionary<string, Action<JsonNode>> Faults = new()
    {
        ["$.state.height is not a whole number"] = state => state["height"] = 1.5,
        ["$.state.orders[0].quantums is not a whole number"] = state => state["orders"]![0]!["quantums"] = -5,
        ["$.state.feesCollected is not a whole number"] = state => state["feesCollected"] = JsonNode.Parse(new string('9', 1_001)),
        ["$.state.markets is not a list"] = state => state["markets"] = null,
        ["$.state is not an object with \"rules\""] = state => state.AsObject().Remove("rules"),
        ["a height of"] = state => state["height"] = long.MaxValue,
        ["a tick above zero"] = state => state["markets"]![0]!["subticksPerTick"] = 0,
        ["an oracle price above zero"] = state => state["markets"]![0]!["oraclePrice"] = 0,
        ["Market 0 is listed twice"] = state => Repeat(state["markets"]!),
        ["/128000 is listed twice"] = state => Repeat(state["subaccounts"]!),
        ["an id of its own"] = state => Repeat(state["orders"]!),
        ["a short-term id of its own"] = state => Repeat(state["fillAmounts"]!),
        ["an end within 80 blocks"] = state => state["fillAmounts"]![0]!["until"] = 1_000,
        ["Market 9 does not exist"] = state => state["orders"]![0]!["market"] = 9,
        ["off the tick"] = state => state["orders"]![0]!["subticks"] = 91,
        ["a part that is unfilled"] = state => state["orders"]![0]!["filled"] = 50,
        ["an expiry within"] = state => state["orders"]![0]!["goodTilBlockTime"] = 5,
        ["to be untriggered"] = state => state["orders"]![0]!["untriggered"] = true,
        ["an active market"] = state => state["markets"]![0]!["status"] = 6,
        ["progress if it is a TWAP"] = state => OrderOf(state, OrderKind.Twap).AsObject().Remove("progress"),
        ["remaining legs and quantums"] = state => OrderOf(state, OrderKind.Twap)["progress"]!["remainingLegs"] = 6,
        ["its TWAP before it"] = state => OrderOf(state, OrderKind.Twap)["clientId"] = 99,
        ["terms that fit its TWAP"] = state => OrderOf(state, OrderKind.TwapSuborder)["quantums"] = 500,
    };

    public static TheoryData<string> FaultNames => [.. Faults.Keys];

    [Fact]
    public void State_saved_by_version_1_opens_and_goes_on_like_the_chain_that_saved_it()
    {
        var original = Busy().Engine;
        original.Restart();

        var loaded = MatchingEngine.Load(Version1, _ => { });

        Assert.Equal((new BlockHeight(13), new BlockTime(3_662)), (loaded.Height, loaded.Time));
        Assert.Equal("1000000000000000000000000000001", loaded.GetUsdc(new("Zoë <1>", 128_000)).ToString());
        Assert.Equal([new(new(90), 30), new(new(80), 20), new(new(70), 5)], loaded.GetLevels(new(0), OrderSide.Buy, 9));
        Assert.Equal((1, 7, -1), (loaded.FeesCollected, loaded.InsuranceFund, loaded.FundingPool));
        Assert.Equal(-105 * 9_712, loaded.GetUnsettledFunding(Account("dave")));
        Assert.Same(ChainError.WithdrawalsAndTransfersBlocked, loaded.Withdraw(Account("alice"), 1));
        Assert.Equal(original.GetStoredOrders(), loaded.GetStoredOrders());
        foreach (var engine in (MatchingEngine[])[original, loaded])
        {
            Assert.Same(ChainError.OrderFullyFilled, engine.Place(Sell("bob", 20, 90)));
            engine.SetOraclePrice(new(0), 60);
            engine.CommitBlock(new(7_200));
            engine.CommitBlock(new(7_201));
        }

        Assert.Equal(Encoding.UTF8.GetString(original.Save()), Encoding.UTF8.GetString(loaded.Save()));
    }

    [Fact]
    public void Saving_leaves_out_what_is_not_committed_and_loses_none_of_it()
    {
        var chain = Busy();
        var before = chain.Engine.Save();
        chain.Place(Sell("bob", 10, 90, clientId: 1), LongTerm(Sell("bob", 5, 200)) with { GoodTilBlockTime = new(9_000) });

        Assert.Equal(before, chain.Engine.Save());

        chain.Commit();
        Assert.Equal(-30, chain.HoldingsOf("bob").Position);
    }

    [Fact]
    public void State_can_be_embedded_in_a_file_of_another_style()
    {
        var engine = Busy().Engine;
        using var file = new MemoryStream();
        using (var json = new Utf8JsonWriter(file, new() { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            json.WritePropertyName("engine");
            engine.Save(json);
            json.WriteString("history", "more");
            json.WriteEndObject();
        }

        using var document = JsonDocument.Parse(file.ToArray());

        Assert.Equal(engine.Save(), MatchingEngine.Load(document.RootElement.GetProperty("engine"), _ => { }).Save());
    }

    [Theory]
    [InlineData(true, new long[] { 9 })]
    [InlineData(false, new long[0])]
    public void Saved_equity_tiers_outlast_other_rules_unless_those_have_none(bool hasTiers, long[] limits)
    {
        var rules = Start with { Limits = new() { EquityTiers = hasTiers ? [new(0, 40)] : [] } };

        var loaded = MatchingEngine.Load(JsonElement.Parse(Version1), _ => { }, rules: rules);

        Assert.Equal(limits, loaded.Limits.EquityTiers.Select(tier => tier.Limit));
    }

    [Fact]
    public void Cutting_the_bytes_short_or_changing_any_one_is_refused_or_changes_nothing()
    {
        var saved = Busy().Engine.Save();
        for (var place = 0; place < saved.Length; place++)
        {
            var damaged = saved.ToArray();
            damaged[place] ^= (byte)(1 << (place % 8));
            Refusal(saved.AsMemory(0, place));

            // The case of a letter in an escape sequence means nothing.
            var error = Record.Exception(() => Assert.Equal(saved, MatchingEngine.Load(damaged, _ => { }).Save()));
            Assert.True(error is null or SavedStateException, $"Byte {place}: {error}");
        }
    }

    [Theory]
    [InlineData("""{"format":"tradingconnectors-engine","version":2}""", "the newer version 2")]
    [InlineData("""{"format":"tradingconnectors-engine","version":1,"sha256":"","state":{}}""", "checksum does not match")]
    [InlineData("""{"format":"tradingconnectors-engine","version":1,"sha256":"","state":"\ud800"}""", "not valid text")]
    [InlineData("""{"format":"tradingconnectors-engine","version":1,"sha256":"","state":[[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]]}""", "nested more than 16")]
    [InlineData("""{"version":1}""", "not the engine's saved state")]
    [InlineData("[]", "$ is not an object")]
    [InlineData("", "not JSON")]
    public void Data_of_another_kind_or_version_is_refused_with_its_cause(string json, string cause) =>
        Assert.Contains(cause, Refusal(Encoding.UTF8.GetBytes(json)));

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void State_that_is_wrong_under_a_true_checksum_is_refused_with_its_cause(string cause)
    {
        var saved = JsonNode.Parse(Version1)!;
        Faults[cause](saved["state"]!);
        using var state = JsonDocument.Parse(saved["state"]!.ToJsonString());
        saved["sha256"] = StateChecksum.Of(state.RootElement);

        Assert.Contains(cause, Refusal(Encoding.UTF8.GetBytes(saved.ToJsonString())));
    }

    private static string Refusal(ReadOnlyMemory<byte> saved) =>
        Assert.Throws<SavedStateException>(() => MatchingEngine.Load(saved, _ => Assert.Fail("An event was raised."))).Message;

    private static void Repeat(JsonNode list) => list.AsArray().Add(list[0]!.DeepClone());

    private static JsonNode OrderOf(JsonNode state, OrderKind kind) => state["orders"]!.AsArray().Single(order => (int)order!["kind"]! == (int)kind)!;

    /// <summary>A chain with something in every part of committed state.</summary>
    private static TestChain Busy()
    {
        var chain = new TestChain(Start with
        {
            Time = new(3_599),
            Fees = new(-110, 500),
            Markets = [TestChain.Market with { DefaultFundingPpm = 777, ImpactNotional = 500 }, TestChain.Market with { Id = new(4), InitialStatus = MarketStatus.Initializing }],
            Subaccounts = [Holder("dave", -9_000, 105), Holder("erin", 20_000, -105), Holder("fred", -2 * Rich, 5)],
            Limits = new() { EquityTiers = [new(0, 9)], ShortTermRate = [new(1, 400)], StatefulRate = [new(100, 20)] },
            Funding = new() { RateClampFactor = 5 },
            Liquidation = new() { MaxFeePpm = 15_000 },
            InsuranceFund = 7,
        });
        chain.Engine.Deposit(new("Zoë <1>", 128_000), ExactInt.Product(1, 1, 30) + 1);
        void Store(params Order[] orders) => chain.Place([.. orders.Select(order => order with { GoodTilBlockTime = new(9_000) })]);

        Store(LongTerm(Buy("alice", 50, 90)) with { TimeInForce = TimeInForce.PostOnly, ClientMetadata = 3, Builder = new("bob", 100), Router = "carl" });
        Store(Immediate(Conditional(Sell("dave", 50, 10), ConditionType.StopLoss, 80)) with { ReduceOnly = true }, Conditional(Buy("carl", 5, 70), ConditionType.TakeProfit, 100));
        chain.Commit();
        chain.Engine.Deposit(Account("erin"), 1);
        chain.Place(Sell("bob", 20, 90));
        Store(Twap(Buy("carl", 100, 80), tolerancePpm: 5));
        chain.CommitAfter(60);
        chain.Engine.SetOraclePrice(new(0), 101);
        chain.Engine.SetStatus(new(4), MarketStatus.Active);
        chain.CommitAfter(2);
        return chain;
    }
}
