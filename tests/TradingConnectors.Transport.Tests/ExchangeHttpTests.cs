using System.Net;
using System.Text;

namespace TradingConnectors.Transport.Tests;

public sealed class ExchangeHttpTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(1, "/hold")]
    [InlineData(1, "/hold-body")]
    [InlineData(2, "/hold")]
    [InlineData(2, "/hold-body")]
    public async Task After_a_timeout_the_next_request_takes_a_fresh_connection_and_those_in_flight_carry_on(int version, string path)
    {
        await using var server = new HttpServer(version);
        using var http = ExchangeHttp.ClientFor(server.Url);
        var pooled = await FillPoolAsync(server, http, version);
        var inFlight = AskAsync(http, version, path, Token);
        var release = await server.NextHeldAsync();
        using var timeout = new CancellationTokenSource();
        var overdue = AskAsync(http, version, path, timeout.Token);
        await server.NextHeldAsync();

        await timeout.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => overdue);

        var fresh = await AskAsync(http, version, "/", Token);
        Assert.DoesNotContain(fresh, pooled);
        Assert.Equal(fresh, await AskAsync(http, version, "/", Token));
        release.SetResult();
        Assert.Contains(await inFlight, pooled);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task After_a_broken_answer_the_next_request_takes_a_fresh_connection(int version)
    {
        await using var server = new HttpServer(version);
        using var http = ExchangeHttp.ClientFor(server.Url);
        var pooled = await FillPoolAsync(server, http, version);

        await Assert.ThrowsAsync<HttpRequestException>(() => AskAsync(http, version, "/break", Token));

        Assert.DoesNotContain(await AskAsync(http, version, "/", Token), pooled);
    }

    [Fact]
    public async Task A_request_names_the_library_before_whatever_agent_it_named_already()
    {
        await using var server = new HttpServer(1);
        using var http = ExchangeHttp.ClientFor(server.Url);

        await AskAsync(http, 1, "/", Token);
        http.DefaultRequestHeaders.Add("User-Agent", "grpc-dotnet/2");
        await AskAsync(http, 1, "/", Token);

        Assert.Collection(
            server.UserAgents,
            agent => Assert.Matches(@"^TradingConnectors/\d\S+$", agent),
            agent => Assert.Matches(@"^TradingConnectors/\S+ grpc-dotnet/2$", agent));
    }

    [Fact]
    public async Task A_tap_sees_the_answers_and_failures_of_the_clients_made_under_it_and_of_no_other()
    {
        await using var server = new HttpServer(1);
        var tap = new RecordingTap();
        using var untapped = ExchangeHttp.ClientFor(server.Url);
        TrafficTap.Current = tap;
        using var http = ExchangeHttp.ClientFor(server.Url);

        await AskAsync(untapped, 1, "/", Token);
        var answer = await AskAsync(http, 1, "/", Token);
        await Assert.ThrowsAsync<HttpRequestException>(() => AskAsync(http, 1, "/break", Token));

        Assert.Equal(
            [("/", "question", HttpStatusCode.OK, answer, false), ("/break", "question", null, "", true)],
            tap.Calls.Select(call => (call.Url.AbsolutePath, Encoding.UTF8.GetString(call.Request), call.Status, Encoding.UTF8.GetString(call.Response), call.Failure is not null)));
    }

    private static async Task<string[]> FillPoolAsync(HttpServer server, HttpClient http, int version)
    {
        var requests = Enumerable.Range(0, 4).Select(_ => AskAsync(http, version, "/hold", Token)).ToArray();
        foreach (var held in await Task.WhenAll(requests.Select(_ => server.NextHeldAsync())))
        {
            held.SetResult();
        }

        return await Task.WhenAll(requests);
    }

    private static async Task<string> AskAsync(HttpClient http, int version, string path, CancellationToken token)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, path)
        {
            Content = new StringContent("question"),
            Version = version == 2 ? HttpVersion.Version20 : HttpVersion.Version11,
            VersionPolicy = HttpVersionPolicy.RequestVersionExact,
        };
        using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, token);
        return Encoding.UTF8.GetString(await ExchangeHttp.ReadBodyAsync(response, token));
    }
}
