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

    public QueryTests()
    {
        _rest = new RestClient(new Uri($"http://127.0.0.1:{_server.Port}/behind/a/proxy/"));
        _info = new InfoClient(_rest, RecordingFeed.User);
    }

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        _rest.Dispose();
        _server.Dispose();
    }

    [Fact]
    public async Task Paging_loses_no_fill_where_a_page_ends_inside_a_block_or_holds_only_spot_rows()
    {
        ServeFills([.. Enumerable.Range(0, 6500).Select(row => (row is >= 1900 and < 4100 ? "@1" : "BTC", 1000L + (row / 7)))]);

        var fills = await _info.GetFillsAsync(1000, Token);

        Assert.Equal(4300, fills.Count);
        Assert.Equal(fills.OrderBy(fill => fill.Timestamp), fills);
    }

    [Fact]
    public async Task A_block_with_more_fills_than_a_page_is_an_error()
    {
        ServeFills([.. Enumerable.Repeat(("BTC", 1000L), 2001)]);

        Assert.Contains("one millisecond", (await Assert.ThrowsAsync<HttpRequestException>(() => _info.GetFillsAsync(0, Token))).Message);
    }

    [Theory]
    [InlineData("""[{"coin":"BTC","side":"B"}]""")]
    [InlineData("[null]")]
    [InlineData("null")]
    public async Task A_row_that_cannot_be_read_fails_its_query(string body)
    {
        Serve(Response.Create().WithBody(body));

        Assert.Contains("could not be read", (await Assert.ThrowsAsync<HttpRequestException>(() => _info.GetFillsAsync(0, Token))).Message);
        Assert.Contains("could not be read", (await Assert.ThrowsAsync<HttpRequestException>(() => _info.GetOpenOrdersAsync(Token))).Message);
    }

    [Fact]
    public async Task An_answer_over_the_size_limit_is_refused()
    {
        Serve(Response.Create().WithBody(new byte[RestClient.MaxResponseBytes + 1]));

        Assert.Contains($"{RestClient.MaxResponseBytes}", (await Assert.ThrowsAsync<HttpRequestException>(() => _info.GetOpenOrdersAsync(Token))).Message);
    }

    [Fact]
    public async Task A_redirect_is_not_followed()
    {
        Serve(Response.Create().WithStatusCode(307).WithHeader("Location", "/elsewhere"));

        Assert.Contains("HTTP 307", (await Assert.ThrowsAsync<HttpRequestException>(() => _info.GetOpenOrdersAsync(Token))).Message);
    }

    private void Serve(IResponseBuilder response) => _server.Given(Request.Create().WithPath("/behind/a/proxy/info")).RespondWith(response);

    private void ServeFills(List<(string Coin, long Time)> rows)
    {
        Serve(Response.Create().WithBody(Page));

        string Page(IRequestMessage request)
        {
            var start = (long)JsonNode.Parse(request.Body!)!["startTime"]!;
            var page = rows.Index().Where(row => row.Item.Time >= start).Take(InfoClient.FillsPerPage);
            return $"[{string.Join(',', page.Select(row => FrameTests.Fill(row.Item.Coin, row.Item.Time, tid: row.Index + 1)))}]";
        }
    }
}
