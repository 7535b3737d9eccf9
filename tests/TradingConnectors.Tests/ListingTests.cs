using TradingConnectors.Venues;
using static TradingConnectors.Tests.LimitedRig;

namespace TradingConnectors.Tests;

public sealed class ListingTests
{
    private static readonly TradingRule Listed = new() { TradingPair = "NEW-USD", PriceTick = 1, AmountStep = 1 };

    [Fact]
    public void A_close_on_a_market_that_was_listed_after_the_start_goes_out()
    {
        using var rig = new Rig();
        rig.Venue.Rules.Add(Listed);

        var id = rig.Place(Close(25.5m) with { TradingPair = "new-usd" });

        Assert.Equal(("Created", "NEW-USD", 25), (rig.Story(id), rig.Order(id).TradingPair, rig.Order(id).Amount));
    }

    [Fact]
    public void A_close_that_a_cached_market_status_refuses_goes_out_once_the_markets_are_read_again()
    {
        using var rig = new Rig();
        rig.Venue.OnCheck = _ => rig.Venue.RuleReads > 1 ? null : new Refusal(EndReason.MarketClosed, "The market is paused.");

        Assert.Equal("Created", rig.Story(rig.Place(Close())));
    }

    [Fact]
    public void An_answer_that_comes_after_its_read_has_timed_out_does_not_replace_newer_rules()
    {
        using var rig = new Rig();
        var (late, old) = (new TaskCompletionSource<IReadOnlyList<TradingRule>>(), rig.Venue.Rules.ToList());
        rig.Venue.LateRules = late.Task;
        rig.Venue.Feed.MarketsChanged();
        rig.Run();
        (rig.Venue.LateRules, rig.Venue.Rules[0]) = (null, old[0] with { PriceTick = 0.5m });
        rig.Pass(120);

        late.SetResult(old);
        rig.Run();

        Assert.Equal(0.5m, rig.Connector.GetTradingRule(Pair)!.PriceTick);
    }

    [Fact]
    public void A_close_on_a_pair_that_does_not_exist_fails_after_one_read()
    {
        using var rig = new Rig();

        Assert.Equal((EndReason.UnknownPair, 2), (rig.Try(Close() with { TradingPair = "NONE-USD" }), rig.Venue.RuleReads));
    }

    [Theory]
    [InlineData("fill")]
    [InlineData("order")]
    [InlineData("position")]
    [InlineData("placing")]
    [InlineData("refusal")]
    [InlineData("venue")]
    [InlineData("watching")]
    public void Evidence_against_the_trading_rules_has_them_read_again(string evidence)
    {
        using var rig = new Rig();
        rig.Venue.Rules.Add(Listed);
        rig.Answer(SendResult.Refused(new Refusal(EndReason.InvalidOrder, "Price must be divisible by tick size.")));
        Action give = evidence switch
        {
            "fill" => () => rig.Stream(Fill("t1", 25) with { TradingPair = "NEW-USD" }),
            "order" => () => rig.Stream(Stranger(1, 1) with { TradingPair = "NEW-USD", Terms = Limit() with { TradingPair = "NEW-USD" } }),
            "position" => () => rig.Venue.Positions.Add(new Position { TradingPair = "NEW-USD", Amount = 25 }),
            "placing" => () => rig.Place(Limit() with { TradingPair = "NEW-USD" }),
            "refusal" => () => rig.Place(Limit()),
            "venue" => rig.Venue.Feed.MarketsChanged,
            _ => () => rig.Finish(rig.Connector.WatchPricesAsync("NEW-USD", CancellationToken.None)),
        };

        give();
        rig.Pass(evidence == "position" ? 36 : 0);

        Assert.NotNull(rig.Connector.GetTradingRule("NEW-USD"));
    }

    [Fact]
    public void A_pair_that_is_misspelt_all_the_time_costs_few_reads()
    {
        using var rig = new Rig();

        for (var second = 0; second < 300; second++)
        {
            rig.Place(Limit() with { TradingPair = "NONE-USD" });
            rig.Pass(1);
        }

        Assert.InRange(rig.Venue.RuleReads, 5, 10);
    }

    [Theory]
    [InlineData("BTC/USDC", "Did you mean UBTC/USDC?")]
    [InlineData("ETHUSD", "Did you mean ETH-USD?")]
    [InlineData("ETH-USDT", "Did you mean ETH-USD?")]
    [InlineData("ETH-PERP", "Did you mean ETH-USD?")]
    [InlineData("EHT-USD", "Did you mean ETH-USD?")]
    [InlineData("PEPE-USD", "Did you mean kPEPE-USD?")]
    [InlineData("TSLA-USD", "Did you mean xyz:TSLA-USD?")]
    [InlineData("ETH/USDC", "It has no spot market for ETH; the perpetual is ETH-USD.")]
    [InlineData("DOGE-USD", "A perpetual is written like BTC-USD, and a spot pair like PURR/USDC.")]
    public void A_missing_pair_names_its_near_match(string typed, string hint)
    {
        using var rig = new Rig(venue: new ScriptedVenue { Rules = { Listed with { TradingPair = "BTC-USD" }, Listed with { TradingPair = "UBTC/USDC" }, Listed with { TradingPair = "xyz:TSLA-USD" } } });

        Assert.Equal($"The venue scripted lists no pair '{typed}'. {hint}", rig.Order(rig.Place(Limit() with { TradingPair = typed })).EndMessage);
    }

    [Fact]
    public void A_missing_pair_has_the_reason_that_its_venue_knows()
    {
        using var rig = new Rig(venue: new ScriptedVenue { WhyMissing = "It was delisted." });

        Assert.Equal("The venue scripted lists no pair 'OLD-USD'. It was delisted.", rig.Order(rig.Place(Limit() with { TradingPair = "OLD-USD" })).EndMessage);
    }

    [Fact]
    public void Reads_of_a_misspelt_pair_keep_their_result_and_warn_once()
    {
        using var rig = new Rig();

        Assert.Equal((0, 0), (rig.Connector.GetPosition("ETHUSD").Amount, rig.Connector.GetPosition("ETHUSD").Amount));
        Assert.Empty(rig.Finish(rig.Connector.CancelAllAsync(new CancelAllOptions { TradingPair = "ETH-USDT" }, CancellationToken.None)));

        Assert.Equal(2, rig.Warnings.Count);
        Assert.All(rig.Warnings, line => Assert.Contains("Did you mean ETH-USD?", line, StringComparison.Ordinal));
    }

    [Fact]
    public void A_close_on_a_new_market_outlasts_one_failed_read_of_the_rules()
    {
        using var rig = new Rig();
        rig.Venue.Rules.Add(new() { TradingPair = "NEW-USD", PriceTick = 1, AmountStep = 1 });
        var reads = 0;
        rig.Venue.OnRules = () => _ = ++reads == 1 ? throw new IOException("HTTP 500.") : 0;

        var close = rig.Place(Close() with { TradingPair = "NEW-USD" });
        rig.Pass(5);

        Assert.Equal("Created", rig.Story(close));
    }

    [Fact]
    public void A_close_is_not_refused_by_an_amount_step_that_is_out_of_date()
    {
        using var rig = new Rig();
        rig.Venue.Rules[1] = rig.Venue.Rules[1] with { AmountStep = 0.1m };
        rig.Stream(Fill("t1", 0.5m, "elsewhere") with { TradingPair = "kPEPE-USD" });
        rig.Pass(10);

        var close = rig.Place(Close(0.5m) with { TradingPair = "kPEPE-USD" });
        rig.Pass(5);

        Assert.Equal("Created", rig.Story(close));
    }
}
