using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using AccountPlus = TradingConnectors.Dydx.Protos.AccountPlus;
using Auth = TradingConnectors.Dydx.Protos.Auth;
using Blocks = TradingConnectors.Dydx.Protos.Blocks;
using BlockTime = TradingConnectors.Dydx.Protos.BlockTime;
using Clob = TradingConnectors.Dydx.Protos.Clob;
using FeeTiers = TradingConnectors.Dydx.Protos.FeeTiers;
using Perpetuals = TradingConnectors.Dydx.Protos.Perpetuals;
using Prices = TradingConnectors.Dydx.Protos.Prices;
using Transactions = TradingConnectors.Dydx.Protos.Transactions;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>A node's gRPC services.</summary>
internal sealed class GrpcEndpoint(Network network, FaultyGateway gateway, MinuteBudget calls)
{
    private readonly NodeQueries _queries = new(network.Node, network.Tables, network.Faults);

    public static void Map(WebApplication host)
    {
        host.MapGrpcService<AuthService>();
        host.MapGrpcService<AccountPlusService>();
        host.MapGrpcService<BlockService>();
        host.MapGrpcService<BlockTimeService>();
        host.MapGrpcService<ClobService>();
        host.MapGrpcService<FeeTierService>();
        host.MapGrpcService<PerpetualService>();
        host.MapGrpcService<PriceService>();
        host.MapGrpcService<TransactionService>();
    }

    public void Register(IServiceCollection services) => services.AddSingleton(this).AddGrpc(grpc => grpc.MaxReceiveMessageSize = ServerLimits.MessageBytes);

    private async Task<T> AskAsync<T>(ServerCallContext context, Func<NodeQueries, T> query)
    {
        Task<T>? reply = null;
        var delivery = await gateway.CarryAsync(() => reply = Run(query), context.CancellationToken).ConfigureAwait(false);
        return delivery == Delivery.Reply
            ? await reply!.ConfigureAwait(false)
            : throw new RpcException(new(delivery == Delivery.TooManyRequests ? StatusCode.ResourceExhausted : StatusCode.Unavailable, FaultyGateway.TextOf(delivery)));
    }

    // A refusal is a reply too, and can be delayed or lost like any other.
    private Task<T> Run<T>(Func<NodeQueries, T> query)
    {
        try
        {
            return network.Run(() => calls.TrySpend(1, network.Now))
                ? Task.FromResult(network.AskNode(() => query(_queries)))
                : throw new RpcException(new(StatusCode.ResourceExhausted, FaultyGateway.TextOf(Delivery.TooManyRequests)));
        }
        catch (RpcException refusal)
        {
            return Task.FromException<T>(refusal);
        }
    }

    private sealed class AuthService(GrpcEndpoint endpoint) : Auth.Query.QueryBase
    {
        public override Task<Auth.QueryAccountResponse> Account(Auth.QueryAccountRequest request, ServerCallContext context) =>
            endpoint.AskAsync(context, node => node.Account(request));
    }

    private sealed class AccountPlusService(GrpcEndpoint endpoint) : AccountPlus.Query.QueryBase
    {
        public override Task<AccountPlus.GetAuthenticatorsResponse> GetAuthenticators(AccountPlus.GetAuthenticatorsRequest request, ServerCallContext context) =>
            endpoint.AskAsync(context, node => node.Authenticators(request));
    }

    private sealed class BlockService(GrpcEndpoint endpoint) : Blocks.Service.ServiceBase
    {
        public override Task<Blocks.GetLatestBlockResponse> GetLatestBlock(Blocks.GetLatestBlockRequest request, ServerCallContext context) =>
            endpoint.AskAsync(context, node => node.LatestBlock());
    }

    private sealed class BlockTimeService(GrpcEndpoint endpoint) : BlockTime.Query.QueryBase
    {
        public override Task<BlockTime.QueryPreviousBlockInfoResponse> PreviousBlockInfo(BlockTime.QueryPreviousBlockInfoRequest request, ServerCallContext context) =>
            endpoint.AskAsync(context, node => node.PreviousBlock());
    }

    private sealed class FeeTierService(GrpcEndpoint endpoint) : FeeTiers.Query.QueryBase
    {
        public override Task<FeeTiers.QueryUserFeeTierResponse> UserFeeTier(FeeTiers.QueryUserFeeTierRequest request, ServerCallContext context) =>
            endpoint.AskAsync(context, node => node.FeeTier(request));

        public override Task<FeeTiers.QueryUserStakingTierResponse> UserStakingTier(FeeTiers.QueryUserStakingTierRequest request, ServerCallContext context) =>
            endpoint.AskAsync(context, _ => NodeQueries.StakingTier(request));

        public override Task<FeeTiers.QueryAllMarketFeeDiscountParamsResponse> AllMarketFeeDiscountParams(FeeTiers.QueryAllMarketFeeDiscountParamsRequest request, ServerCallContext context) =>
            endpoint.AskAsync(context, _ => new FeeTiers.QueryAllMarketFeeDiscountParamsResponse());
    }

    private sealed class PerpetualService(GrpcEndpoint endpoint) : Perpetuals.Query.QueryBase
    {
        public override Task<Perpetuals.QueryPerpetualResponse> Perpetual(Perpetuals.QueryPerpetualRequest request, ServerCallContext context) =>
            endpoint.AskAsync(context, node => node.Perpetual(request));
    }

    private sealed class PriceService(GrpcEndpoint endpoint) : Prices.Query.QueryBase
    {
        public override Task<Prices.QueryMarketPriceResponse> MarketPrice(Prices.QueryMarketPriceRequest request, ServerCallContext context) =>
            endpoint.AskAsync(context, node => node.MarketPrice(request));
    }

    private sealed class ClobService(GrpcEndpoint endpoint) : Clob.Query.QueryBase
    {
        public override Task<Clob.QueryEquityTierLimitConfigurationResponse> EquityTierLimitConfiguration(Clob.QueryEquityTierLimitConfigurationRequest request, ServerCallContext context) =>
            endpoint.AskAsync(context, node => node.EquityTiers());

        public override Task<Clob.QueryLeverageResponse> Leverage(Clob.QueryLeverageRequest request, ServerCallContext context) =>
            endpoint.AskAsync(context, _ => new Clob.QueryLeverageResponse());

        public override Task<Clob.QueryStatefulOrderResponse> StatefulOrder(Clob.QueryStatefulOrderRequest request, ServerCallContext context) =>
            endpoint.AskAsync(context, node => node.StatefulOrder(request));
    }

    private sealed class TransactionService(GrpcEndpoint endpoint) : Transactions.Service.ServiceBase
    {
        public override Task<Transactions.BroadcastTxResponse> BroadcastTx(Transactions.BroadcastTxRequest request, ServerCallContext context) =>
            endpoint.AskAsync(context, node => node.Broadcast(request));

        public override Task<Transactions.GetTxResponse> GetTx(Transactions.GetTxRequest request, ServerCallContext context) =>
            endpoint.AskAsync(context, node => node.Find(request));

        public override Task<Transactions.SimulateResponse> Simulate(Transactions.SimulateRequest request, ServerCallContext context) =>
            endpoint.AskAsync(context, _ => NodeQueries.Simulate(request));
    }
}
