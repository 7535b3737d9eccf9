using System.Buffers;
using System.Net;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace TradingConnectors.Benchmarks.Servers;

/// <summary>
/// As little of Hyperliquid as a connector needs to start, with one market and an empty account. It answers each order as
/// resting, under the next id. It verifies and keeps nothing, since its time is a part of both sides of a ratio.
/// </summary>
internal sealed class FixedReplyServer
{
    private long _lastOrderId;

    public static async Task<WebApplication> StartAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port: 0));
        var host = builder.Build();
        host.UseWebSockets();
        host.Run(new FixedReplyServer().AnswerAsync);
        await host.StartAsync();
        return host;
    }

    private static string Info(byte[] request) => (string?)JsonNode.Parse(request)!["type"] switch
    {
        "meta" => """{"universe":[{"name":"BTC","szDecimals":5,"maxLeverage":40}]}""",
        "spotMeta" => """{"tokens":[],"universe":[]}""",
        "perpDexs" => "[null]",
        "userRole" => """{"role":"user"}""",
        "userAbstraction" => "\"default\"",
        "spotClearinghouseState" => """{"balances":[]}""",
        "clearinghouseState" => """{"marginSummary":{"accountValue":"1000000","totalMarginUsed":"0"},"assetPositions":[]}""",
        "exchangeStatus" => new JsonObject { ["time"] = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() }.ToJsonString(),
        _ => "[]",
    };

    private static async Task AcknowledgeAsync(HttpContext context)
    {
        using var socket = await context.WebSockets.AcceptWebSocketAsync();
        var buffer = new byte[4096];
        while (await socket.ReceiveAsync(buffer, context.RequestAborted) is { MessageType: WebSocketMessageType.Text, Count: var length })
        {
            var request = JsonNode.Parse(buffer.AsSpan(0, length))!;
            var answer = new JsonObject { ["channel"] = request["subscription"] is null ? "pong" : "subscriptionResponse", ["data"] = request };
            await socket.SendAsync(Encoding.UTF8.GetBytes(answer.ToJsonString()), WebSocketMessageType.Text, endOfMessage: true, context.RequestAborted);
        }
    }

    private static async Task ReplyAsync(HttpContext context, Func<byte[], string> answer)
    {
        var read = await context.Request.BodyReader.ReadAtLeastAsync((int)context.Request.ContentLength!);
        var reply = Encoding.UTF8.GetBytes(answer(read.Buffer.ToArray()));
        context.Request.BodyReader.AdvanceTo(read.Buffer.End);
        context.Response.ContentType = "application/json";
        context.Response.ContentLength = reply.Length;
        await context.Response.BodyWriter.WriteAsync(reply);
    }

    private Task AnswerAsync(HttpContext context) => context.Request.Path.Value switch
    {
        "/exchange" => ReplyAsync(context, Statuses),
        "/info" => ReplyAsync(context, Info),
        _ => AcknowledgeAsync(context),
    };

    private string Statuses(byte[] request)
    {
        var reply = new StringBuilder("""{"status":"ok","response":{"type":"order","data":{"statuses":[""", capacity: 128);
        for (var left = request.AsSpan().Count("\"tif\""u8); left > 0; left--)
        {
            reply.Append("""{"resting":{"oid":""").Append(Interlocked.Increment(ref _lastOrderId)).Append(left > 1 ? "}}," : "}}");
        }

        return reply.Append("]}}}").ToString();
    }
}
