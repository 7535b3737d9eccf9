using Microsoft.Extensions.Time.Testing;
using static TradingConnectors.Dydx.Tests.MockIndexer;

namespace TradingConnectors.Dydx.Tests;

/// <summary>A stream that looks alive while a part of it is dead or behind.</summary>
public sealed class SilentFeedTests : MockedExchange
{
    private const string Pair = "ETH-USD";

    private readonly FakeTimeProvider _time;

    public SilentFeedTests()
    {
        _time = UseFakeTime();
        Options.SilenceTimeout = TimeSpan.FromDays(1);
        SetBook(3000);
        Indexer.Snapshots["v4_markets"] = Markets(3000);
    }

    [Fact]
    public async Task A_book_whose_subscription_has_died_is_asked_for_afresh_and_then_on_a_fresh_connection()
    {
        await StartAsync();

        SetBook(2700);
        await Trader.UntilAsync(() => Trader.Connector.GetOrderBook(Pair)?.BestBid == 2700);

        SetBook(2600);
        await Trader.UntilAsync(() => Trader.Connector.GetOrderBook(Pair)?.BestBid == 2600);
        Assert.True(Indexer.Subscribed.Count(channel => channel == "v4_subaccounts") > 1);
    }

    [Fact]
    public async Task Prices_whose_subscription_has_died_are_asked_for_afresh()
    {
        await StartAsync();
        await Trader.Connector.WatchPricesAsync(Pair, Token);

        Indexer.Snapshots["v4_markets"] = Markets(2700);
        Indexer.Answer("perpetualMarkets", ToJson(Markets(2700)));

        await Trader.UntilAsync(() => Trader.Connector.GetPrices(Pair)?.MarkPrice == 2700);
    }

    [Fact]
    public async Task A_price_whose_update_cannot_be_read_is_withdrawn_and_not_confirmed_by_later_blocks()
    {
        await StartAsync();
        await Trader.Connector.WatchPricesAsync(Pair, Token);
        Indexer.Snapshots["v4_markets"] = Markets(2700);

        await Indexer.PushAsync("v4_markets", new { oraclePrices = new Dictionary<string, object> { [Pair] = new { oraclePrice = "much" } } });

        await Trader.UntilAsync(() => Trader.Connector.GetPrices(Pair)?.MarkPrice == 2700);
    }

    [Fact]
    public async Task A_stream_that_repeats_one_height_while_the_chain_goes_on_is_replaced()
    {
        await StartAsync();
        Trader.Advance = async () =>
        {
            Indexer.Height++;
            _time.Advance(TimeSpan.FromSeconds(1));
            await Indexer.PushHeightAsync(1000);
        };

        await Trader.UntilAsync(() => Indexer.Subscribed.Count(channel => channel == "v4_subaccounts") > 1);
    }

    private static object Markets(int price) => new { markets = new Dictionary<string, object> { [Pair] = new { oraclePrice = price } } };

    private void SetBook(int bid)
    {
        var book = new { bids = new[] { new { price = bid, size = 1 } } };
        Indexer.Snapshots["v4_orderbook"] = book;
        Indexer.Answer("orderbooks", ToJson(book));
    }

    private async Task StartAsync()
    {
        ConnectorOptions.TradingPairs = [Pair];
        await Trader.StartAsync();
        Trader.Advance = async () =>
        {
            _time.Advance(TimeSpan.FromMilliseconds(250));
            if (_time.GetUtcNow() >= TimeOf(Indexer.Height + 1))
            {
                await Indexer.PushHeightAsync(++Indexer.Height);
            }
        };
    }
}
