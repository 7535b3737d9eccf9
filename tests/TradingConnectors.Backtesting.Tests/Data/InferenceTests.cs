using System.Globalization;

namespace TradingConnectors.Backtesting.Tests.Data;

public sealed class InferenceTests
{
    [Theory]
    [InlineData("3000", "0.10", 20, "0.0250", "0.1", "0.001")]
    [InlineData("600", "0.5", 20, "0.5", "0.5", "0.1")]
    [InlineData("600", "0.5", 3, "0.5", "0.1", "0.1")]
    [InlineData("400", "0.25", 20, "0.5", "0.25", "0.1")]
    [InlineData("60000", "10", 20, "3", "1", "0.0001")]
    [InlineData("0.02", "0.000001", 20, "500", "0.000001", "1")]
    public void The_tick_and_step_are_the_last_digits_that_the_data_uses(string first, string rise, int count, string amount, string tick, string step)
    {
        var source = new ListedSource(Enumerable.Range(0, count).Select(index => ListedSource.Trade(index, Number(first) + (index * Number(rise)), Number(amount))));

        Assert.Equal($"ETH-USD has a price tick of {tick} and an amount step of {step}, both inferred from the start of the data.", Assert.Single(source.DescribeMarkets()).ToString());
    }

    [Theory]
    [InlineData("1.5", "0.0001")]
    [InlineData("12.25", "0.0001")]
    [InlineData("0.125", "0.001")]
    public void A_step_that_is_worth_more_than_any_exchange_asks_is_lowered(string amount, string step)
    {
        var source = new ListedSource(ListedSource.Trade(0, 60_000, Number(amount)));

        Assert.Equal(Number(step), Assert.Single(source.DescribeMarkets()).Rule.AmountStep);
    }

    [Fact]
    public void Later_data_changes_no_rule_and_an_endless_source_is_not_read_to_its_end()
    {
        var source = new ListedSource(Enumerable.InfiniteSequence(0, 1).Select(index => ListedSource.Trade(index, index < 100 ? 10.1m : 10.123m, 0.1m)));

        var market = Assert.Single(source.DescribeMarkets());

        Assert.Equal((0.1m, true, false, Rows.Start), (market.Rule.PriceTick, market.HasTrades, market.HasBooks, market.Start));
    }

    [Fact]
    public void A_rule_that_any_merged_source_gives_is_used_as_it_is()
    {
        var rule = new TradingRule { TradingPair = "ETH-USD", PriceTick = 0.05m, AmountStep = 2, MinNotional = 10 };
        var merged = MarketDataSource.Merge(new ListedSource(ListedSource.Trade(1, 10.123m, 1)), new ListedSource { Rules = { rule } });

        var market = Assert.Single(merged.DescribeMarkets());

        Assert.Equal((rule, false), (market.Rule, market.IsRuleInferred));
    }

    [Fact]
    public void A_market_whose_files_begin_long_after_the_others_is_described_too()
    {
        using var folder = new DataFolder();
        folder.Write("eth.csv", Rows.Trades("hyperliquid,ETH", Enumerable.Range(0, 3000).Select(id => $"{id},{id},buy,10.1,0.01")));
        folder.Write("eth-books.csv", Rows.Books("hyperliquid,ETH", "5000,10.123,1,10,1"));
        folder.Write("btc.csv", "time,open,high,low,close,volume\n1735789600,2.25,4,1,3,0.5\n1735789660,2,4,1,3,10\n");

        var markets = folder.Open().DescribeMarkets().Select(market => (market.TradingPair, market.Rule.PriceTick, market.Exchange, market.HasBooks, market.CandleInterval));

        Assert.Equal([("ETH-USD", 0.1m, "hyperliquid", true, null), ("BTC-USD", 0.01m, null, false, TimeSpan.FromMinutes(1))], markets);
    }

    private static decimal Number(string text) => decimal.Parse(text, CultureInfo.InvariantCulture);
}
