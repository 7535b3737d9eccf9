using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Grpc.Net.Client;
using TradingConnectors.Dydx.Protos.AccountPlus;
using TradingConnectors.Dydx.Protos.Auth;
using TradingConnectors.Dydx.Protos.Blocks;
using TradingConnectors.Dydx.Protos.BlockTime;
using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Dydx.Protos.FeeTiers;
using TradingConnectors.Dydx.Protos.Perpetuals;
using TradingConnectors.Dydx.Protos.Prices;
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

    private readonly GrpcChannel _channel;
    private readonly Protos.Transactions.Service.ServiceClient _transactions;
    private volatile bool _lacksBlockInfo;

    public NodeClient(Uri url)
    {
        Host = url.Authority;
        _channel = GrpcChannel.ForAddress(url, new GrpcChannelOptions
        {
            // The channel's own connection handling would hold calls back for up to two minutes after an outage.
            HttpClient = ExchangeHttp.ClientFor(url, MaxResponseBytes),
            DisposeHttpClient = true,
            MaxReceiveMessageSize = MaxResponseBytes,
        });
        _transactions = new(_channel);
    }

    public string Host { get; }

    /// <summary>Whether a call failed for the node's limit on calls. A gateway's HTTP 429 reaches gRPC as UNAVAILABLE.</summary>
    public static bool IsRateLimit(IOException failure) => StatusOf(failure) is { } status
        && (status.StatusCode == StatusCode.ResourceExhausted || (status.StatusCode == StatusCode.Unavailable && status.Detail.Contains(" 429", StringComparison.Ordinal)));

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
        return (reply?.SdkBlock ?? reply?.Block)?.Header is { } header && IsBlock(header.Height, header.Time) ? header : throw Empty("the request for its latest block");
    }

    /// <summary>The latest block's height and time, which take a few bytes. Only a node that lacks this query is asked for the whole block.</summary>
    public async Task<ChainBlock> GetHeightAsync(CancellationToken cancellationToken)
    {
        try
        {
            if (!_lacksBlockInfo)
            {
                var call = new Protos.BlockTime.Query.QueryClient(_channel).PreviousBlockInfoAsync(new QueryPreviousBlockInfoRequest(), cancellationToken: cancellationToken);
                var reply = await AskAsync(call, cancellationToken).ConfigureAwait(false);
                if (reply?.Info is { } info && IsBlock(info.Height, info.Timestamp))
                {
                    return new ChainBlock(info.Height, info.Timestamp.ToDateTimeOffset());
                }

                _lacksBlockInfo = reply is null;
            }
        }
        catch (IOException failure) when (StatusOf(failure) is { StatusCode: not (StatusCode.Unavailable or StatusCode.ResourceExhausted) } status)
        {
            _lacksBlockInfo = status.StatusCode is StatusCode.Unimplemented or StatusCode.PermissionDenied;
        }

        var header = await GetLatestBlockAsync(cancellationToken).ConfigureAwait(false);
        return new ChainBlock((uint)header.Height, header.Time.ToDateTimeOffset());
    }

    public async Task<EquityTiers> GetEquityTiersAsync(CancellationToken cancellationToken)
    {
        var call = new Protos.Clob.Query.QueryClient(_channel).EquityTierLimitConfigurationAsync(new QueryEquityTierLimitConfigurationRequest(), cancellationToken: cancellationToken);
        var reply = await AskAsync(call, cancellationToken).ConfigureAwait(false);
        return (reply?.EquityTierLimitConfig is { } tiers ? EquityTiers.TryRead(tiers) : null) ?? throw Empty("the request for the equity tiers");
    }

    /// <summary>The id of a market's oracle price. The chain lists a perpetual under the id of its order book, which the ticker confirms.</summary>
    public async Task<uint> GetPriceIdAsync(Market market, CancellationToken cancellationToken)
    {
        var call = new Protos.Perpetuals.Query.QueryClient(_channel).PerpetualAsync(new QueryPerpetualRequest { Id = market.ClobPairId }, cancellationToken: cancellationToken);
        var reply = await AskAsync(call, cancellationToken).ConfigureAwait(false);
        return reply?.Perpetual?.Params is { } found && found.Ticker == market.TradingPair ? found.MarketId : throw Empty($"the request for the market {market.TradingPair}");
    }

    public async Task<decimal> GetOraclePriceAsync(uint priceId, CancellationToken cancellationToken)
    {
        var call = new Protos.Prices.Query.QueryClient(_channel).MarketPriceAsync(new QueryMarketPriceRequest { Id = priceId }, cancellationToken: cancellationToken);
        var reply = await AskAsync(call, cancellationToken).ConfigureAwait(false);
        return reply?.MarketPrice is { Price: > 0, Exponent: >= -28 and <= 0 } price
            ? MarketUnits.Scale(price.Price, price.Exponent)
            : throw Empty("the request for an oracle price");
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

    /// <summary>The tier that an address has by its volume, or as a referred one.</summary>
    public async Task<PerpetualFeeTier> GetFeeTierAsync(string address, CancellationToken cancellationToken)
    {
        var call = new Protos.FeeTiers.Query.QueryClient(_channel).UserFeeTierAsync(new QueryUserFeeTierRequest { User = address }, cancellationToken: cancellationToken);
        return (await AskAsync(call, cancellationToken).ConfigureAwait(false))?.Tier ?? throw Empty("the request for the fee tier");
    }

    /// <summary>In millionths of a fee.</summary>
    public async Task<uint> GetStakingDiscountAsync(string address, CancellationToken cancellationToken)
    {
        var call = new Protos.FeeTiers.Query.QueryClient(_channel).UserStakingTierAsync(new QueryUserStakingTierRequest { Address = address }, cancellationToken: cancellationToken);
        var discount = (await AskIfServedAsync(call, cancellationToken).ConfigureAwait(false))?.DiscountPpm ?? 0;
        return discount <= ChainRules.PartsPerMillion ? discount : throw Empty("the request for the staking discount");
    }

    /// <summary>Those that have ended, or have yet to begin, are among them.</summary>
    public async Task<IReadOnlyList<PerMarketFeeDiscountParams>> GetMarketDiscountsAsync(CancellationToken cancellationToken)
    {
        var call = new Protos.FeeTiers.Query.QueryClient(_channel).AllMarketFeeDiscountParamsAsync(new QueryAllMarketFeeDiscountParamsRequest(), cancellationToken: cancellationToken);
        var discounts = (await AskIfServedAsync(call, cancellationToken).ConfigureAwait(false))?.Params ?? [];
        return discounts.All(discount => discount is { StartTime: not null, EndTime: not null, ChargePpm: <= ChainRules.PartsPerMillion })
            ? discounts
            : throw Empty("the request for the markets' fee discounts");
    }

    /// <summary>The initial margin rates that a subaccount has set for itself, by the id of the market's order book.</summary>
    public async Task<Dictionary<uint, decimal>> GetChosenMarginRatesAsync(Subaccount subaccount, CancellationToken cancellationToken)
    {
        var request = new QueryLeverageRequest { Owner = subaccount.Owner, Number = subaccount.Number };
        var call = new Protos.Clob.Query.QueryClient(_channel).LeverageAsync(request, cancellationToken: cancellationToken);
        var chosen = (await AskIfServedAsync(call, cancellationToken).ConfigureAwait(false))?.ClobPairLeverage ?? [];
        return chosen.DistinctBy(market => market.ClobPairId).ToDictionary(market => market.ClobPairId, market => (decimal)market.CustomImfPpm / ChainRules.PartsPerMillion);
    }

    public void Dispose() => _channel.Dispose();

    private static bool IsBlock(long height, Timestamp? time) =>
        height is >= 0 and <= int.MaxValue && time is { Seconds: >= 0 and <= LatestBlockTime, Nanos: >= 0 and < 1_000_000_000 };

    private static Status? StatusOf(IOException failure) => (failure.InnerException as RpcException)?.Status;

    private IOException Empty(string subject) => new($"The node at {Host} gave no usable answer to {subject}.");

    /// <summary>Also null if the chain is older than the query, and so has nothing of the kind.</summary>
    private async Task<T?> AskIfServedAsync<T>(AsyncUnaryCall<T> call, CancellationToken cancellationToken)
        where T : class
    {
        try
        {
            return await AskAsync(call, cancellationToken).ConfigureAwait(false);
        }
        catch (IOException failure) when (StatusOf(failure)?.StatusCode == StatusCode.Unimplemented)
        {
            return null;
        }
    }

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
                throw new IOException($"The call to the node at {Host} failed ({exception.StatusCode}): {cause}.", exception);
            }
        }
    }
}
