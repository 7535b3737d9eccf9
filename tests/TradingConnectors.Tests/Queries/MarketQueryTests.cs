namespace TradingConnectors.Tests;

public sealed class MarketQueryTests : IDisposable
{
    private readonly DataVenue _venue = new(new ScriptedVenue { DataBound = TimeSpan.FromSeconds(10) });
    private readonly Rig _rig;

    public MarketQueryTests()
    {
        _rig = _venue.Connect();
    }

    private ConnectorMarketData Data => _rig.Connector.MarketData;

    public void Dispose() => _rig.Dispose();

    [Fact]
    public void All_funding_rates_are_read_in_pages_that_stop_soon_after_the_listing()
    {
        _venue.Rates.AddRange(Enumerable.Range(-999, 1000).Select(RateAt));
        _venue.BeforePage = _ => _venue.Pages.Count == 2 ? throw new IOException("HTTP 502.") : Task.CompletedTask;

        var reading = Data.GetFundingRatesAsync("eth-usd", DateTimeOffset.MinValue, DateTimeOffset.MaxValue, CancellationToken.None);
        _rig.Pass(1);

        Assert.Equal(_venue.Rates, _rig.Finish(reading));
        Assert.Equal(6, _venue.Pages.Count);
        Assert.All(_venue.Pages, page => Assert.Equal(TimeSpan.FromHours(400), page.Until - page.Since));
    }

    [Fact]
    public void A_range_of_funding_rates_has_its_start_and_not_its_end()
    {
        _venue.Rates.AddRange(Enumerable.Range(-9, 10).Select(RateAt));

        Assert.Equal([RateAt(-5), RateAt(-4)], _rig.Finish(Data.GetFundingRatesAsync(Pair, Start.AddHours(-5), Start.AddHours(-3), CancellationToken.None)));
    }

    [Fact]
    public void A_spot_market_has_no_funding()
    {
        _rig.Venue.Rules.Add(new TradingRule { TradingPair = "PURR/USDC", PriceTick = 0.0001m, AmountStep = 1 });

        var error = Assert.Throws<ConnectorException>(() => _rig.Finish(Data.GetFundingRatesAsync("purr/usdc", Start.AddDays(-1), Start, CancellationToken.None)));

        Assert.Equal("PURR/USDC is a spot market, and has no funding.", error.Message);
    }

    [Fact]
    public void All_prices_are_dated_and_leave_out_the_stale()
    {
        _venue.Prices.AddRange([PricesOf("SOL-USD", Start.AddSeconds(-9)), PricesOf("OLD-USD", Start.AddSeconds(-11)), PricesOf("BTC-USD", default)]);

        var prices = _rig.Finish(Data.GetAllPricesAsync(CancellationToken.None));

        Assert.Equal([("BTC-USD", Start), ("SOL-USD", Start.AddSeconds(-9))], prices.Select(each => (each.TradingPair, each.Timestamp)));
    }

    [Fact]
    public void Prices_that_are_all_stale_are_an_error()
    {
        _venue.Prices.Add(PricesOf(Pair, Start.AddMinutes(-1)));

        var reading = Data.GetAllPricesAsync(CancellationToken.None);
        _rig.Pass(1);

        Assert.Equal("Could not read the prices: the exchange's newest are 60.6 s old.", Assert.Throws<ConnectorException>(() => _rig.Finish(reading)).Message);
    }

    [Theory]
    [InlineData(Side.Buy, 1, 101.0)]
    [InlineData(Side.Buy, 4, 102.5)]
    [InlineData(Side.Buy, 4.1, null)]
    [InlineData(Side.Sell, 0.5, 99.0)]
    [InlineData(Side.Sell, 3, null)]
    public void The_average_price_walks_the_side_that_the_order_takes(Side side, double amount, double? expected)
    {
        var book = new OrderBook
        {
            TradingPair = Pair,
            Bids = [new() { Price = 99, Amount = 2 }],
            Asks = [new() { Price = 101, Amount = 1 }, new() { Price = 103, Amount = 3 }],
            Timestamp = Start,
        };

        Assert.Equal((decimal?)expected, book.AveragePriceFor(side, (decimal)amount));
    }

    [Fact]
    public void The_average_price_needs_an_amount() => Assert.Throws<ArgumentOutOfRangeException>(() => Book(99, 101).AveragePriceFor(Side.Buy, 0));

    [Fact]
    public void A_venue_written_against_the_release_gets_a_clear_error_from_each_query_at_once()
    {
        using var rig = new Rig();
        var (data, account) = (rig.Connector.MarketData, rig.Connector.Account);
        Task[] queries =
        [
            data.GetCandlesAsync(Pair, DataVenue.Minute, 1, CancellationToken.None),
            rig.Begin(async () => await data.WatchCandlesAsync(Pair, DataVenue.Minute, 1, CancellationToken.None).GetAsyncEnumerator().MoveNextAsync()),
            data.GetFundingRatesAsync(Pair, Start.AddDays(-1), Start, CancellationToken.None),
            data.GetAllPricesAsync(CancellationToken.None),
            account.GetSummaryAsync(CancellationToken.None),
            account.GetFeeRatesAsync(Pair, CancellationToken.None),
        ];

        Assert.Equal(
            [
                "The venue scripted has no candles.",
                "The venue scripted has no candles.",
                "Could not read the funding rates of ETH-USD: the venue has no funding history.",
                "Could not read the prices: the venue cannot read all prices at once.",
                "Could not read the account's summary: the venue states no equity or margin.",
                "Could not read the fee rates of ETH-USD: the venue states no fee rates.",
            ],
            queries.Select(query => Assert.Throws<ConnectorException>(() => rig.Finish(query)).Message));
    }

    [Fact]
    public void Queries_need_a_connector_that_has_started()
    {
        using var rig = new DataVenue().Connect(start: false);

        Assert.Throws<InvalidOperationException>(() => rig.Finish(rig.Connector.MarketData.GetCandlesAsync(Pair, DataVenue.Minute, 1, CancellationToken.None)));
        Assert.Throws<InvalidOperationException>(() => rig.Finish(rig.Connector.Account.GetSummaryAsync(CancellationToken.None)));
        Assert.Throws<InvalidOperationException>(() => rig.Finish(rig.Connector.ClosePositionAsync(Pair)));
    }

    private static HistoricalFundingRate RateAt(int hour) => new() { TradingPair = Pair, Rate = hour / 1_000_000m, Timestamp = Start.AddHours(hour) };

    private static MarketPrices PricesOf(string pair, DateTimeOffset time) => new() { TradingPair = pair, MarkPrice = 100, Timestamp = time };
}
