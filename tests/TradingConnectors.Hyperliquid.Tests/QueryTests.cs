using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using WireMock;
using WireMock.RequestBuilders;
using WireMock.ResponseBuilders;
using WireMock.Server;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class QueryTests : IDisposable
{
    private readonly WireMockServer _server = WireMockServer.Start("http://127.0.0.1:0");
    private readonly RestClient _rest;
    private readonly InfoClient _info;
    private readonly FillHistory _fills;
    private readonly ConcurrentQueue<string> _log = new();
    private int _pagesServed;

    public QueryTests()
    {
        _rest = new RestClient(new Uri($"http://127.0.0.1:{_server.Port}/behind/a/proxy/"));
        _info = new InfoClient(_rest, RecordingFeed.User);
        _fills = new FillHistory(_rest, RecordingFeed.User, new RecordingLogger(_log));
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
    public async Task Paging_loses_no_fill_where_a_page_ends_inside_a_block_or_holds_only_spot_rows(int pageRows)
    {
        ServeFills([.. Enumerable.Range(0, 6500).Select(row => (row is >= 1900 and < 4100 ? "@1" : "BTC", 1000L + (row / 7)))], pageRows);

        var fills = await _fills.ReadAsync(1000, Gaps.Forbidden, Token);

        Assert.Equal(4300, fills.Count);
        Assert.Equal(fills.OrderBy(fill => fill.Timestamp), fills);
    }

    [Theory]
    [InlineData(499, 1)]
    [InlineData(700, 3)]
    public async Task A_block_that_fits_in_a_page_is_read_whole_and_a_small_one_takes_one_request(int rows, int requests)
    {
        ServeFills([.. Enumerable.Repeat(("BTC", 1000L), rows)]);

        Assert.Equal(rows, (await _fills.ReadAsync(0, Gaps.Forbidden, Token)).Count);
        Assert.Equal(requests, _pagesServed);
    }

    [Theory]
    [InlineData(500)]
    [InlineData(2000)]
    public async Task A_block_with_more_fills_than_a_page_is_an_error_or_a_logged_gap(int pageRows)
    {
        ServeFills([.. Enumerable.Repeat(("BTC", 1000L), pageRows + 1), ("BTC", 1001L)], pageRows);

        Assert.Contains("one millisecond", (await Assert.ThrowsAsync<HttpRequestException>(() => _fills.ReadAsync(0, Gaps.Forbidden, Token))).Message);
        Assert.Equal(pageRows + 1, (await _fills.ReadAsync(0, Gaps.LoggedTo(new RecordingLogger(_log)), Token)).Count);
        Assert.Matches("^Error.*one millisecond", Assert.Single(_log));
    }

    [Theory]
    [InlineData(9_999, false)]
    [InlineData(10_000, true)]
    public async Task Reaching_all_the_fills_that_the_exchange_keeps_is_logged_with_spot_rows_counted(int rows, bool isLogged)
    {
        ServeFills([.. Enumerable.Range(0, rows).Select(row => (row % 2 == 0 ? "@1" : "BTC", 1000L + (row / 7)))]);

        await _fills.ReadAsync(0, Gaps.Forbidden, Token);

        Assert.Equal(isLogged, _log.Any(line => line.Contains("older ones may be missing")));
    }

    [Theory]
    [InlineData("""[{"coin":"BTC","side":"B"}]""")]
    [InlineData("[null]")]
    [InlineData("null")]
    public async Task A_row_that_cannot_be_read_fails_a_query_that_forbids_gaps(string body)
    {
        Serve(Response.Create().WithBody(body));

        Assert.Contains("could not be read", (await Assert.ThrowsAsync<HttpRequestException>(() => _fills.ReadAsync(0, Gaps.Forbidden, Token))).Message);
        Assert.Contains("could not be read", (await Assert.ThrowsAsync<HttpRequestException>(() => _info.GetOpenOrdersAsync(Gaps.Forbidden, Token))).Message);
    }

    [Fact]
    public async Task An_answer_over_the_size_limit_is_refused()
    {
        Serve(Response.Create().WithBody(new byte[RestClient.MaxResponseBytes + 1]));

        Assert.Contains($"{RestClient.MaxResponseBytes}", (await Assert.ThrowsAsync<HttpRequestException>(() => _info.GetOpenOrdersAsync(Gaps.Forbidden, Token))).Message);
    }

    [Fact]
    public async Task A_redirect_is_not_followed()
    {
        Serve(Response.Create().WithStatusCode(307).WithHeader("Location", "/elsewhere"));

        Assert.Contains("HTTP 307", (await Assert.ThrowsAsync<HttpRequestException>(() => _info.GetOpenOrdersAsync(Gaps.Forbidden, Token))).Message);
    }

    private void Serve(IResponseBuilder response) => _server.Given(Request.Create().WithPath("/behind/a/proxy/info")).RespondWith(response);

    private void ServeFills(List<(string Coin, long Time)> rows, int pageRows = 2000)
    {
        Serve(Response.Create().WithBody(Page));

        string Page(IRequestMessage request)
        {
            Interlocked.Increment(ref _pagesServed);
            var start = (long)JsonNode.Parse(request.Body!)!["startTime"]!;
            var page = rows.Index().Where(row => row.Item.Time >= start).Take(pageRows);
            return $"[{string.Join(',', page.Select(row => FrameTests.Fill(row.Item.Coin, row.Item.Time, tid: row.Index + 1)))}]";
        }
    }
}
