using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Transport;
using TradingConnectors.Venues;
using WireMock;
using WireMock.Types;
using static TradingConnectors.Dydx.Tests.MockIndexer;

namespace TradingConnectors.Dydx.Tests;

public sealed class IndexerTests : MockedExchange
{
    [Theory]
    [InlineData(500, """{"errors":[{"msg":"Internal Server Error"}]}""", "HTTP 500")]
    [InlineData(403, "<html>forbidden</html>", "HTTP 403")]
    [InlineData(404, "<html>no such host</html>", "HTTP 404")]
    [InlineData(302, "", "HTTP 302")]
    [InlineData(200, "<html>maintenance</html>", "could not be read")]
    [InlineData(200, "null", "could not be read")]
    [InlineData(200, "{}", "could not be read")]
    public async Task An_answer_that_is_not_about_the_order_is_an_error_and_never_its_absence(int status, string body, string words)
    {
        Indexer.Answer("order", body, status);

        var failure = await Assert.ThrowsAsync<HttpRequestException>(() => Session.Indexer.FindOrderAsync(new ExchangeOrderId("some"), Token));

        Assert.Contains(words, failure.Message);
    }

    [Fact]
    public async Task A_429_holds_back_its_own_bucket_for_the_milliseconds_that_it_names()
    {
        var time = new FakeTimeProvider();
        Options.TimeProvider = time;
        Indexer.Answers["fills"] = _ => new ResponseMessage { StatusCode = 429, Headers = new Dictionary<string, WireMockList<string>> { ["Retry-After"] = new("1500") } };
        await Assert.ThrowsAsync<HttpRequestException>(() => Session.Indexer.GetFillsAsync(1, null, null, RequestPriority.Inquiry, Token));
        Indexer.Answers.Clear();

        var next = Session.Indexer.GetFillsAsync(1, null, null, RequestPriority.Inquiry, Token);
        time.Advance(TimeSpan.FromMilliseconds(1499));
        await Session.Indexer.GetHeightAsync(Token);
        Assert.Equal(["fills", "height"], Indexer.Asked);
        time.Advance(TimeSpan.FromMilliseconds(1));

        Assert.Empty((await next).Fills);
    }

    [Fact]
    public async Task Requests_keep_within_the_allowance_of_ten_seconds()
    {
        var time = new FakeTimeProvider();
        Options.TimeProvider = time;
        Options.RateLimits = new DydxRateLimits { IndexerRequestsPer10Seconds = 10 };

        var reads = Enumerable.Range(0, 12).Select(_ => Session.Indexer.GetHeightAsync(Token)).ToArray();
        await Task.WhenAll(reads[..7]);
        Assert.Equal(7, Indexer.Asked.Count);
        time.Advance(TimeSpan.FromSeconds(10));

        Assert.Equal(12, (await Task.WhenAll(reads)).Length);
    }

    [Theory]
    [InlineData(7)]
    [InlineData(1000)]
    [InlineData(2300)]
    public async Task Catching_up_loses_no_fill_however_many_share_a_block(int perBlock)
    {
        var all = Enumerable.Range(0, 5000).Select(index => (Id: $"fill-{index}", Height: (uint)(100 + (index / perBlock)))).ToList();
        Indexer.Answers["fills"] = request =>
        {
            var matching = all.FindAll(fill => !(fill.Height > Number(request, "createdBeforeOrAtHeight")));
            var limit = (int)Number(request, "limit")!;
            var rows = Number(request, "page") is { } page ? matching.Skip((int)(page - 1) * limit) : Enumerable.Reverse(matching);
            return Reply(ToJson(new { fills = rows.Take(limit).Select(fill => Fill(fill.Id, fill.Height)), totalResults = matching.Count }));
        };

        var (fills, isWhole) = await Session.Fills.ReadAsync(null, fill => fill.CreatedAtHeight >= 101, Token);

        Assert.True(isWhole);
        Assert.Equal(all.Where(fill => fill.Height >= 101).Select(fill => fill.Id).Order(), fills.Select(fill => fill.Id).Order());
        Assert.Equal(fills.Select(fill => fill.CreatedAtHeight).Order(), fills.Select(fill => fill.CreatedAtHeight));
    }

    [Fact]
    public async Task A_long_history_of_fills_leaves_requests_for_the_ends_of_orders()
    {
        var time = UseFakeTime();
        Options.RateLimits = new DydxRateLimits { IndexerRequestsPer10Seconds = 40 };

        // Earlier pages have used the share of background reads.
        await Task.WhenAll(Enumerable.Range(0, 24).Select(_ => Session.Indexer.GetFillsAsync(1, null, null, RequestPriority.Background, Token)));
        Indexer.Asked.Clear();
        Indexer.Answers["fills"] = request =>
        {
            var highest = (int)(Number(request, "createdBeforeOrAtHeight") ?? 4500);
            var heights = Enumerable.Range(0, Math.Min(highest, (int)Number(request, "limit")!)).Select(age => (uint)(highest - age));
            return Reply(ToJson(new { fills = heights.Select(height => Fill($"fill-{height}", height)) }));
        };
        var history = Session.Fills.ReadAsync(null, _ => true, Token);
        await Trader.UntilAsync(() => Indexer.Asked.Count == 3);

        var (recent, _) = await Session.Fills.ReadAsync(null, fill => fill.CreatedAtHeight > 4490, Token).WaitAsync(Trader.Patience, Token);

        Assert.Equal((10, false), (recent.Count, history.IsCompleted));
        time.Advance(TimeSpan.FromSeconds(10));
        Assert.Equal(4500, (await history).Fills.Count);
    }

