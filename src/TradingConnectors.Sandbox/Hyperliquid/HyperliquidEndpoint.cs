using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The exchange's HTTP routes and its WebSocket. Requests and posts come through the gateway's faults.</summary>
internal sealed class HyperliquidEndpoint(HyperliquidSide side, RequestHandler requests, StreamHub streams, FaultyGateway gateway)
{
    public void Map(WebApplication host)
    {
        host.MapPost("/info", context => ServeAsync(context, requests.Info));
        host.MapPost("/exchange", context => ServeAsync(context, requests.Act));
        host.MapGet("/ws", new SocketEndpoint<StreamClient>
        {
            TryAdd = socket => side.Run(() => streams.TryAdd(socket)),
            NoRoom = Answer.TooManyRequests.ToHttp(),
            Receive = Receive,
            Remove = client => side.Run(() => streams.Remove(client)),
        }.ServeAsync);
    }

    private Task ServeAsync(HttpContext context, Func<JsonInput, Answer> answer) => JsonEndpoint.ServeAsync(context, body => gateway.CarryAsync(
        context,
        () => side.Run(() => answer(body)).ToHttp(),
        failure => failure == Delivery.TooManyRequests ? Answer.TooManyRequests.ToHttp() : FaultyGateway.PlainAnswer(failure)));

    private void Receive(StreamClient client, byte[] message, CancellationToken abandoned)
    {
        // A post that a fault holds up does not hold up the messages behind it.
        if (side.Run(() => streams.Receive(client, message)) is { } post && AnswerAsync(client, post, abandoned) is { IsFaulted: true } failed)
        {
            failed.GetAwaiter().GetResult();
        }
    }

    // What an action causes is published before it is answered, the harder order for a client.
    private async Task AnswerAsync(StreamClient client, Post post, CancellationToken abandoned)
    {
        Answer? answer = null;
        var delivery = await gateway.CarryPostAsync(() => answer = side.Run(() => post.Run(requests)), abandoned).ConfigureAwait(false);
        if (delivery != Delivery.Nothing)
        {
            side.Run(() => client.Send("post", post.Reply(delivery == Delivery.Reply ? answer! : new((int)delivery, null))));
        }
    }
}
