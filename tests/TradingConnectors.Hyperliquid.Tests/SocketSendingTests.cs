using System.Text.Json.Nodes;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class SocketSendingTests : ConnectorRig
{
    public SocketSendingTests()
    {
        Options.SendOverWebSocket = true;
    }

    [Fact]
    public async Task Orders_and_cancels_go_over_the_socket_and_get_their_own_answers()
    {
        await StartAsync();
        Exchange.Mute("orderUpdates");
        ClientOrderId[] ids = [Connector.Place(Bid(59_000)), Connector.Place(Bid(58_000))];
        await UntilAsync(() => Exchange.Posts.Count == 2);

        Exchange.Posts.Reverse().ToList().ForEach(Serve);
        await UntilAsync(() => ids.All(id => Story(id) == "Created"));
        var cancel = Connector.CancelAsync(ids[0], new CancelOptions(), TestContext.Current.CancellationToken);
        await UntilAsync(() => Exchange.Posts.Count == 3);
        Serve(Exchange.Posts[2]);

        Assert.Equal(CancelOutcome.Acknowledged, (await cancel).Outcome);
        Assert.Equal(58_000, Assert.Single(Exchange.OpenOrders).Price);
        Assert.Empty(Exchange.Actions);
    }

    [Theory]
    [InlineData("drop", false)]
    [InlineData("drop", true)]
    [InlineData("silence", false)]
    [InlineData("silence", true)]
    [InlineData("error", false)]
    [InlineData("error", true)]
    public async Task A_post_without_an_answer_is_repeated_over_HTTP_as_the_same_bytes_and_runs_once(string fault, bool hasRun)
    {
        await StartAsync();
        Exchange.Mute("orderUpdates");
        var id = Connector.Place(Bid(59_000));
        await UntilAsync(() => Exchange.Posts.Count == 1);
        var body = Body(Exchange.Posts[0]);
        if (hasRun)
        {
            Exchange.Deliver(body);
        }

        Cause(fault);
        await RunUntilAsync(() => Connector.GetOrder(id)!.State == OrderState.Open && (hasRun || Sent("order").Count > 0));

        Assert.Equal("Unconfirmed Created", Story(id));
        Assert.All(Sent("order"), copy => Assert.Equal(body, copy));
        Assert.Equal((1, 1), (Exchange.Orders.Count, Exchange.Posts.Count));
    }

    [Fact]
    public async Task A_cancel_goes_over_HTTP_while_the_socket_is_down()
    {
        await StartAsync();
        var id = Connector.Place(Bid(59_000));
        await UntilAsync(() => Exchange.Posts.Count == 1);
        Serve(Exchange.Posts[0]);
        await UntilAsync(() => Story(id) == "Created");
        Exchange.DropSockets();
        await UntilAsync(() => !Connector.IsReady);

        Connector.Cancel(id);

        await UntilAsync(() => Exchange.OpenOrders.Count == 0);
        Assert.Single(Sent("cancel"));
    }

    private static string Body(JsonNode post) => post["request"]!["payload"]!.ToJsonString();

    private void Serve(JsonNode post) => Answer(post, "action", Exchange.Deliver(Body(post)).Body);

    private void Answer(JsonNode post, string type, string payload) =>
        Exchange.Push($$"""{"channel":"post","data":{"id":{{post["id"]}},"response":{"type":"{{type}}","payload":{{payload}} } } }""");

    private void Cause(string fault)
    {
        switch (fault)
        {
            case "drop":
                Exchange.DropSockets();
                break;
            case "silence":
                Time.Advance(AttemptTimeout);
                break;
            default:
                Answer(Exchange.Posts[0], "error", "\"502 Bad Gateway\"");
                break;
        }
    }
}
