using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using TradingConnectors.Transport;
using WireMock;
using WireMock.RequestBuilders;
using WireMock.ResponseBuilders;
using WireMock.Server;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class QueryTests : IDisposable
{
    private readonly WireMockServer _server = WireMockServer.Start("http://127.0.0.1:0");
    private readonly RestClient _rest;
    private readonly OrderQueries _orders;
    private readonly FillQueries _fills;
    private readonly ConcurrentQueue<string> _log = new();
    private int _pagesServed;

    public QueryTests()
    {
        _rest = new RestClient(new Uri($"http://127.0.0.1:{_server.Port}/behind/a/proxy/"), limiter: null);
        var markets = new MarketDirectory(_rest, new DexDirectory(_rest, []), new MarketNames(), Gaps.Forbidden);
        var logger = new RecordingLogger(_log);
        _orders = new OrderQueries(_rest, markets, new TriggerIds(), new ExchangeClock(_rest, TimeProvider.System, logger), RecordingFeed.User);
        _fills = new FillQueries(_rest, markets, new TriggerIds(), new ExchangeClock(_rest, TimeProvider.System, logger), RecordingFeed.User, logger);
    }

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        _rest.Dispose();
        _server.Dispose();
    }

    [Theory]
    [InlineData(500)]
    [InlineData(1999)]
    [InlineData(2000)]
    [InlineData(5000)]
    public async Task Paging_loses_no_fill_where_a_page_ends_inside_a_block_or_holds_only_outcome_rows(int pageRows)
    {
        ServeFills([.. Enumerable.Range(0, 6500).Select(row => (row is >= 1900 and < 4100 ? "#1" : "BTC", 1000L + (row / 7)))], pageRows);

        var fills = await _fills.OfOrdersAsync(1000, Gaps.Forbidden, Token);

        Assert.Equal(4300, fills.Count);
        Assert.Equal(fills.OrderBy(fill => fill.Timestamp), fills);
    }

    [Fact]
    public async Task A_catch_up_that_is_always_cut_short_goes_on_where_it_stopped()
    {
        ServeFills([.. Enumerable.Range(0, 4200).Select(row => ("BTC", 1000L + row))], fails: request => request % 2 == 0);

        await Assert.ThrowsAsync<HttpRequestException>(() => _fills.OfOrdersAsync(0, Gaps.Forbidden, Token));
        await Assert.ThrowsAsync<HttpRequestException>(() => _fills.OfOrdersAsync(0, Gaps.Forbidden, Token));

        Assert.Equal(4200, (await _fills.OfOrdersAsync(0, Gaps.Forbidden, Token)).Count);
    }

    [Theory]
    [InlineData(499, 1)]
    [InlineData(700, 3)]
    public async Task A_block_that_fits_in_a_page_is_read_whole_and_a_small_one_takes_one_request(int rows, int requests)
    {
        ServeFills([.. Enumerable.Repeat(("BTC", 1000L), rows)]);

        Assert.Equal(rows, (await _fills.OfOrdersAsync(0, Gaps.Forbidden, Token)).Count);
        Assert.Equal(requests, _pagesServed);
    }

    [Theory]
    [InlineData(500)]
    [InlineData(2000)]
    public async Task A_block_with_more_fills_than_a_page_is_an_error_or_a_logged_gap(int pageRows)
    {
        ServeFills([.. Enumerable.Repeat(("BTC", 1000L), pageRows + 1), ("BTC", 1001L)], pageRows);

        Assert.Contains("one millisecond", (await Assert.ThrowsAsync<HttpRequestException>(() => _fills.OfOrdersAsync(0, Gaps.Forbidden, Token))).Message);
        Assert.Equal(pageRows + 1, (await _fills.OfOrdersAsync(0, Gaps.LoggedTo(new RecordingLogger(_log)), Token)).Count);
        Assert.Matches("^Error.*one millisecond", Assert.Single(_log));
    }

    [Theory]
    [InlineData(9_999, false)]
    [InlineData(10_000, true)]
    public async Task Reaching_all_the_fills_that_the_exchange_keeps_is_logged_with_outcome_rows_counted(int rows, bool isLogged)
    {
        ServeFills([.. Enumerable.Range(0, rows).Select(row => (row % 2 == 0 ? "#1" : "BTC", 1000L + (row / 7)))]);

        await _fills.OfOrdersAsync(0, Gaps.Forbidden, Token);

        Assert.Equal(isLogged, _log.Any(line => line.Contains("older ones may be missing")));
    }

    [Theory]
    [InlineData("""[{"coin":"BTC","side":"B"}]""")]
    [InlineData("[null]")]
    [InlineData("null")]
    public async Task A_row_that_cannot_be_read_fails_a_query_that_forbids_gaps(string body)
    {
        Serve(Response.Create().WithBody(body));

        Assert.Contains("could not be read", (await Assert.ThrowsAsync<HttpRequestException>(() => _fills.OfOrdersAsync(0, Gaps.Forbidden, Token))).Message);
        Assert.Contains("could not be read", (await Assert.ThrowsAsync<HttpRequestException>(() => _orders.ListAsync([""], Gaps.Forbidden, Token))).Message);
    }

    [Fact]
    public async Task Funding_is_paged_without_losing_the_rest_of_an_hour()
    {
        var rows = Enumerable.Range(0, 1200).Select(row => (Coin: $"C{row % 7}", Time: 3_600_000L * (row / 7))).ToList();
        Serve(Response.Create().WithBody(request => List(rows.Where(row => row.Time >= Start(request)).Take(500).Select(row =>
            $$"""{"time":{{row.Time}},"delta":{"coin":"{{row.Coin}}","usdc":"1","szi":"1","fundingRate":"0"} }"""))));

        Assert.Equal(rows.Count, (await _fills.FundingAsync(0, Gaps.Forbidden, Token)).Count);
    }

    [Theory]
    [InlineData(0, 2500)]
    [InlineData(2400, 100)]
    public async Task Twap_slices_beyond_the_newest_page_are_fetched_by_time(long since, int count)
    {
        var rows = Enumerable.Range(0, 2500).Select(row => $$"""{"twapId":4,"fill":{{FrameTests.Fill(time: row)}} }""").ToList();
        Serve(Response.Create().WithBody(request => List(request.Body!.Contains("ByTime") ? rows.Skip((int)Start(request)).Take(2000) : rows.TakeLast(2000).Reverse())));

        var slices = await _fills.OfTwapsAsync(since, Gaps.Forbidden, Token);

        Assert.Equal(Enumerable.Range((int)since, count), slices.Select(slice => (int)slice.Timestamp.ToUnixTimeMilliseconds()));
        Assert.Equal("twap-4", slices[0].ExchangeOrderId.ToString());
    }

    [Fact]
    public async Task An_answer_over_the_size_limit_is_refused()
    {
        Serve(Response.Create().WithBody(new byte[ExchangeHttp.MaxResponseBytes + 1]));

        Assert.Contains($"{ExchangeHttp.MaxResponseBytes}", (await Assert.ThrowsAsync<HttpRequestException>(() => _orders.ListAsync([""], Gaps.Forbidden, Token))).Message);
    }

    [Fact]
    public async Task A_redirect_is_not_followed()
    {
        Serve(Response.Create().WithStatusCode(307).WithHeader("Location", "/elsewhere"));

        Assert.Contains("HTTP 307", (await Assert.ThrowsAsync<HttpRequestException>(() => _orders.ListAsync([""], Gaps.Forbidden, Token))).Message);
    }

    private static long Start(IRequestMessage request) => (long)JsonNode.Parse(request.Body!)!["startTime"]!;

    private static string List(IEnumerable<string> rows) => $"[{string.Join(',', rows)}]";

    private void Serve(IResponseBuilder response) => _server.Given(Request.Create().WithPath("/behind/a/proxy/info")).RespondWith(response);

    private void ServeFills(List<(string Coin, long Time)> rows, int pageRows = 2000, Predicate<int>? fails = null)
    {
        Serve(Response.Create().WithBody(Page));

        string Page(IRequestMessage request)
        {
            var served = Interlocked.Increment(ref _pagesServed);
            var start = Start(request);
            var page = rows.Index().Where(row => row.Item.Time >= start).Take(pageRows);
            return fails?.Invoke(served) == true ? "null" : List(page.Select(row => FrameTests.Fill(row.Item.Coin, row.Item.Time, tid: row.Index + 1)));
        }
    }
}