    [Fact]
    public async Task An_unreadable_fill_costs_only_itself_and_the_read_says_so()
    {
        Indexer.Answer("fills", ToJson(new { fills = new[] { Fill("b", 5), Fill("bad", 5, size: "much"), Fill("a", 4) } }));

        var (fills, isWhole) = await Session.Fills.ReadAsync(null, _ => true, Token);

        Assert.Equal(["a", "b"], fills.Select(fill => fill.Id));
        Assert.False(isWhole);
    }

    [Fact]
    public async Task More_open_orders_than_one_answer_holds_are_all_listed()
    {
        var all = Enumerable.Range(0, 2600).Select(index => new
        {
            id = $"order-{index}",
            clientId = index,
            clobPairId = 1,
            orderFlags = index < 1300 ? 64 : 0,
            ticker = "ETH-USD",
            status = "OPEN",
            goodTilBlockTime = index < 1300 ? TimeOf((uint)(9000 - (index / 3))) : (DateTimeOffset?)null,
            goodTilBlock = index < 1300 ? (int?)null : 2000 - (index / 50),
        }).ToList();
        Indexer.Answers["orders"] = request => Reply(ToJson(all
            .Where(_ => request.GetParameter("type") is null)
            .Where(order => Number(request, "goodTilBlockBeforeOrAt") is not { } block || order.goodTilBlock <= block)
            .Where(order => request.GetParameter("goodTilBlockTimeBeforeOrAt") is not [var time] || order.goodTilBlockTime <= DateTimeOffset.Parse(time, null))
            .Take(1000)));

        var listed = await Session.Queries.GetOpenOrdersAsync(Token);

        Assert.Equal(all.Select(order => order.id).Order(), listed.Select(order => order.ExchangeOrderId.ToString()).Order());
    }

    [Fact]
    public async Task Funding_payments_are_read_page_after_page()
    {
        var all = Enumerable.Range(0, 1500).Select(index => new { createdAt = TimeOf((uint)(2000 - index)), ticker = "ETH-USD", size = "-2", side = "SHORT", rate = "1.25e-5", payment = "0.075" });
        Indexer.Answers["fundingPayments"] = request => Reply(ToJson(new { fundingPayments = all.Skip((int)(Number(request, "page")! - 1) * 1000).Take(1000) }));

        var payments = await Session.Account.GetFundingAsync(TimeOf(0), Token);

        Assert.Equal(1500, payments.Count);
        Assert.Equal(new FundingReport { TradingPair = "ETH-USD", Amount = 0.075m, Asset = "USDC", Rate = 0.0000125m, PositionAmount = -2, Timestamp = TimeOf(2000) }, payments[0]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Recent_funding_payments_take_one_page_however_long_the_history(bool isBoundApplied)
    {
        var all = Enumerable.Range(0, 43_800).Select(index => new { createdAt = TimeOf((uint)(50_000 - index)), ticker = "ETH-USD", size = "2", rate = "0.1", payment = "-1" });
        Indexer.Answers["fundingPayments"] = request =>
        {
            var from = DateTimeOffset.Parse(request.GetParameter("createdOnOrAfter")![0], null);
            var rows = all.Where(row => !isBoundApplied || row.createdAt >= from);
            return Reply(ToJson(new { fundingPayments = rows.Skip((int)(Number(request, "page")! - 1) * 1000).Take(1000) }));
        };

        var payments = await Session.Account.GetFundingAsync(TimeOf(49_998), Token);

        Assert.Equal((3, 1), (payments.Count, Indexer.Asked.Count));
    }

    [Fact]
    public async Task A_429_does_not_hold_back_the_markets_and_fails_a_book_at_once_since_an_exit_may_wait_for_either()
    {
        UseFakeTime();
        Indexer.Answers["height"] = _ => new ResponseMessage { StatusCode = 429, Headers = new Dictionary<string, WireMockList<string>> { ["Retry-After"] = new("9000") } };
        await Assert.ThrowsAsync<HttpRequestException>(() => Session.Indexer.GetHeightAsync(Token));

        Assert.Single((await Session.Indexer.GetMarketsAsync(Token).WaitAsync(Trader.Patience, Token)).Markets);
        Assert.Contains("Try again in 9 s", (await Assert.ThrowsAsync<HttpRequestException>(() => Session.Indexer.GetBookAsync("ETH-USD", Token))).Message);
    }

    [Fact]
    public async Task An_account_from_a_lagging_replica_is_dated_by_its_own_block_or_not_at_all()
    {
        var subaccount = new { equity = "5", freeCollateral = "-1", openPerpetualPositions = new { }, updatedAtHeight = "990", latestProcessedBlockHeight = "995" };
        Indexer.Answer("addresses", ToJson(new { subaccount }));
        await Assert.ThrowsAsync<HttpRequestException>(() => Session.Account.GetAccountAsync(Token));
        Session.Clock.NoteIndexed(new WireHeight(TimeOf(994), 994));

        var account = await Session.Account.GetAccountAsync(Token);

        Assert.Equal((TimeOf(994), new Balance { Asset = "USDC", Total = 5, Available = 0 }), (account.Timestamp, Assert.Single(account.Balances)));
    }
}
