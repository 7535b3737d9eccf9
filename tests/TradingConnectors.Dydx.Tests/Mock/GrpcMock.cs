using System.Buffers.Binary;
using System.Globalization;
using Grpc.Core;
using TradingConnectors.Dydx.Protos.Transactions;
using WireMock;
using WireMock.RequestBuilders;
using WireMock.ResponseBuilders;
using WireMock.Server;
using WireMock.Settings;
using WireMock.Types;
using WireMock.Util;

namespace TradingConnectors.Dydx.Tests;

/// <summary>Serves every unary gRPC call from one function of service, method and request, which may throw an <see cref="RpcException"/>.</summary>
internal sealed class GrpcMock : IDisposable
{
    private const int PrefixLength = 5;

    private readonly WireMockServer _server = WireMockServer.Start(new WireMockServerSettings { Urls = ["grpc://127.0.0.1:0"], UseHttp2 = true });

    public GrpcMock(Func<string, string, byte[], Task<byte[]>> answer)
    {
        _server.Given(Request.Create().UsingPost()).RespondWith(Response.Create().WithCallback(async request =>
        {
            try
            {
                var message = await answer(request.PathSegments[0], request.PathSegments[1], request.BodyAsBytes![PrefixLength..]);
                byte[] frame = [.. new byte[PrefixLength], .. message];
                BinaryPrimitives.WriteInt32BigEndian(frame.AsSpan(1), message.Length);
                return Reply(frame, new Status(StatusCode.OK, "ok"));
            }
            catch (RpcException failure)
            {
                return Reply([], failure.Status);
            }
        }));
    }

    public Uri Url => new($"http://127.0.0.1:{_server.Port}");

    public static Tx TransactionIn(byte[] broadcast) => Tx.Parser.ParseFrom(BroadcastTxRequest.Parser.ParseFrom(broadcast).TxBytes);

    public void Dispose() => _server.Dispose();

    private static ResponseMessage Reply(byte[] body, Status status) => new()
    {
        StatusCode = 200,
        Headers = new Dictionary<string, WireMockList<string>> { ["Content-Type"] = new("application/grpc") },
        TrailingHeaders = new Dictionary<string, WireMockList<string>>
        {
            ["grpc-status"] = new(((int)status.StatusCode).ToString(CultureInfo.InvariantCulture)),
            ["grpc-message"] = new(Uri.EscapeDataString(status.Detail)),
        },
        BodyData = new BodyData { DetectedBodyType = BodyType.Bytes, BodyAsBytes = body },
    };
}
