using System.Collections.Concurrent;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Net.Client;
using TradingConnectors.Dydx.Protos.BlockTime;
using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Dydx.Protos.Transactions;

namespace TradingConnectors.Dydx.Tests;

/// <summary>What happens to one broadcast, given the way to pass it on.</summary>
internal delegate Task<byte[]> Fate(Func<Task<byte[]>> forward);

/// <summary>Stands between a venue and the sandbox's node, records broadcasts, and loses or holds those that a test names.</summary>
internal sealed class NodeProxy : IDisposable
{
    private static readonly Marshaller<byte[]> Bytes = new(bytes => bytes, bytes => bytes);

    private readonly GrpcChannel _node;
    private readonly GrpcMock _server;

    public NodeProxy(Uri node)
    {
        _node = GrpcChannel.ForAddress(node, new GrpcChannelOptions { HttpHandler = new SocketsHttpHandler { UseProxy = false }, DisposeHttpClient = true });
        _server = new GrpcMock(AnswerAsync);
    }

    public static Fate LoseRequest { get; } = _ => throw new RpcException(new Status(StatusCode.Unavailable, "The request was lost."));

    public static Fate LoseReply { get; } = async forward =>
    {
        await forward();
        throw new RpcException(new Status(StatusCode.Unavailable, "The reply was lost."));
    };

    /// <summary>The node admits the transaction, and no block ever includes it.</summary>
    public static Fate Swallow { get; } = _ => Task.FromResult(MockNode.Verdict("", 0, "[]").ToByteArray());

    public Uri Url => _server.Url;

    /// <summary>The fates of the next broadcasts. Later ones pass.</summary>
    public ConcurrentQueue<Fate> Fates { get; } = new();

    /// <summary>How far the height that is reported until the next broadcast lies from the node's own.</summary>
    public int HeightError { get; set; }

    /// <summary>Whether every call fails, as at a node that is down.</summary>
    public bool IsDown { get; set; }

    /// <summary>Calls are answered only once this has completed.</summary>
    public Task Stall { get; set; } = Task.CompletedTask;

    /// <summary>The method of each call.</summary>
    public ConcurrentQueue<string> Calls { get; } = new();

    public ConcurrentQueue<Tx> Sent { get; } = new();

    /// <summary>The node's answer to each broadcast that reached it, such as "sdk 32" or "ok".</summary>
    public ConcurrentQueue<string> Verdicts { get; } = new();

    public List<Order> Orders => [.. Messages<MsgPlaceOrder>().Select(message => message.Order)];

    public IEnumerable<T> Messages<T>()
        where T : IMessage, new() => Sent.Select(transaction => transaction.Body.Messages.Single()).Where(message => message.Is(new T().Descriptor)).Select(message => message.Unpack<T>());

    public void Dispose()
    {
        _server.Dispose();
        _node.Dispose();
    }

    private async Task<byte[]> AnswerAsync(string service, string method, byte[] request)
    {
        Calls.Enqueue(method);
        await Stall;
        if (IsDown)
        {
            throw new RpcException(new Status(StatusCode.Unavailable, "The node is down."));
        }

        if (method == "BroadcastTx")
        {
            HeightError = 0;
            Sent.Enqueue(GrpcMock.TransactionIn(request));
            return await (Fates.TryDequeue(out var fate) ? fate(BroadcastAsync) : BroadcastAsync());
        }

        var reply = await ForwardAsync();
        if (method == "PreviousBlockInfo")
        {
            var block = QueryPreviousBlockInfoResponse.Parser.ParseFrom(reply);
            block.Info.Height = (uint)(block.Info.Height + HeightError);
            return block.ToByteArray();
        }

        return reply;

        async Task<byte[]> ForwardAsync() =>
            await _node.CreateCallInvoker().AsyncUnaryCall(new Method<byte[], byte[]>(MethodType.Unary, service, method, Bytes, Bytes), null, default, request);

        async Task<byte[]> BroadcastAsync()
        {
            var answer = await ForwardAsync();
            var verdict = BroadcastTxResponse.Parser.ParseFrom(answer).TxResponse;
            Verdicts.Enqueue(verdict.Code == 0 ? "ok" : FormattableString.Invariant($"{verdict.Codespace} {verdict.Code}"));
            return answer;
        }
    }
}
