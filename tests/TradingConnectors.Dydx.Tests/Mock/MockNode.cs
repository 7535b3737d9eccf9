using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Globalization;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using TradingConnectors.Dydx.Protos.Auth;
using TradingConnectors.Dydx.Protos.Blocks;
using TradingConnectors.Dydx.Protos.Transactions;
using WireMock;
using WireMock.RequestBuilders;
using WireMock.ResponseBuilders;
using WireMock.Server;
using WireMock.Settings;
using WireMock.Types;
using WireMock.Util;

namespace TradingConnectors.Dydx.Tests;

/// <summary>A node with no chain behind it. It admits every transaction, includes none, and gives the answers that a test sets.</summary>
internal sealed class MockNode : IDisposable
{
    private readonly WireMockServer _server = WireMockServer.Start(new WireMockServerSettings { Urls = ["grpc://127.0.0.1:0"], UseHttp2 = true });

    public MockNode(Func<uint> height)
    {
        Answers["GetLatestBlock"] = () => new GetLatestBlockResponse
        {
            Block = new Block { Header = new Header { ChainId = ChainId, Height = height(), Time = Timestamp.FromDateTimeOffset(MockIndexer.TimeOf(height())) } },
        };
        Answers["Account"] = () => new QueryAccountResponse { Account = Packing.Pack(new BaseAccount { AccountNumber = 7, Sequence = 5 }) };
        Answers["BroadcastTx"] = () => Broadcasts.TryDequeue(out var next) ? next() : Verdict("", 0, "[]");
        _server.Given(Request.Create().UsingPost()).RespondWith(Response.Create().WithCallback(Respond));
    }

    public Uri Url => new($"http://127.0.0.1:{_server.Port}");

    public string ChainId { get; set; } = "localdydxprotocol";

    /// <summary>By method. One may throw an <see cref="RpcException"/>; a method without one answers NOT_FOUND.</summary>
    public ConcurrentDictionary<string, Func<IMessage>> Answers { get; } = new();

    /// <summary>The answers to the next broadcasts.</summary>
    public ConcurrentQueue<Func<IMessage>> Broadcasts { get; } = new();

    public ConcurrentQueue<Tx> Received { get; } = new();

    public static BroadcastTxResponse Verdict(string codespace, uint code, string log) => new() { TxResponse = new() { Codespace = codespace, Code = code, RawLog = log } };

    public void Refuse(string codespace, uint code, string log) => Broadcasts.Enqueue(() => Verdict(codespace, code, log));

    public void Fail(StatusCode status) => Broadcasts.Enqueue(() => throw new RpcException(new Status(status, "the gateway gave up")));

    public void Dispose() => _server.Dispose();

    private static ResponseMessage Reply(byte[] body, Status status) => new()
    {
        StatusCode = 200,
        Headers = new Dictionary<string, WireMockList<string>> { ["Content-Type"] = new("application/grpc") },
        TrailingHeaders = new Dictionary<string, WireMockList<string>>
        {
            ["grpc-status"] = new(((int)status.StatusCode).ToString(CultureInfo.InvariantCulture)),
            ["grpc-message"] = new(status.Detail),
        },
        BodyData = new BodyData { DetectedBodyType = BodyType.Bytes, BodyAsBytes = body },
    };

    private ResponseMessage Respond(IRequestMessage request)
    {
        var method = request.PathSegments[^1];
        if (method == "BroadcastTx")
        {
            Received.Enqueue(Tx.Parser.ParseFrom(BroadcastTxRequest.Parser.ParseFrom(request.BodyAsBytes.AsSpan(5)).TxBytes));
        }

        try
        {
            var message = Answers.TryGetValue(method, out var answer) ? answer().ToByteArray() : throw new RpcException(new Status(StatusCode.NotFound, "not found"));
            byte[] frame = [0, 0, 0, 0, 0, .. message];
            BinaryPrimitives.WriteInt32BigEndian(frame.AsSpan(1), message.Length);
            return Reply(frame, new Status(StatusCode.OK, "ok"));
        }
        catch (RpcException failure)
        {
            return Reply([], failure.Status);
        }
    }
}
