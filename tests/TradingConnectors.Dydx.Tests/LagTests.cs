using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Dydx.Protos.Clob;
using static TradingConnectors.Dydx.Tests.MockIndexer;

namespace TradingConnectors.Dydx.Tests;

/// <summary>What may be concluded when the node, the indexer and the clock disagree about how far the chain has come.</summary>
public sealed class LagTests : MockedExchange
{
    private static readonly WireOrder Resting = new() { Id = "resting", ClientId = 1, ClobPairId = 1, OrderFlags = 64, Ticker = "ETH-USD", Status = "OPEN" };

    [Theory]
    [InlineData(1000, false)]
    [InlineData(1001, true)]
    public async Task A_node_that_misses_an_order_is_believed_only_once_it_is_past_the_block_of_the_order(uint height, bool isBelieved)
    {
        var record = Observe(Resting with { CreatedAtHeight = 1000 });
        Node.Height = height;

        await MissAsync(record);

        Assert.Equal(isBelieved, record.DueBlock > 0);
    }

    [Fact]
    public async Task A_node_behind_the_indexer_does_not_end_an_order_whose_block_is_not_stated()
    {
        Node.Height = 900;
        await ReadHeightsAsync();
        var record = Observe(Resting);
        Node.Height = 950;

        await MissAsync(record);

        Assert.Equal(0u, record.DueBlock);
    }

    [Fact]
    public async Task The_total_of_a_missed_order_waits_for_the_highest_block_known()
    {
        var record = Observe(Resting with { CreatedAtHeight = 800 });
        Node.Height = 900;
        await ReadHeightsAsync();

        await MissAsync(record);

        Assert.Equal(1001u, record.DueBlock);
    }

    [Fact]
    public async Task An_order_that_one_node_of_a_balancer_missed_and_another_holds_lives_on()
    {
        var record = Observe(Resting with { CreatedAtHeight = 990 });
        await MissAsync(record);
        Node.Answers["StatefulOrder"] = () => new QueryStatefulOrderResponse();
        Indexer.Height += 5;
        await ReadHeightsAsync();

        await Session.StatefulCloser.CloseAsync(Token);

        Assert.Equal((null, 0u), (record.Final, record.DueBlock));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_halt_of_the_chain_does_not_use_up_a_TWAP(bool hasResumed)
    {
        var time = new FakeTimeProvider();
        Options.TimeProvider = time;
        var updatedAt = TimeOf(990).AddHours(hasResumed ? -1 : 0);
        var twap = new { id = "twap", clientId = 1, clobPairId = 1, orderFlags = 128, ticker = "ETH-USD", status = "OPEN", duration = 300, updatedAt, updatedAtHeight = 990 };
        Indexer.Answer("orders", ToJson(new[] { twap }));
        await ReadHeightsAsync();

        time.Advance(TimeSpan.FromHours(1));
        Assert.Single(await Session.Queries.GetOpenOrdersAsync(Token));

        Indexer.Height += 400;
        await ReadHeightsAsync();
        Assert.Empty(await Session.Queries.GetOpenOrdersAsync(Token));
    }

    [Theory]
    [InlineData(600, 870, false)]
    [InlineData(600, 950, true)]
    [InlineData(700, 870, true)]
    public async Task A_TWAP_is_spent_once_its_duration_has_passed_since_its_start_and_it_has_missed_two_legs(uint createdAtHeight, uint updatedAtHeight, bool isListed)
    {
        var updatedAt = TimeOf(updatedAtHeight);
        var twap = new { id = "twap", clientId = 1, clobPairId = 1, orderFlags = 128, ticker = "ETH-USD", status = "OPEN", duration = 300, interval = 30, createdAtHeight, updatedAt, updatedAtHeight };
        Indexer.Answer("orders", ToJson(new[] { twap }));
        await ReadHeightsAsync();

        Assert.Equal(isListed, (await Session.Queries.GetOpenOrdersAsync(Token)).Count == 1);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Ending_short_term_orders_reads_only_the_fills_of_their_own_blocks(bool beginsWithBareRemoval)
    {
        Indexer.Height = 5000;
        Indexer.Answers["fills"] = request =>
        {
            var top = (int)Number(request, "createdBeforeOrAtHeight")!;
            var heights = Enumerable.Range(1, top).Reverse().Take((int)Number(request, "limit")!);
            return Reply(ToJson(new { fills = heights.Select(height => Fill($"at {height}", (uint)height)) }));
        };
        var quote = Resting with { OrderFlags = 0, GoodTilBlock = 5000 };
        var first = Observe(beginsWithBareRemoval ? quote with { Status = "BEST_EFFORT_CANCELED", GoodTilBlock = null } : quote with { Id = "old", GoodTilBlock = 60 });
        var second = Observe(quote);

        await Session.ShortTermCloser.CloseAsync(Token);

        Assert.All([first, second], record => Assert.NotNull(record.Final));
        Assert.Equal(beginsWithBareRemoval ? 1 : 2, Indexer.Asked.Count(route => route == "fills"));
    }

    [Theory]
    [InlineData(1000, 9_000_000)]
    [InlineData(9_000_000, 1000)]
    public async Task An_indexer_of_another_chain_fails_the_start(uint nodeHeight, uint indexerHeight)
    {
        (Node.Height, Indexer.Height) = (nodeHeight, indexerHeight);

        var failure = await Assert.ThrowsAsync<VenueSetupException>(Trader.StartAsync);

        Assert.Contains("not on the same chain", failure.Message);
    }

    [Fact]
    public async Task A_first_node_that_stopped_long_ago_does_not_fail_a_start_that_has_another()
    {
        using var second = new MockNode(() => Indexer.Height);
        (Node.Height, Indexer.Height, Options.FallbackGrpcUrls) = (1000, 9_000_000, [second.Url]);

        await Trader.StartAsync();

        Assert.Equal(second.Url.Authority, Trader.Venue.Session.Nodes.Host);
    }

    [Fact]
    public async Task Fills_that_cannot_be_read_for_an_old_order_do_not_keep_a_newer_one_from_ending()
    {
        Indexer.Height = 5000;
        Indexer.Answers["fills"] = request => Number(request, "createdBeforeOrAtHeight") is 5000 or 2500 ? Reply("""{"fills":[]}""") : Reply("too slow", 504);
        var records = Enumerable.Range(1, 10).Select(index => Observe(Resting with { Id = $"quote {index}", OrderFlags = 0, GoodTilBlock = (uint)index * 500 })).ToList();

        await Assert.ThrowsAsync<HttpRequestException>(() => Session.ShortTermCloser.CloseAsync(Token));

        Assert.Equal(2, records.Count(record => record.Final is not null));
    }

    private OrderRecord Observe(WireOrder row)
    {
        Session.Ledger.Observe(row, isFrame: true);
        return Session.Ledger.Find(new ExchangeOrderId(row.Id))!;
    }

    private Task MissAsync(OrderRecord record) => Session.Queries.CheckIfGoneAsync(record, () => Task.FromResult(true), Token);

    private async Task ReadHeightsAsync()
    {
        await Session.Clock.ReadNodeAsync(Token);
        Session.Clock.NoteIndexed(await Session.Indexer.GetHeightAsync(Token));
    }
}
