using Grpc.Core;
using static TradingConnectors.Dydx.Tests.MockIndexer;
using static TradingConnectors.Dydx.Tests.Trader;

namespace TradingConnectors.Dydx.Tests;

/// <summary>A query that the venue can do without holds up neither a start nor the end of an order.</summary>
public sealed class OptionalQueryTests : MockedExchange
{
    [Theory]
    [InlineData("GetTx")]
    [InlineData("StatefulOrder")]
    public async Task A_lost_order_ends_although_the_node_keeps_failing_a_query_about_it(string method)
    {
        var time = UseFakeTime();
        Node.Answers[method] = () => throw new RpcException(new Status(StatusCode.Internal, "the index is broken"));
        await Trader.StartAsync();
        var id = Trader.Place(Bid());
        await Trader.UntilAsync(() => !Node.Received.IsEmpty);

        Indexer.Height += 100;
        await Indexer.PushHeightAsync(Indexer.Height);
        Trader.Advance = () => Task.Run(() => time.Advance(TimeSpan.FromMilliseconds(200)));

        await Trader.ExpectAsync(id, "Failed NeverArrived");
    }

    [Theory]
    [InlineData("GetAuthenticators")]
    [InlineData("EquityTierLimitConfiguration")]
    [InlineData("PreviousBlockInfo")]
    [InlineData("TWAP")]
    public async Task A_start_succeeds_although_a_query_keeps_failing(string query)
    {
        UseFakeTime();
        if (query == "GetAuthenticators")
        {
            (Options.AccountAddress, Options.AuthenticatorId) = (new DydxVenue(TestOptions.Unreachable()).Address, 3);
        }

        Node.Answers[query] = () => throw new RpcException(new Status(StatusCode.Unimplemented, "unknown service"));
        Indexer.Answers["orders"] = request => request.GetParameter("type")?[0] == query ? Reply("""{"errors":[{"msg":"type is invalid"}]}""", 400) : Reply("[]");

        await Trader.StartAsync().WaitAsync(Patience, Token);

        Assert.True(Trader.Connector.IsReady);
    }

    [Fact]
    public async Task A_failed_start_quotes_an_error_of_the_stream_that_names_no_subscription()
    {
        var time = UseFakeTime();
        (Indexer.Refusal, Indexer.NamesRefusedChannel) = ("Internal error, could not fetch data", false);
        Options.SubscribeTimeout = TimeSpan.FromSeconds(100);
        Trader.Advance = () => Task.Run(() => time.Advance(TimeSpan.FromMilliseconds(Indexer.Subscribed.IsEmpty ? 0 : 5000)));

        var start = Trader.StartAsync();
        await Trader.UntilAsync(() => start.IsCompleted);

        Assert.Contains("could not fetch data", (await Assert.ThrowsAsync<ConnectorException>(() => start)).Message);
    }

    [Theory]
    [InlineData("GEOBLOCKED")]
    [InlineData("COMPLIANCE_BLOCKED")]
    public async Task A_stream_that_refuses_a_blocked_account_fails_the_start_with_the_block(string code)
    {
        UseFakeTime();
        Indexer.Refusal = "not for you";
        Indexer.Answer("addresses", ToJson(new { errors = new[] { new { code } } }), 403);

        var failure = await Assert.ThrowsAsync<VenueSetupException>(() => Trader.StartAsync().WaitAsync(Patience, Token));

        Assert.Contains(code, failure.Message);
    }
}
