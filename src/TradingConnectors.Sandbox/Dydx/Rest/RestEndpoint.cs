using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The indexer's REST routes, each behind one of its rate limits.</summary>
internal sealed class RestEndpoint(Network network, FaultyGateway gateway, bool hasRateLimits)
{
    private const int Requests = 100;
    private const int CandleRequests = 1_000;
    private const int WindowMilliseconds = 10_000;
    private const int InjectedPauseMilliseconds = 500;

    private MarketAnswers Markets => new(network.Indexer.Tables);

    private MarketAnswers History => new(network.Faults.IndexerView);

    private AccountAnswers Accounts => new(AccountTables);

    private IndexerTables AccountTables => network.Faults.IsGeoBlocked ? throw RestException.GeoBlocked() : network.Faults.IndexerView;

    public void Map(WebApplication host)
    {
        var general = new RateWindow(Requests, WindowMilliseconds);
        var orderWindow = new RateWindow(Requests, WindowMilliseconds);
        void Route(string path, RateWindow window, Func<RestQuery, JsonNode> answer) =>
            host.MapGet($"/v4/{path}", context => ServeAsync(context, window, answer));

        Route("height", general, _ => MarketShapes.Height(network.Faults.IndexerView.Latest));
        Route("time", general, _ => MarketAnswers.Time(network.Now));
        Route("perpetualMarkets", general, query => Markets.Markets(query));
        Route("orderbooks/perpetualMarket/{ticker}", general, query => Markets.Book(query));
        Route("trades/perpetualMarket/{ticker}", general, query => Markets.Trades(query));
        Route("candles/perpetualMarkets/{ticker}", new(CandleRequests, WindowMilliseconds), query => History.Candles(query));
        Route("historicalFunding/{ticker}", general, query => History.Funding(query));
        Route("addresses/{address}", general, query => Accounts.Address(query));
        Route("addresses/{address}/subaccountNumber/{subaccountNumber}", general, query => Accounts.Subaccount(query));
        Route("perpetualPositions", general, query => Accounts.PerpetualPositions(query));
        Route("assetPositions", general, query => Accounts.AssetPositions(query));
        Route("fills", new(Requests, WindowMilliseconds), query => Accounts.Fills(query));
        Route("fundingPayments", new(Requests, WindowMilliseconds), query => Accounts.FundingPayments(query));
        Route("orders", orderWindow, query => new OrderAnswers(AccountTables).List(query));
        Route("orders/{orderId}", orderWindow, query => new OrderAnswers(network.Faults.IndexerView).One(query));
        Route("{**other}", general, _ => throw RestException.NotFound("Not Found"));
    }

    private static RestException TooManyRequests(IHeaderDictionary headers, long milliseconds)
    {
        headers.RetryAfter = milliseconds.Text();
        return new(StatusCodes.Status429TooManyRequests, "Too many requests");
    }

    // A gateway's answer has none of the indexer's headers.
    private static HttpAnswer Refuse(HttpResponse response, Delivery failure)
    {
        response.Headers.Clear();
        return failure == Delivery.TooManyRequests ? TooManyRequests(response.Headers, InjectedPauseMilliseconds).ToAnswer() : FaultyGateway.PlainAnswer(failure);
    }

    private async Task ServeAsync(HttpContext context, RateWindow window, Func<RestQuery, JsonNode> answer)
    {
        var reply = await gateway.CarryAsync(context, () => network.Run(() => Answer(context, window, answer)), failure => Refuse(context.Response, failure)).ConfigureAwait(false);
        await reply.WriteAsync(context).ConfigureAwait(false);
    }

    private HttpAnswer Answer(HttpContext context, RateWindow window, Func<RestQuery, JsonNode> answer)
    {
        network.Faults.BeforeIndexerRequest();
        try
        {
            if (hasRateLimits)
            {
                Spend(window, context.Response.Headers);
            }

            return HttpAnswer.Json(StatusCodes.Status200OK, answer(new(context.Request)));
        }
        catch (RestException refusal)
        {
            return refusal.ToAnswer();
        }
    }

    // Both times are in milliseconds, although HTTP defines Retry-After in seconds.
    private void Spend(RateWindow window, IHeaderDictionary headers)
    {
        var isAllowed = window.TrySpend(network.Now);
        headers["RateLimit-Limit"] = window.Limit.Text();
        headers["RateLimit-Remaining"] = window.Remaining.Text();
        headers["RateLimit-Reset"] = window.EndsAt.Text();
        if (!isAllowed)
        {
            throw TooManyRequests(headers, window.EndsAt - network.Now);
        }
    }
}
