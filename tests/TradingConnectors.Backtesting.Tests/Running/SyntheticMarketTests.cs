using static TradingConnectors.Backtesting.Tests.Running.Runs;

namespace TradingConnectors.Backtesting.Tests.Running;

public sealed class SyntheticMarketTests
{
    [Fact]
    public void A_seed_gives_its_own_prices_at_each_reading()
    {
        var market = Market(1);

        Assert.Equal(Bids(market), Bids(market));
        Assert.NotEqual(Bids(market), Bids(new SyntheticMarket { Seed = 2, Duration = market.Duration }));

        static List<decimal> Bids(SyntheticMarket market) => [.. market.Read().OfType<BookEvent>().Select(book => book.Bids[0].Price)];
    }

    [Fact]
    public void Its_books_are_uncrossed_and_funding_falls_on_the_hour()
    {
        var events = Market(61).Read().ToList();

        Assert.All(events.OfType<BookEvent>(), book => Assert.True(book.Bids[0].Price < book.Asks[0].Price));
        Assert.Equal(Origin.AddHours(1), Assert.Single(events.OfType<FundingEvent>()).ExchangeTime);
        Assert.Equal(Origin.AddMinutes(61), events[^1].ExchangeTime);
    }
}
