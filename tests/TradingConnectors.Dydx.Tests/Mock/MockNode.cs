using System.Collections.Concurrent;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using TradingConnectors.Dydx.Protos.Auth;
using TradingConnectors.Dydx.Protos.Blocks;
using TradingConnectors.Dydx.Protos.Transactions;

namespace TradingConnectors.Dydx.Tests;

/// <summary>A node with no chain behind it. It admits every transaction, includes none, and gives the answers that a test sets.</summary>
internal sealed class MockNode : IDisposable
{
    private readonly GrpcMock _server;

    public MockNode(Func<uint> height)
    {
        Answers["GetLatestBlock"] = () => new GetLatestBlockResponse
        {
            Block = new Block { Header = new Header { ChainId = ChainId, Height = Height ?? height(), Time = Timestamp.FromDateTimeOffset(MockIndexer.TimeOf(Height ?? height())) } },
        };
        Answers["Account"] = () => new QueryAccountResponse { Account = Packing.Pack(new BaseAccount { AccountNumber = 7, Sequence = 5 }) };
        Answers["BroadcastTx"] = () => Broadcasts.TryDequeue(out var next) ? next() : Verdict("", 0, "[]");
        _server = new GrpcMock(AnswerAsync);
    }

    public Uri Url => _server.Url;

    public string ChainId { get; set; } = "localdydxprotocol";

    /// <summary>Set to part the node from the indexer.</summary>
    public uint? Height { get; set; }

    /// <summary>By method. One may throw an <see cref="RpcException"/>; a method without one answers NOT_FOUND.</summary>
    public ConcurrentDictionary<string, Func<IMessage>> Answers { get; } = new();

    /// <summary>The answers to the next broadcasts.</summary>
    public ConcurrentQueue<Func<IMessage>> Broadcasts { get; } = new();

    /// <summary>The method of each call.</summary>
    public ConcurrentQueue<string> Asked { get; } = new();

    public ConcurrentQueue<Tx> Received { get; } = new();

    public static BroadcastTxResponse Verdict(string codespace, uint code, string log) => new() { TxResponse = new() { Codespace = codespace, Code = code, RawLog = log } };

    public void Refuse(string codespace, uint code, string log) => Broadcasts.Enqueue(() => Verdict(codespace, code, log));

    public void Fail(StatusCode status) => Broadcasts.Enqueue(() => throw new RpcException(new Status(status, "the gateway gave up")));

    public void Dispose() => _server.Dispose();

    private Task<byte[]> AnswerAsync(string service, string method, byte[] request)
    {
        Asked.Enqueue(method);
        if (method == "BroadcastTx")
        {
            Received.Enqueue(GrpcMock.TransactionIn(request));
        }

        return Task.FromResult(Answers.TryGetValue(method, out var answer) ? answer().ToByteArray() : throw new RpcException(new Status(StatusCode.NotFound, "not found")));
    }
}
