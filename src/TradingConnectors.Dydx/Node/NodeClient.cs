using Grpc.Core;
using Grpc.Net.Client;
using TradingConnectors.Dydx.Protos.AccountPlus;
using TradingConnectors.Dydx.Protos.Auth;
using TradingConnectors.Dydx.Protos.Blocks;
using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Dydx.Protos.Transactions;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>
/// Makes one gRPC call for each call, with no retry and no timeout but the caller's. Whatever keeps it from returning
/// an answer is an <see cref="IOException"/> whose message is one sentence.
/// </summary>
internal sealed class NodeClient : IDisposable
{
    // The latest block comes whole, with its transactions.
    private const int MaxResponseBytes = 32 * 1024 * 1024;

    // An order's expiry has 32 bits, and lies up to 95 days after the block.
    private const long LatestBlockTime = uint.MaxValue - (95 * TimeSpan.SecondsPerDay);

    private readonly string _host;
    private readonly GrpcChannel _channel;
    private readonly Protos.Transactions.Service.ServiceClient _transactions;

    public NodeClient(Uri url)
    {
        _host = url.Authority;
        _channel = GrpcChannel.ForAddress(url, new GrpcChannelOptions
        {
            // The channel's own connection handling would hold calls back for up to two minutes after an outage.
            HttpClient = new HttpClient(WithKeepAlive(ExchangeHttp.HandlerFor(url))) { Timeout = Timeout.InfiniteTimeSpan },
            DisposeHttpClient = true,
            MaxReceiveMessageSize = MaxResponseBytes,
        });
        _transactions = new(_channel);
    }

    public async Task<Verdict> BroadcastAsync(SignedTransaction transaction, CancellationToken cancellationToken)
    {
        var request = new BroadcastTxRequest { TxBytes = transaction.Bytes, Mode = BroadcastMode.Sync };
        var reply = await AskAsync(_transactions.BroadcastTxAsync(request, cancellationToken: cancellationToken), cancellationToken).ConfigureAwait(false);
        return Verdict.Of(reply?.TxResponse ?? throw Empty("a broadcast"));
    }

    /// <summary>What became of a transaction in its block. Null means that this node knows of none.</summary>
    public async Task<Verdict?> FindTransactionAsync(string hash, CancellationToken cancellationToken)
    {
        var call = _transactions.GetTxAsync(new GetTxRequest { Hash = hash }, cancellationToken: cancellationToken);
        try
        {
            return await AskAsync(call, cancellationToken).ConfigureAwait(false) is { TxResponse: { Height: > 0 } response } ? Verdict.Of(response) : null;
        }
        catch (IOException exception) when (exception.InnerException is RpcException { Status.Detail: var words } && words.Contains("indexing is disabled", StringComparison.Ordinal))
        {
            return null;
        }
    }

    public async Task<Header> GetLatestBlockAsync(CancellationToken cancellationToken)
    {
        var call = new Protos.Blocks.Service.ServiceClient(_channel).GetLatestBlockAsync(new GetLatestBlockRequest(), cancellationToken: cancellationToken);
        var reply = await AskAsync(call, cancellationToken).ConfigureAwait(false);
        return (reply?.SdkBlock ?? reply?.Block)?.Header is { Height: >= 0 and <= int.MaxValue, Time: { Seconds: >= 0 and <= LatestBlockTime, Nanos: >= 0 and < 1_000_000_000 } } header ? header : throw Empty("the request for its latest block");
    }

    /// <summary>The account as of the last block, or null if the address has never received funds.</summary>
    public async Task<BaseAccount?> GetAccountAsync(string address, CancellationToken cancellationToken)
    {
        var call = new Protos.Auth.Query.QueryClient(_channel).AccountAsync(new QueryAccountRequest { Address = address }, cancellationToken: cancellationToken);
        if (await AskAsync(call, cancellationToken).ConfigureAwait(false) is not { } reply)
        {
            return null;
        }

        return reply.Account is { } packed && packed.TryUnpack<BaseAccount>(out var account) ? account : throw Empty("the request for the account");
    }

    public async Task<IEnumerable<ulong>> GetAuthenticatorsAsync(string address, CancellationToken cancellationToken)
    {
        var request = new GetAuthenticatorsRequest { Account = address };
        var call = new Protos.AccountPlus.Query.QueryClient(_channel).GetAuthenticatorsAsync(request, cancellationToken: cancellationToken);
        return (await AskAsync(call, cancellationToken).ConfigureAwait(false))?.AccountAuthenticators.Select(authenticator => authenticator.Id) ?? [];
    }

    /// <summary>Whether the chain holds a long-term or conditional order now.</summary>
    public async Task<bool> HoldsAsync(OrderId id, CancellationToken cancellationToken)
    {
        var call = new Protos.Clob.Query.QueryClient(_channel).StatefulOrderAsync(new QueryStatefulOrderRequest { OrderId = id }, cancellationToken: cancellationToken);
        return await AskAsync(call, cancellationToken).ConfigureAwait(false) is not null;
    }

    public void Dispose() => _channel.Dispose();

    // Every call shares one connection, so one that died silently would swallow them all.
    private static SocketsHttpHandler WithKeepAlive(SocketsHttpHandler handler)
    {
        handler.KeepAlivePingPolicy = HttpKeepAlivePingPolicy.WithActiveRequests;
        handler.KeepAlivePingDelay = TimeSpan.FromSeconds(15);
        handler.KeepAlivePingTimeout = TimeSpan.FromSeconds(10);
        handler.EnableMultipleHttp2Connections = true;
        return handler;
    }

    private IOException Empty(string subject) => new($"The node at {_host} gave no usable answer to {subject}.");

    /// <summary>The reply, or null for the status NOT_FOUND.</summary>
    private async Task<T?> AskAsync<T>(AsyncUnaryCall<T> call, CancellationToken cancellationToken)
        where T : class
    {
        using (call)
        {
            try
            {
                return await call.ResponseAsync.ConfigureAwait(false);
            }
            catch (RpcException exception) when (exception.StatusCode == StatusCode.NotFound)
            {
                return null;
            }
            catch (RpcException exception)
            {
                cancellationToken.ThrowIfCancellationRequested();
                var cause = exception.Status.DebugException is { } failure ? Causes.Of(failure) : Causes.Quote(exception.Status.Detail).TrimEnd('.');
                throw new IOException($"The call to the node at {_host} failed ({exception.StatusCode}): {cause}.", exception);
            }
        }
    }
}
