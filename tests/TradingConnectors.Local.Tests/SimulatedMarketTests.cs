using Microsoft.Extensions.Time.Testing;
using static TradingConnectors.Local.Tests.Requests;

namespace TradingConnectors.Local.Tests;

public class SimulatedMarketTests
{
    public static TheoryData<string> Pairs => ["BTC-USD", "ETH-USD", "SOL-USD"];

    [Theory]
    [MemberData(nameof(Pairs))]
    public async Task The_book_is_quoted_from_the_start_with_a_spread_under_ten_basis_points_and_stays_near_its_anchor(string pair)
    {
        await using var exchange = Start(seed: 1);
        var anchor = pair switch { "BTC-USD" => 60_000m, "ETH-USD" => 3_000m, _ => 150m };
        HashSet<decimal> mids = [];

        for (var block = 0; block < 1_000; block++)
        {
            var book = exchange.GetOrderBook(pair);
            Assert.InRange((book.BestAsk!.Value - book.BestBid!.Value) / anchor, 0.0007m, 0.001m);
            Assert.InRange(book.MidPrice!.Value / anchor, 0.998m, 1.002m);
            mids.Add(book.MidPrice.Value);
            await exchange.StepAsync();
        }

        Assert.InRange(mids.Count, 10, 1_000);
    }

    [Fact]
    public async Task The_seed_decides_the_market()
    {
        Assert.Equal(await BooksAsync(seed: 7), await BooksAsync(seed: 7));
        Assert.NotEqual(await BooksAsync(seed: 7), await BooksAsync(seed: 8));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public async Task A_bid_at_the_starting_price_fills_within_three_seconds_on_the_default_seed(int blocksBefore)
    {
        await using var exchange = Start(new LocalExchangeOptions().Seed);
        while (exchange.Height <= blocksBefore)
        {
            await exchange.StepAsync();
        }

        exchange.Place("alice", LongTerm(Bid(0.01m, 60_000)));
        await exchange.StepAsync(12);

        Assert.Equal(0.01m, exchange.GetPosition("alice", Btc).Amount);
    }

    [Theory]
    [MemberData(nameof(Pairs))]
    public async Task A_quoter_inside_the_spread_gets_several_fills_on_each_side_within_five_seconds_on_any_seed(string pair)
    {
        for (var seed = 0; seed < 50; seed++)
        {
            await using var exchange = Start(seed);
            await using var quoter = new Connector(exchange.Venue("alice"), new() { TradingPairs = [pair] });
            await using var events = quoter.Subscribe();
            await quoter.StartAsync(TestContext.Current.CancellationToken);

            for (var round = 0; round < 10; round++)
            {
                var mid = quoter.GetOrderBook(pair)!.MidPrice!.Value;
                var bid = Bid(500 / mid, mid * 0.9997m) with { TradingPair = pair, Type = OrderType.PostOnly, Lifetime = TimeSpan.FromMilliseconds(500) };
                quoter.Place([bid, bid with { Side = Side.Sell, Price = mid * 1.0003m }]);
                await exchange.StepAsync(2);
            }

            List<Side> sides = [];
            while (events.TryRead(out var next))
            {
                sides.AddRange(next is OrderFilled fill ? [fill.Side] : []);
            }

            Assert.All(Enum.GetValues<Side>(), side => Assert.InRange(sides.Count(each => each == side), 3, 40));
            Assert.Equal(exchange.GetPosition("alice", pair).Amount, quoter.GetPosition(pair).Amount);
        }
    }

    [Fact]
    public async Task A_long_term_order_through_the_book_trades_at_the_makers_price()
    {
        await using var exchange = Start(seed: 1);
        await using var connector = new Connector(exchange.Venue("alice"));
        await connector.StartAsync(TestContext.Current.CancellationToken);

        var id = connector.Buy(Btc, 0.01m, 61_000);
        await exchange.StepAsync(2);

        Assert.InRange(connector.GetOrder(id)!.AveragePrice!.Value, 60_000, 60_050);
    }

    [Fact]
    public async Task The_market_follows_any_set_price_and_its_traders_survive_the_jumps()
    {
        await using var exchange = Start(seed: 1);
        foreach (var price in (decimal[])[1, 1_000_000_000, 1, 70_000])
        {
            exchange.Place("alice", Immediate(Bid(1, exchange.GetOrderBook(Btc).BestAsk!.Value)));
            await exchange.StepAsync(20);
            exchange.SetPrice(Btc, price);
            await exchange.StepAsync();
            exchange.SetBalance("alice", 1_000_000_000);
        }

        Assert.Equal(70_000, exchange.GetOrderBook(Btc).MidPrice);
        var before = exchange.GetPosition("alice", Btc).Amount;
        exchange.Place("alice", Ask(0.001m, 70_001));
        await exchange.StepAsync(4);
        Assert.Equal(before - 0.001m, exchange.GetPosition("alice", Btc).Amount);
        Assert.InRange(exchange.GetOrderBook(Btc).MidPrice!.Value, 69_900, 70_100);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30_000)]
    [InlineData(1_000_000_000)]
    public async Task The_simulated_traders_are_never_deleveraged_so_a_winner_keeps_the_position(int price)
    {
        await using var exchange = Start(seed: 1);
        exchange.SetPrice(Btc, price > 60_000 ? 100 : 900_000_000);
        await exchange.StepAsync();
        var side = price > 60_000 ? Side.Buy : Side.Sell;
        exchange.SetBalance("alice", 1_000_000_000_000);
        exchange.Place("alice", Market(side, 10_000));
        exchange.SetPrice(Btc, price);
        await exchange.StepAsync();
        var won = exchange.GetPosition("alice", Btc).Amount;

        await exchange.StepAsync(10);

        Assert.NotEqual(0, won);
        Assert.Equal((won, 1_000_000), (exchange.GetPosition("alice", Btc).Amount, exchange.InsuranceFund));
    }

    [Fact]
    public async Task After_days_of_funding_the_market_still_quotes_and_has_charged_the_base_rate()
    {
        await using var exchange = new LocalExchange(new() { TimeProvider = new FakeTimeProvider(), ManualBlocks = true, BlockInterval = TimeSpan.FromMinutes(2) });
        exchange.Place("alice", Market(Side.Buy, 1));
        await using var connector = new Connector(exchange.Venue("alice"));
        await using var events = connector.Subscribe();
        await connector.StartAsync(TestContext.Current.CancellationToken);

        await exchange.StepAsync(72 * 30);
        await connector.StopAsync(TestContext.Current.CancellationToken);

        var rates = await events.OfType<FundingPaid>().Select(paid => paid.Rate).ToListAsync(TestContext.Current.CancellationToken);
        Assert.Equal(Enumerable.Repeat(0.0000125m, 72), rates);
        Assert.InRange(exchange.GetOrderBook(Btc).MidPrice!.Value, 59_800, 60_200);
    }

    private static LocalExchange Start(int seed) => new(new() { TimeProvider = new FakeTimeProvider(), ManualBlocks = true, Seed = seed });

    private static async Task<List<BookLevel>> BooksAsync(int seed)
    {
        await using var exchange = Start(seed);
        await exchange.StepAsync(50);
        return [.. Listings.Defaults.Select(market => exchange.GetOrderBook(market.Pair)).SelectMany(book => book.Bids.Concat(book.Asks))];
    }
}
